"""Reads as little as it can of a Parquet file that is sorted by its first column."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc

from pipeline.workspace.manifest import Part
from pipeline.workspace.spans import Span
from pipeline.workspace.store import Store

_ROWS_AT_ONCE = 32_768


class _RowGroup(NamedTuple):
    number: int
    first: str
    last: str
    rows: int


def read_span(store: Store, part: Part, span: Span, names: list[str]) -> pl.DataFrame:
    metadata, groups = _footer(store, part.path)
    groups = [group for group in groups if group.first < span.end and group.last >= span.start]
    with store.parquet(part.path, metadata) as parquet:
        rows = pl.DataFrame(_read(parquet, groups, names))
    keys = rows.to_series()
    return rows[bisect_left(keys, span.start) : bisect_left(keys, span.end)]


def read_keys(store: Store, part: Part, wanted: Sequence[str], names: list[str]) -> pl.DataFrame | None:
    """The rows with these keys, which must be sorted. None if there are none."""
    metadata, groups = _footer(store, part.path)
    step = max(1, _ROWS_AT_ONCE // groups[0].rows)
    groups = [group for group in groups if bisect_left(wanted, group.first) < bisect_right(wanted, group.last)]
    among = pa.array(wanted, pa.string())
    with store.parquet(part.path, metadata) as parquet:
        found = [_matches(parquet, groups[n : n + step], among, names) for n in range(0, len(groups), step)]
    return pl.DataFrame(pa.concat_tables(filter(None, found)).combine_chunks()) if any(found) else None


def _matches(parquet: Any, groups: list[_RowGroup], among: Any, names: list[str]) -> Any:
    """Reads the keys first, and the wider columns only of the row groups that have a match."""
    keys = _read(parquet, groups, names[:1])
    hits = pc.is_in(keys.column(0), among).to_numpy()
    if not hits.any() or len(names) == 1:
        return keys.filter(hits)
    sizes = np.array([group.rows for group in groups])
    hit_groups = np.logical_or.reduceat(hits, sizes.cumsum() - sizes)
    rest = _read(parquet, [group for group, hit in zip(groups, hit_groups, strict=True) if hit], names[1:])
    return rest.filter(hits[hit_groups.repeat(sizes)]).add_column(0, names[0], keys.column(0).filter(hits))


def _read(parquet: Any, groups: list[_RowGroup], names: list[str]) -> Any:
    return parquet.read_row_groups([group.number for group in groups], columns=names, use_threads=False)


@lru_cache(maxsize=256)
def _footer(store: Store, path: str) -> tuple[Any, list[_RowGroup]]:
    """Files never change, and one run asks most of them several times."""
    with store.parquet(path) as parquet:
        metadata = parquet.metadata
    groups = enumerate(map(metadata.row_group, range(metadata.num_row_groups)))
    return metadata, [
        _RowGroup(n, (keys := each.column(0).statistics).min, keys.max, each.num_rows) for n, each in groups
    ]
