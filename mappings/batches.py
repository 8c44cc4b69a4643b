"""Mapping many records in three rounds: tell what each is, draft those of a kind together, and finish each.

Doing one step for many records is much faster than doing all steps for one, as its code and tables stay at hand.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeVar

from mappings.draft import Draft
from mappings.model import EntityType, Record, Skip

Drafter = Callable[[Sequence[Any]], list[Draft]]
"""The compiled rules for one source, type and home vocabulary."""

Drafters = Callable[[str, EntityType, str], Drafter]

_FINISHED = Record, Skip
_Reading = TypeVar("_Reading")


class Pending(Protocol):
    """A record of which the source and the type are known."""

    source: str
    type: EntityType
    home: str
    """The vocabulary of its headings that name no source."""
    content: Any
    """What the rules read."""

    def finished(self, draft: Draft) -> Record: ...


def map_batch(
    readings: Sequence[object],
    form: type[_Reading],
    named_source: str,
    identified: Callable[[_Reading, str], Pending | Record | Skip],
    drafters: Drafters,
) -> list[Record | Skip | None]:
    """The result for each reading of this form, or None if something failed. Mapping it alone tells what."""
    results: list[Record | Skip | None] = [None] * len(readings)
    kinds: dict[tuple[str, EntityType, str], dict[int, Pending]] = defaultdict(dict)
    for at, reading in enumerate(readings):
        if not isinstance(reading, form):
            continue
        try:
            outcome = identified(reading, named_source)
        except Exception:
            continue
        if isinstance(outcome, _FINISHED):
            results[at] = outcome
        else:
            kinds[outcome.source, outcome.type, outcome.home][at] = outcome
    for kind, alike in kinds.items():
        try:
            drafts = drafters(*kind)([pending.content for pending in alike.values()])
        except Exception:
            continue
        for (at, pending), draft in zip(alike.items(), drafts, strict=True):
            try:
                results[at] = pending.finished(draft)
            except Exception:
                continue
    return results
