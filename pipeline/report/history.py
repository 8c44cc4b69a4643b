"""The runs on record: how each one ended, and how its fill rates compare with those before it."""

from typing import Literal

from msgspec import Struct
from msgspec.structs import replace

from pipeline.errors import RefusedError, TryLaterError
from pipeline.normalize.gate import fill_rates
from pipeline.workspace.lock import is_locked
from pipeline.workspace.manifest import Manifest
from pipeline.workspace.summary import NOT_ENDED, Finding, Run, Summary, time_ended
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
        return time_ended(self.started, self.seconds)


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


class FillRate(Struct, frozen=True):
    source: str
    type: str
    field: str
    rate: float
    previous: float | None
    """None if the earlier run had no records of this source and type."""


def fill_before(manifest: Manifest, number: int) -> tuple[int | None, dict[str, int]]:
    """The last run before a given one that left any records, and its counts."""
    earlier = (run for run in reversed(manifest.runs) if run.number < number and run.fill)
    return next(((run.number, run.fill) for run in earlier), (None, {}))


def compare_fill(now: dict[str, int], before: dict[str, int]) -> list[FillRate]:
    """A field that no record has any more is not counted in `now`, and is the one that matters most.

    >>> compare_fill({"loc/Edition": 4}, {"loc/Edition": 4, "loc/Edition/isbn": 1})
    [FillRate(source='loc', type='Edition', field='isbn', rate=0.0, previous=0.25)]
    """
    new, old = ({(source, type_, name): rate for source, type_, name, rate in fill_rates(f)} for f in (now, before))
    return [
        FillRate(*key, new.get(key, 0.0), old.get(key, 0.0) if kind in before else None)
        for key in sorted(new.keys() | old.keys())
        if (kind := "/".join(key[:2])) in now
    ]
