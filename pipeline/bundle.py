"""Where the Solr files, the samples and the manual are: inside the package when installed, beside it in a checkout."""

from functools import cache
from hashlib import sha256
from pathlib import Path

_PACKAGE = Path(__file__).parent
_BUNDLED = _PACKAGE / "bundled"
_ROOT = _BUNDLED if _BUNDLED.is_dir() else _PACKAGE.parent

SOLR_FILES = _ROOT / "solr"
MANUAL = _ROOT / "docs"
SAMPLES = _ROOT / "data" / "samples"


@cache
def code_digest() -> str:
    """Tells one bibmill from another, also between releases."""
    files = (path for name in ("mappings", "producers", "pipeline") for path in (_PACKAGE.parent / name).rglob("*"))
    sources = sorted(path for path in files if path.suffix in (".py", ".toml") and not path.is_relative_to(_BUNDLED))
    return sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
