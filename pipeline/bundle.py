"""Where the Solr files and the samples are: inside the package when installed, beside it in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent

SOLR_FILES = _ROOT / "solr"
SAMPLES = _ROOT / "data" / "samples"
