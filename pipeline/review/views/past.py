"""The decisions that were made: on one entity, or all that fit a filter."""

import sys
from itertools import islice

from msgspec import Struct

from mappings.model import ENTITY_TYPES
from mappings.text import fold
from pipeline.decisions.decision import ACTIONS, Decision
from pipeline.review.actions.verdicts import check_among
from pipeline.review.cases.finding import find_case
from pipeline.review.cases.session import reading
from pipeline.settings import Settings

_MOST_LOOKED_AT = 10_000


class Decisions(Struct, frozen=True):
    entries: list[Decision]
    """The last first."""
    next: int
    """Give it as `before` for the next page; 0 at the end. A page may be short, or empty, before the end."""


class _Filter(Struct, frozen=True):
    action: str = ""
    by: str = ""
    type_: str = ""
    name: str = ""
    """Words that the entity's name must have."""

    def __post_init__(self) -> None:
        check_among([self.action] if self.action else [], ACTIONS, "action")
        check_among([self.type_] if self.type_ else [], ENTITY_TYPES, "type")

    def fits(self, decision: Decision) -> bool:
        return (
            self.action in ("", decision.action)
            and self.type_ in ("", decision.type)
            and self.by.casefold() in ("", decision.by.casefold())
            and all(word in fold(decision.name) for word in fold(self.name).split())
        )


def history(settings: Settings, reference: str | None = None, *, limit: int = 50, **filters: str) -> list[Decision]:
    """The latest decisions on an entity, or on any, the oldest first. Filters are `action`, `by`, `type_`, `name`."""
    wanted = _Filter(**filters)
    with reading(settings) as session:
        if reference:
            return list(filter(wanted.fits, session.history(find_case(session, reference))))[-limit:]
        newest = (each for _, each in session.log.newest(sys.maxsize, wanted.action))
        return list(islice(filter(wanted.fits, newest), limit))[::-1]


def decisions(settings: Settings, *, before: int = 0, limit: int = 20, **filters: str) -> Decisions:
    """A page of all decisions, with the filters of `history`. It looks at a bounded number, however few fit."""
    wanted, entries = _Filter(**filters), list[Decision]()
    with reading(settings) as session:
        for count, (number, decision) in enumerate(session.log.newest(before or sys.maxsize, wanted.action)):
            fits = wanted.fits(decision)
            if count == _MOST_LOOKED_AT or (fits and len(entries) == limit):
                return Decisions(entries, number + 1)
            if fits:
                entries.append(decision)
    return Decisions(entries, 0)
