"""One pass over the entities: where they come from, and how many records each one joins."""

from collections import Counter
from dataclasses import dataclass, field
from typing import NamedTuple

import polars as pl
from polars import col

from pipeline.workspace.tables import ENTITIES
from pipeline.workspace.workspace import Workspace

_LARGEST = 8
_BODY = pl.Struct({"sources": pl.List(pl.String)})
_BANDS = (1, 2, 3, 4, 5, 10, 25, 100)
"""The greatest group size in each bar of the histogram."""


class Group(NamedTuple):
    records: int
    bbid: str
    type: str
    name: str
    sources: list[str]


@dataclass
class Census:
    """Only counts and a few examples are kept, so memory does not grow with the catalogue."""

    stubs: Counter[str] = field(default_factory=Counter)
    """By type, the entities that no record describes."""
    sizes: Counter[int] = field(default_factory=Counter)
    """The other entities, by their number of records."""
    described: Counter[str] = field(default_factory=Counter)
    """By source, the entities that it describes."""
    shared: Counter[str] = field(default_factory=Counter)
    """Of those, the ones that another source describes too."""
    overlaps: Counter[tuple[tuple[str, ...], str]] = field(default_factory=Counter)
    """The entities of several sources, by those sources and the type."""
    largest: list[Group] = field(default_factory=list)

    def add(self, rows: pl.DataFrame) -> None:
        for type_, sources, records, count in rows.group_by("type", "sources", "records").len().iter_rows():
            if not records:
                self.stubs[type_] += count
                continue
            self.sizes[records] += count
            self.described.update(dict.fromkeys(sources, count))
            if len(sources) > 1:
                self.shared.update(dict.fromkeys(sources, count))
                self.overlaps[tuple(sources), type_] += count
        top = rows.filter(col("records") > 1).top_k(_LARGEST, by=["records", "bbid"]).select(Group._fields)
        self.largest = sorted([*self.largest, *map(Group._make, top.iter_rows())], reverse=True)[:_LARGEST]

    def size_bands(self) -> dict[str, int]:
        """
        >>> Census(sizes=Counter({1: 9, 3: 1, 6: 1, 10: 1})).size_bands()
        {'1': 9, '2': 0, '3': 1, '4': 0, '5': 0, '6–10': 2}
        """
        greatest, bands, low = max(self.sizes, default=0), {}, 1
        for high in (*_BANDS, greatest):
            if low <= greatest:
                label = f"{low:,}" if low == high else f"{low:,}–{high:,}"
                bands[label] = sum(count for size, count in self.sizes.items() if low <= size <= high)
                low = high + 1
        return bands


def take_census(workspace: Workspace) -> Census:
    census = Census()
    keys = col("body").str.json_decode(_BODY).struct.field("sources").fill_null([])
    source = pl.element().str.split(":").list.first()
    for rows in workspace.scan(ENTITIES, ["type", "name", "body"]):
        live = rows.drop_nulls("body").select("bbid", "type", "name", keys=keys)
        sources = col("keys").list.eval(source).list.unique().list.sort()
        census.add(live.with_columns(records=col("keys").list.len(), sources=sources))
    return census
