"""An editor's choice, field by field, between two entities that merge."""

import logging
from collections.abc import Mapping

from pipeline.decisions.decision import Decision
from pipeline.errors import UsageError
from pipeline.review.actions.editing import revise
from pipeline.review.actions.merging import comparable, join
from pipeline.review.cases.case import Case
from pipeline.review.cases.fields import Fields, fields_of
from pipeline.review.cases.finding import find_case
from pipeline.review.cases.session import Session, deciding
from pipeline.settings import Settings

log = logging.getLogger(__name__)

FIXED = "type", "sources", "holdings"
"""The fields that are nobody's choice."""


def merge_by_field(
    settings: Settings, first: str, second: str, choose: Mapping[str, str], *, by: str, note: str = ""
) -> list[Decision]:
    """Merge, and take each chosen field from the "first" or the "second", or a list from "both".

    If the merge alone would give other values, an edit follows it.
    """
    with deciding(settings, by, note) as session:
        a, b = comparable(session, first, second)
        if a.keys == b.keys:
            log.info("%s and %s are one entity already.", first, second)
            return []
        chosen = _chosen(*both_sides(session, a, b), choose)
        return [join(session, a, b, _kept_edits(a, b, choose)), *_impose(session, first, chosen)]


def both_sides(session: Session, a: Case, b: Case) -> tuple[Fields, Fields]:
    targets = session.targets(a.live(), b.live())
    return fields_of(a.live(), targets), fields_of(b.live(), targets)


def _chosen(first: Fields, second: Fields, choose: Mapping[str, str]) -> Fields:
    chosen: Fields = {}
    for name, side in choose.items():
        ours, theirs = first.get(name), second.get(name)
        if name in FIXED or not (ours or theirs):
            raise UsageError(f"Neither entity has a field {name!r} to choose.")
        if side == "both" and isinstance(ours or theirs, tuple):
            chosen[name] = tuple(dict.fromkeys((*(ours or ()), *(theirs or ()))))
        elif side in ("first", "second"):
            chosen[name] = ours if side == "first" else theirs
        else:
            raise UsageError(f"{name}={side}: the choice is `first` or `second`, or for a list `both`.")
    if "name" in chosen and not chosen["name"]:
        raise UsageError("An entity needs a name.")
    return chosen


def _kept_edits(a: Case, b: Case, choose: Mapping[str, str]) -> dict[str, str]:
    """A choice also settles a field that both entities have had edited."""
    clashing = set(a.acceptance.edited).intersection(b.acceptance.edited) if a.acceptance and b.acceptance else ()
    return {name: "theirs" if side == "second" else "ours" for name, side in choose.items() if name in clashing}


def _impose(session: Session, reference: str, chosen: Fields) -> list[Decision]:
    """Give the merged entity the chosen values, where it has others."""
    case = find_case(session, reference)
    old = fields_of(case.live(), session.targets(case.live()))
    changed = {name: value for name, value in chosen.items() if _unordered(value) != _unordered(old.get(name))}
    return [revise(session, case, old, changed, "the values chosen in a merge")] if changed else []


def _unordered(value: object) -> object:
    return frozenset(value) if isinstance(value, tuple) else value
