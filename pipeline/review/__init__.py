"""Editors' decisions on imports. Each function does what the command of its name does; see docs/review.md."""

from pipeline.decisions.backlog import unpublished
from pipeline.decisions.decision import Change, Decision
from pipeline.review.actions.editing import edit
from pipeline.review.actions.merging import merge, merge_by_field, split
from pipeline.review.actions.reverting import revert
from pipeline.review.actions.transfer import Imported, export_decisions, import_decisions
from pipeline.review.actions.undoing import InTheWayError, undo
from pipeline.review.actions.updates import Difference, Update, approve, decline, diff, updates
from pipeline.review.actions.verdicts import Bulk, accept, accept_all, discard, restore
from pipeline.review.cases.threeway import ConflictError
from pipeline.review.views.comparison import Comparison, compare
from pipeline.review.views.guard import AnsweredError, StaleError, once, unchanged
from pipeline.review.views.inspection import Inspection, Waiting, inspect, waiting
from pipeline.review.views.likely_pairs import Duplicate, duplicates
from pipeline.review.views.past import Decisions, decisions, history
from pipeline.review.views.queues import Queue, pending_updates, recent_imports
from pipeline.runs import stages
from pipeline.settings import Settings
from pipeline.tasks.job import PUBLISHING
from pipeline.workspace.summary import Summary

__all__ = [
    "AnsweredError", "Bulk", "Change", "Comparison", "ConflictError", "Decision", "Decisions", "Difference",
    "Duplicate", "Imported", "InTheWayError", "Inspection", "Queue", "StaleError", "Update", "Waiting",
    "accept", "accept_all", "approve", "compare", "decisions", "decline", "diff", "discard", "duplicates", "edit",
    "export_decisions", "history", "import_decisions", "inspect", "merge", "merge_by_field", "once", "pending_updates",
    "publish", "recent_imports", "restore", "revert", "split", "unchanged", "undo", "unpublished", "updates", "waiting",
]  # fmt: skip


def publish(settings: Settings) -> Summary:
    """Normalize and load now, without reading the configured sources."""
    with stages.started(settings, PUBLISHING, stages.whole({}, settings)) as job:
        stages.normalize_stage(job)
        stages.last_stages(job)
    return job.run.summary
