"""bibmill's Python API. Each function does what the command of its name does; `bibmill manual python` shows it in use.

The names are imported on first use, so that the command, which starts here too, loads only what it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from bibmill.installation import require_own_packages

require_own_packages()

if TYPE_CHECKING:
    from bibmill.names import *  # noqa: F403
else:

    def __getattr__(name: str) -> Any:
        if name.startswith("_") and name != "__all__":
            raise AttributeError(name)
        try:
            return getattr(import_module("bibmill.names"), name)
        except AttributeError:
            raise AttributeError(f"module 'bibmill' has no attribute {name!r}") from None

    def __dir__() -> list[str]:
        return list(import_module("bibmill.names").__all__)
