"""What the queries return. The JSON of each is what its command prints with --json."""

from typing import Any

import msgspec
from msgspec import Struct

from mappings.model import EntityType
from pipeline.entity import Status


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
    def of(cls, document: dict[str, Any]) -> "Hit":
        return msgspec.convert(document, cls)


HIT_FIELDS = [name for name in Hit.__struct_fields__ if name != "tenant"]


class SearchResult(Struct, frozen=True):
    total: int
    results: list[Hit]
    facets: dict[str, dict[str, int]]
    """For each facet, its commonest values with their counts, the largest first."""
    did_you_mean: str | None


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


class BrowseResult(Struct, frozen=True):
    count: int
    """The number of headings in the window."""
    target_offset: int
    """Where the first heading at or after the target is, counted from the window's first. It may lie outside."""
    headings: list[Heading]
