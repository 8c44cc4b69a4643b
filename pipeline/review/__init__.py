"""Editors' decisions on imports. Each function does what the command of its name does; see docs/review.md.

The API is imported on first use, since the stages that it runs read the log themselves.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pipeline.review.backlog import unpublished as unpublished

if TYPE_CHECKING:
    from pipeline.review.api import *  # noqa: F403
else:

    def __getattr__(name: str) -> Any:
        return getattr(import_module("pipeline.review.api"), name)
