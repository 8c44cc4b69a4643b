"""The names that `pipeline.review` offers."""

from pipeline import runs
from pipeline.job import PUBLISHING
from pipeline.review.choices import merge_by_field
from pipeline.review.comparison import Comparison, compare
from pipeline.review.decision import Change, Decision
from pipeline.review.editing import edit
from pipeline.review.guard import StaleError, unchanged
from pipeline.review.inspection import Inspection, inspect
from pipeline.review.likely_pairs import Duplicate, duplicates
from pipeline.review.overruling import merge, split
from pipeline.review.overview import Waiting, history, waiting
from pipeline.review.proposals import Difference, Update, approve, decline, diff, updates
from pipeline.review.queues import Queue, pending_updates, recent_imports
from pipeline.review.reverting import revert
from pipeline.review.threeway import ConflictError
from pipeline.review.transfer import Imported, export_decisions, import_decisions
from pipeline.review.verdicts import Bulk, accept, accept_all, discard, restore
from pipeline.settings import Settings
from pipeline.summary import Summary

__all__ = [
    "Bulk", "Change", "ConflictError", "Decision", "Difference", "Duplicate", "Imported", "Update", "Waiting",
    "accept", "accept_all", "approve", "decline", "diff", "discard", "duplicates", "edit", "export_decisions",
    "history", "import_decisions", "merge", "publish", "restore", "split", "updates", "waiting",
]  # fmt: skip
__all__ += [
    "Comparison", "Inspection", "Queue", "StaleError",
    "compare", "inspect", "merge_by_field", "pending_updates", "recent_imports", "revert", "unchanged",
]  # fmt: skip


def publish(settings: Settings) -> Summary:
    """Normalize and load now, without reading the configured sources."""
    with runs.started(settings, PUBLISHING, runs.whole({}, settings)) as job:
        runs.normalize_stage(job)
        runs.last_stages(job)
    return job.run.summary
