"""bibmill's packages have everyday names, and a user's own file of such a name would be imported in their place."""

import sys
from importlib.util import find_spec
from pathlib import Path

_PACKAGES = "pipeline", "producers", "mappings"


def require_own_packages() -> None:
    home = Path(__file__).resolve().parent.parent
    for name in _PACKAGES:
        spec = find_spec(name)
        if spec and spec.origin and Path(spec.origin).resolve().parent != home / name:
            own = Path(spec.origin)
            is_command = Path(next(iter(sys.argv), "")).stem in ("-m", "bibmill")
            raise (SystemExit if is_command else ImportError)(
                f"{own.parent if own.stem == '__init__' else own} hides bibmill's own package `{name}`. "
                "Rename it, or run bibmill from another folder."
            )
