"""The table ITEMS: what OAI-PMH lists, by library and by the generation that last changed it.

A row's `place` is the first byte of its bbid, a hash of its library, and its generation. The byte spreads a large
library over 256 shards, and so over many tasks. Within a shard, the rows that a request wants lie side by side.
"""

from collections.abc import Sequence
from typing import NamedTuple
from uuid import UUID

import polars as pl
from polars import col
from xxhash import xxh3_64_hexdigest

from pipeline.workspace.manifest import Part
from pipeline.workspace.parallel_reads import read_each
from pipeline.workspace.sorted_file import read_near
from pipeline.workspace.store import Store
from pipeline.workspace.tables import ITEMS
from pipeline.workspace.workspace import Workspace

WHOLE_CATALOGUE = ""
"""In the place of a library."""
ALL_GENERATIONS = range(16**8 - 1)

_SHARDS = 256


class Item(NamedTuple):
    bbid: str
    live: bool
    """False if it has left the catalogue, or the library that was asked for."""
    generation: int


def item_rows(rows: pl.DataFrame, generation: int) -> pl.DataFrame:
    """Rows of ITEMS, given their `bbid`, `library` and `live`."""
    ends = {library: _end_of_place(library, generation) for library in rows["library"].unique()}
    place = col("bbid").str.head(2) + col("library").replace_strict(ends, return_dtype=pl.String)
    id_ = col("bbid").str.replace_all("-", "", literal=True).str.decode("hex")
    return ITEMS.shaped(rows.with_columns(place=place, id=id_, generation=generation))


def list_items(workspace: Workspace, library: str, generations: range, start: UUID, limit: int) -> list[Item]:
    """A library's items that last changed in these generations, in the order of their bbids from `start` on."""
    parts, items = workspace.parts(ITEMS), list[Item]()
    shards = range(start.bytes[0], _SHARDS if generations else 0)
    count = 1
    while shards and len(items) < limit:
        rows = _current(workspace.store, parts, library, shards[:count], generations)
        rows = rows.filter(col("id") >= start.bytes).sort("id").head(limit - len(items))
        items += [Item(str(UUID(bytes=id_)), *rest) for id_, *rest in rows.select("id", "live", "generation").rows()]
        shards, count = shards[count:], count * 2
    return items


def find_item(workspace: Workspace, bbid: UUID) -> Item | None:
    items = list_items(workspace, WHOLE_CATALOGUE, ALL_GENERATIONS, bbid, 1)
    return next((item for item in items if item.bbid == str(bbid)), None)


def _current(store: Store, parts: Sequence[Part], library: str, shards: range, generations: range) -> pl.DataFrame:
    """The rows of these generations that no later one replaces."""
    rows = _read(store, parts, library, shards, generations).unique("id", keep="last")
    if rows.is_empty():
        return rows
    later = range(generations.stop, ALL_GENERATIONS.stop)
    # Only a later layer can replace a row, so a table that is compacted is not read twice.
    above = parts[rows.select(pl.min("part")).item() + 1 :]
    found_in = rows["id"].bin.get(0).unique().sort().to_list()
    return rows.join(_read(store, above, library, found_in, later), on="id", how="anti")


def _read(store: Store, parts: Sequence[Part], library: str, shards: Sequence[int], generations: range) -> pl.DataFrame:
    """The rows as they were written, oldest first, each with the number of its `part`."""
    first, last = (_end_of_place(library, each) for each in (generations.start, generations.stop - 1))
    places = [(f"{shard:02x}{first}", f"{shard:02x}{last}") for shard in shards]
    names = [name for name in ITEMS.schema if name != "place"]
    wanted = (
        col("library") == library,
        col("generation").is_between(generations.start, generations.stop, "left"),
        col("id").bin.get(0).is_between(shards[0], shards[-1]),
    )

    def read(number: int) -> pl.DataFrame:
        return read_near(store, parts[number], places, names).filter(wanted).with_columns(part=number)

    touched = [
        number
        for number, part in enumerate(parts)
        if part.generation >= generations.start and part.first <= places[-1][1] and part.last >= places[0][0][:8]
    ]
    nothing = ITEMS.frame().select(names).with_columns(part=0)
    return pl.concat([nothing, *read_each(store, read, touched)])


def _end_of_place(library: str, generation: int) -> str:
    return f"{xxh3_64_hexdigest(library.encode())[:6]}{generation:08x}"
