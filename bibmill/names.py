"""All that `import bibmill` offers."""
# ruff: noqa: F403, F405

from pipeline import review
from pipeline.api import *
from pipeline.entity import Entity
from pipeline.errors import BibmillError, RefusedError, TryLaterError, UsageError
from pipeline.export.output import Output
from pipeline.lists.matching import match
from pipeline.lookup.entities import NotFoundError
from pipeline.report import Status, metrics, status, write_report
from pipeline.search import CqlError, NeedsRebuildError, browse, marker, records_under, search, shelf, suggest
from pipeline.workspace.summary import Summary

__all__ = [
    "BibmillError", "CqlError", "Entity", "NeedsRebuildError", "NotFoundError", "Output", "RefusedError", "Settings",
    "Status", "Summary", "TryLaterError", "UsageError",
    "backfill", "browse", "changes", "check", "claim", "entities", "explain", "export", "load", "load_settings",
    "marker", "match", "metrics", "normalize", "produce", "records_under", "remove", "review", "rollback", "run",
    "search", "shelf", "show", "status", "suggest", "undo", "vacuum", "verify", "write_report",
]  # fmt: skip
