"""Numbered pages of a list."""

from dataclasses import dataclass

from pipeline.errors import UsageError
from pipeline.web import limits
from pipeline.web.visit import Visit

SIZE = 20

_HIGHEST_NUMBER = 10**10 - 1


@dataclass
class Paging:
    visit: Visit
    total: int = 0

    @property
    def number(self) -> int:
        if (number := self.visit.query.number("page", 1, 1, _HIGHEST_NUMBER)) > (last := limits.DEPTH // SIZE):
            raise UsageError(
                f"There is no page {number:,}: it is past the end. No list goes beyond its {limits.DEPTH:,}th row, "
                f"on page {last}. Narrow the list to see what comes later."
            )
        return number

    @property
    def offset(self) -> int:
        return (self.number - 1) * SIZE

    @property
    def is_past_the_end(self) -> bool:
        return self.number > self.last

    @property
    def cut_at(self) -> int | None:
        """The last row that paging reaches, if the list goes on after it."""
        return limits.DEPTH if self.total > limits.DEPTH else None

    @property
    def end(self) -> int:
        return min(self.offset + SIZE, self.total)

    @property
    def last(self) -> int:
        return max(1, -(-min(self.total, limits.DEPTH) // SIZE))

    def numbers(self) -> list[int | None]:
        """The first, the last and those around this one, with None for a gap."""
        shown: list[int | None] = []
        for number in sorted({1, self.last, *range(max(1, self.number - 2), min(self.last, self.number + 2) + 1)}):
            shown += [number] if number == 1 or number - 1 == shown[-1] else [None, number]
        return shown

    def link(self, number: int) -> str:
        return changed_url(self.visit, page=[str(number)] if number > 1 else [])


def changed_url(visit: Visit, **changes: list[str]) -> str:
    """This page's address with other values for some parameters. Any change leads back to the first page."""
    kept: dict[str, list[str]] = {}
    for name, value in visit.query.pairs:
        if value and name not in ("page", "done"):
            kept.setdefault(name, []).append(value)
    return visit.url(visit.path, kept | changes)
