"""Where the benchmark keeps what is slow to make."""

import getpass
import hashlib
import tempfile
from functools import cache
from pathlib import Path

from bench.synthetic import seeds

_NO_SAY_IN_RECORDS = ("__init__.py", "cache.py", "inputs.py")


def root() -> Path:
    return Path(tempfile.gettempdir(), f"bibmill-bench-{getpass.getuser()}")


def inputs_folder() -> Path:
    """Another one whenever the code that makes records changes, or the seeds do."""
    return root() / _generator_digest()


@cache
def _generator_digest() -> str:
    modules = [path for path in sorted(Path(__file__).parent.glob("*.py")) if path.name not in _NO_SAY_IN_RECORDS]
    digest = hashlib.sha256()
    for path in (*modules, *seeds.files()):
        digest.update(path.read_bytes())
    return digest.hexdigest()[:12]
