"""The runs on record, and how each one ended."""

from datetime import datetime
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from pipeline.errors import RefusedError, TryLaterError
from pipeline.workspace.lock import is_locked
from pipeline.workspace.summary import NOT_ENDED, Finding, Run, Summary
from pipeline.workspace.workspace import Workspace

Outcome = Literal["done", "failed", "refused", "postponed", "interrupted", "killed", "under way"]

_OUTCOMES: dict[int, Outcome] = {
    0: "done",
    RefusedError.exit_status: "refused",
    TryLaterError.exit_status: "postponed",
    **dict.fromkeys((130, 143), "interrupted"),
}


class PastRun(Struct, frozen=True, kw_only=True):
    number: int
    command: str
    started: str
    seconds: float
    outcome: Outcome
    exit_status: int | None
    """None while the run is under way."""
    error: str
    summary: Summary
    stage_seconds: dict[str, float]
    absent: int
    repairs: dict[str, Finding]
    rejects: dict[str, Finding]
    skips: dict[str, Finding]

    @property
    def has_ended(self) -> bool:
        return self.outcome not in ("killed", "under way")

    @property
    def entities_changed(self) -> int:
        counts = self.summary.entities
        return counts.created + counts.updated + counts.deleted

    @property
    def end_time(self) -> float:
        """In Unix time. For a killed run, only its start is known."""
        return datetime.fromisoformat(self.started).timestamp() + self.seconds


def open_with_history(location: str) -> tuple[Workspace, list[PastRun]]:
    """A workspace and its runs, newest first."""
    workspace, under_way = Workspace.open(location), None
    if (runs := workspace.manifest.runs) and runs[-1].error == NOT_ENDED:
        if is_locked(workspace.store):
            under_way = runs[-1].number
        else:
            # It may have ended well between the reading of the manifest and the look at the lock.
            workspace = Workspace.open(location)
    return workspace, [_past(run, run.number == under_way) for run in reversed(workspace.manifest.runs)]


def _past(run: Run, under_way: bool) -> PastRun:
    stored = {name: getattr(run, name) for name in PastRun.__struct_fields__ if name != "outcome"}
    past = PastRun(**stored, outcome=_OUTCOMES.get(run.exit_status, "failed"))
    if under_way:
        return replace(past, outcome="under way", error="", exit_status=None)
    return replace(past, outcome="killed", error="") if run.error == NOT_ENDED else past
