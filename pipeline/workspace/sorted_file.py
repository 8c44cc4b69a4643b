"""Parquet files that are sorted by their first column. A reader takes as little of one as it can."""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from numpy.typing import NDArray

from pipeline.workspace.ids import short_ids
from pipeline.workspace.manifest import Part
from pipeline.workspace.parquet import RowGroups, footer, row_groups
from pipeline.workspace.spans import Span, position
from pipeline.workspace.store import Store

Positions = NDArray[np.int64]

_BOUNDS = "bibmill.bounds"
"""In the footer, the first and last position of each row group. Statistics say the same, but are slow to go through."""
_ROWS_AT_ONCE = 32_768
_ENCODINGS: dict[object, str] = {
    pl.Binary: "DELTA_LENGTH_BYTE_ARRAY",
    **dict.fromkeys((pl.Int8, pl.Int64, pl.UInt32), "DELTA_BINARY_PACKED"),
}


class _Groups(NamedTuple):
    firsts: Positions
    lasts: Positions
    sizes: Positions


def encode(rows: pl.DataFrame, group_rows: int, storage: Mapping[str, Any]) -> list[Any]:
    keys, sink = rows.to_series(), pa.BufferOutputStream()
    bounds = [*keys.gather_every(group_rows), *keys[:-1].gather_every(group_rows, group_rows - 1), keys[-1]]
    statistics = [keys.name] if keys.dtype == pl.String else False
    with pq.ParquetWriter(sink, rows.clear().to_arrow().schema, write_statistics=statistics, **storage) as writer:
        for piece in rows.iter_slices(group_rows * 32):
            writer.write_table(piece.to_arrow(), group_rows)
        writer.add_key_value_metadata({_BOUNDS: "".join(map(position, bounds))})
    return [sink.getvalue()]


def storage_of(schema: Mapping[str, Any], terms: Collection[str], texts: Collection[str]) -> dict[str, Any]:
    """How to write each column. Row groups are small, and setting up zstd for one costs as much as a kilobyte does.

    So only `texts` are compressed. `terms` have few distinct values, and any other string is an id or mostly null.
    """
    plain = {name: dtype for name, dtype in schema.items() if name not in terms and not dtype.is_nested()}
    encodings = {name: _ENCODINGS[dtype] for name, dtype in plain.items() if dtype in _ENCODINGS}
    if schema[key := next(iter(schema))] == pl.Binary:
        encodings[key] = "DELTA_BYTE_ARRAY"  # Sorted ids start alike.
    return {
        "compression": {name: "zstd" if name in texts else "none" for name in schema},
        "use_dictionary": list(terms),
        "column_encoding": encodings,
        "store_schema": False,
        "write_page_checksum": True,
    }


def positions(keys: pl.Series) -> Positions:
    digits = keys.bin.encode("hex") if keys.dtype == pl.Binary else keys
    return digits.str.slice(0, 8).str.to_integer(base=16, strict=False).fill_null(-1).to_numpy()


def read_span(store: Store, part: Part, span: Span, names: list[str]) -> pl.DataFrame:
    groups = _groups(store, part.path)
    start, end = span.numbers
    wanted = np.flatnonzero((groups.firsts < end) & (groups.lasts >= start))
    with row_groups(store, part.path) as file:
        return span.cut(pl.DataFrame(file.read(wanted.tolist(), names).combine_chunks()))


def read_near(store: Store, part: Part, ranges: Iterable[tuple[str, str]], names: list[str]) -> pl.DataFrame:
    """The whole row groups that may have keys in these ranges, each given by its first and last. The keys are text."""
    firsts, lasts = _whole_bounds(store, part.path)
    wanted = {group for first, last in ranges for group in range(bisect_left(lasts, first), bisect_right(firsts, last))}
    with row_groups(store, part.path) as file:
        return pl.DataFrame(file.read(sorted(wanted), names))


def read_keys(store: Store, part: Part, keys: Any, places: Positions, names: list[str]) -> list[Any]:
    """The rows with these keys, which are sorted and have these positions. All is Arrow, which has less to set up."""
    groups = _groups(store, part.path)
    starts, ends = places.searchsorted(groups.firsts), places.searchsorted(groups.lasts, "right")
    wanted, found = np.flatnonzero(starts < ends), []
    if len(wanted):
        step = max(1, _ROWS_AT_ONCE // groups.sizes[0])
        with row_groups(store, part.path) as file:
            for some in (wanted[n : n + step] for n in range(0, len(wanted), step)):
                found.append(_matches(file, some, groups.sizes[some], keys[starts[some[0]] : ends[some[-1]]], names))
    return [rows for rows in found if rows is not None]


def _matches(file: RowGroups, groups: Positions, sizes: Positions, among: Any, names: list[str]) -> Any:
    """Reads the keys first, and the wider columns only of the row groups that have a match."""
    column = file.read(groups.tolist(), names[:1]).column(0)
    # A short id finds its bbid.
    by_short_id = column.type == pa.string() and among.type == pa.large_binary()
    keys = pl.select(short_ids(pl.lit(pl.Series(column)))).to_series().to_arrow() if by_short_id else column
    hits = pc.is_in(keys, among.cast(keys.type)).to_numpy(zero_copy_only=False)
    if not hits.any():
        return None
    rows = pa.table([column.filter(hits)], names[:1])
    if len(names) > 1:
        hit_groups = np.logical_or.reduceat(hits, sizes.cumsum() - sizes)
        rest = file.read(groups[hit_groups].tolist(), names[1:]).filter(hits[hit_groups.repeat(sizes)])
        rows = rest.add_column(0, names[0], rows.column(0))
    return rows


@lru_cache(maxsize=1024)
def _groups(store: Store, path: str) -> _Groups:
    metadata = footer(store, path)
    count = metadata.num_row_groups
    bounds = metadata.metadata[_BOUNDS.encode()].decode()
    firsts, lasts = np.frombuffer(bytes.fromhex(bounds), ">u4").astype(np.int64).reshape(2, count)
    sizes = np.full(count, metadata.row_group(0).num_rows)
    sizes[-1] = metadata.row_group(count - 1).num_rows
    return _Groups(firsts, lasts, sizes)


@lru_cache(maxsize=1024)
def _whole_bounds(store: Store, path: str) -> tuple[list[str], list[str]]:
    """The first and the last key of each row group, where their positions do not say enough."""
    metadata = footer(store, path)
    bounds = [metadata.row_group(number).column(0).statistics for number in range(metadata.num_row_groups)]
    return [each.min for each in bounds], [each.max for each in bounds]
