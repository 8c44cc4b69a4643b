"""Where the Solr files, the samples and the manual are: in this folder when installed, and at the top of a checkout."""

from functools import cache
from hashlib import sha256
from pathlib import Path

_BUNDLED = Path(__file__).parent
_PACKAGES = _BUNDLED.parent.parent
_ROOT = _BUNDLED if (_BUNDLED / "solr").is_dir() else _PACKAGES

SOLR_FILES = _ROOT / "solr"
MANUAL = _ROOT / "docs"
CHANGELOG = _ROOT / "CHANGELOG.md"
SAMPLES = _ROOT / "data" / "samples"


@cache
def code_digest() -> str:
    """Tells one bibmill from another, also between releases."""
    files = (path for name in ("mappings", "producers", "pipeline") for path in (_PACKAGES / name).rglob("*"))
    sources = sorted(path for path in files if path.suffix in (".py", ".toml") and not path.is_relative_to(_BUNDLED))
    return sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]
