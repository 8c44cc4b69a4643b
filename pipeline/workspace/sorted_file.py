"""Reads as little as it can of a Parquet file that is sorted by its first column."""

from functools import lru_cache
from typing import Any, NamedTuple

import polars as pl

from pipeline.workspace.manifest import Part
from pipeline.workspace.spans import Span
from pipeline.workspace.store import Store

_ROWS_AT_ONCE = 32_768


class _Footer(NamedTuple):
    metadata: Any
    groups: pl.DataFrame
    """The number, the first and last key, and the size of each row group."""


def read_span(store: Store, part: Part, span: Span, names: list[str]) -> pl.DataFrame:
    footer = _footer(store, part.path)
    groups = footer.groups.filter(pl.col("first") < span.end, pl.col("last") >= span.start)
    with store.parquet(part.path, footer.metadata) as parquet:
        rows = _read(parquet, groups, names)
    start, end = rows.to_series().search_sorted(pl.Series(span), side="left")
    return rows[start:end]


def read_keys(store: Store, part: Part, wanted: pl.Series, names: list[str]) -> pl.DataFrame | None:
    """The rows with these keys, which must be sorted. None if there are none."""
    wanted = wanted[wanted.search_sorted(part.first, side="left") : wanted.search_sorted(part.last, side="right")]
    if wanted.is_empty():
        return None
    footer = _footer(store, part.path)
    groups = footer.groups
    groups = groups.filter(
        wanted.search_sorted(groups["first"], "left") < wanted.search_sorted(groups["last"], "right")
    )
    with store.parquet(part.path, footer.metadata) as parquet:
        batches = groups.iter_slices(max(1, _ROWS_AT_ONCE // footer.groups["rows"][0]))
        found = [rows for batch in batches if (rows := _matches(parquet, batch, wanted, names)) is not None]
    return pl.concat(found) if found else None


def _matches(parquet: Any, groups: pl.DataFrame, wanted: pl.Series, names: list[str]) -> pl.DataFrame | None:
    """Reads the keys first, and the wider columns only of the row groups that have a match."""
    keys = _read(parquet, groups, names[:1]).to_series()
    places = groups.select(pl.col("number").repeat_by("rows").explode()).with_columns(
        keys, hit=keys.is_in(wanted.implode())
    )
    hit = places.filter("hit")["number"].unique().implode()
    places, groups = (frame.filter(pl.col("number").is_in(hit)) for frame in (places, groups))
    if groups.is_empty():
        return None
    rows = places.select(names[0])
    rows = rows.hstack(_read(parquet, groups, names[1:])) if names[1:] else rows
    return rows.filter(places["hit"])


def _read(parquet: Any, groups: pl.DataFrame, names: list[str]) -> pl.DataFrame:
    return pl.DataFrame(parquet.read_row_groups(groups["number"].to_list(), columns=names, use_threads=False))


@lru_cache(maxsize=256)
def _footer(store: Store, path: str) -> _Footer:
    """Files never change, and one run asks most of them several times."""
    with store.parquet(path) as parquet:
        metadata = parquet.metadata
    groups = map(metadata.row_group, range(metadata.num_row_groups))
    rows = [(n, (keys := group.column(0).statistics).min, keys.max, group.num_rows) for n, group in enumerate(groups)]
    return _Footer(metadata, pl.DataFrame(rows, schema=["number", "first", "last", "rows"], orient="row"))
