"""What the queries return. The JSON of each is what its command prints with --json."""

from typing import Any, Literal, Self

import msgspec
from msgspec import Struct

from mappings.model import EntityType
from pipeline.entity import Status

DEEPEST = 100_000
"""How far results can be paged."""


class Hit(Struct, frozen=True, kw_only=True):
    bbid: str
    type: EntityType
    name: str
    score: float
    status: Status
    disambiguation: str = ""
    authors: tuple[str, ...] = ()
    year: int | None = None
    tenant: str | None = None

    @classmethod
    def of(cls, document: dict[str, Any]) -> Self:
        return msgspec.convert(document, cls)


HIT_FIELDS = [name for name in Hit.__struct_fields__ if name != "tenant"]


class WorkHit(Hit, frozen=True, kw_only=True):
    """A row of a search by work: a work, the only edition of one, or an entity that is no book."""

    languages: tuple[str, ...] = ()
    edition_count: int | None = None
    edition: Hit | None = None
    """The edition that matched best."""
    work: str | None = None
    """The work's bbid, also where its only edition stands for it."""
    work_count: int | None = None
    """Of an author."""
    format: str = ""
    cover: str = ""
    kind: str = ""
    carrier: str = ""


class Relaxed(Struct, frozen=True):
    """How a query that found nothing, or that asks for a book in a sentence, was searched again."""

    how: Literal["spelling", "prefix", "dropped", "request"]
    query: str
    dropped: tuple[str, ...] = ()

    @property
    def message(self) -> str:
        """One sentence for people."""
        without = f", without: {', '.join(self.dropped)}" if self.dropped else ""
        if self.how == "request":
            return f'Showing "{self.query}"{without}.'
        if self.how == "prefix":
            return f'Nothing has all those words. Showing "{self.query}…", with the last word completed{without}.'
        respelled = "the respelling " if self.how == "spelling" else ""
        return f'Nothing has all those words. Showing {respelled}"{self.query}"{without}.'


class SearchResult(Struct, frozen=True, omit_defaults=True):
    total: int
    results: list[Hit]
    """In a search by work, each is a `WorkHit`."""
    facets: dict[str, dict[str, int]]
    """For each facet, its commonest values with their counts, the largest first. Decades are all there."""
    did_you_mean: str | None
    relaxed: Relaxed | None = None
    facets_estimated: bool = False
    """A search by work matched so much that its facets were counted in a sample."""
    without_filters: int = 0
    """If the filters leave nothing, the total without them."""


class Suggestions(Struct, frozen=True):
    results: list[Hit]


class Reference(Struct, frozen=True):
    heading: str
    count: int


class Heading(Struct, frozen=True, omit_defaults=True):
    heading: str
    count: int
    see: list[Reference]
    see_also: list[Reference]
    records: list[Hit] | None = None
    broader: list[Reference] = []
    narrower: list[Reference] = []


class Records(Struct, frozen=True):
    """A page of the records under one heading."""

    total: int
    results: list[Hit]


class BrowseResult(Struct, frozen=True):
    count: int
    """The number of headings in the window."""
    target_offset: int
    """Where the first heading at or after the target is, counted from the window's first. It may lie outside."""
    headings: list[Heading]
