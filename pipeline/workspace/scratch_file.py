"""The files that carry rows from one step to the next.

Many tasks each want one range of such a file, and only once. So it is cut into slices of equal ranges, each an Arrow
record batch in LZ4, behind a list of where they start. A task works out which slices it needs, and reads their entries
in the list and then the slices themselves.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import polars as pl
import pyarrow as pa

from pipeline.workspace.manifest import Part
from pipeline.workspace.parallel_reads import read_each
from pipeline.workspace.spans import Span, position, rows_before
from pipeline.workspace.store import Store

_MOST_SLICES = 256
_SLICE_BYTES = 48 << 10
"""Smaller slices would cost more to make than reading them saves."""
_FINER_IF_REMOTE = 4
"""A range is fetched in whole slices, and an object store's bytes are dearer."""
_SLICES_AT_ONCE, _REMOTE_FILES_AT_ONCE, _ROWS_AT_ONCE = 32, 8, 16_384
_ENTRY = np.dtype([("offset", "<u8"), ("unpacked_size", "<u8")])
_LZ4 = pa.Codec("lz4_raw")


class _Slicing(NamedTuple):
    first: int
    width: int
    slices: int

    @classmethod
    def of(cls, store: Store, first: str, last: str, weight: int) -> "_Slicing":
        finer = 1 if store.is_local else _FINER_IF_REMOTE
        wanted = min(finer * _MOST_SLICES, 1 + finer * weight // _SLICE_BYTES)
        reach = int(last, 16) - int(first, 16)
        width = reach // wanted + 1
        return cls(int(first, 16), width, reach // width + 1)

    def starts(self) -> range:
        return range(self.first, self.first + self.slices * self.width, self.width)

    def touched_by(self, span: Span) -> range:
        start, end = (number - self.first for number in span.numbers)
        low, high = (min(max(0, n), self.slices) for n in (start // self.width, (end - 1) // self.width + 1))
        return range(low, high)


def encode(store: Store, rows: pl.DataFrame, weight: int) -> list[Any]:
    """The pieces of a file, for rows that are sorted and take `weight` bytes."""
    keys = rows.to_series()
    slicing = _Slicing.of(store, position(keys[0]), position(keys[-1]), weight)
    offset, entries, packed = (slicing.slices + 1) * _ENTRY.itemsize, [], []
    for batch in _batches(rows, [*rows_before(keys, slicing.starts()), rows.height]):
        message = batch.serialize() if batch.num_rows else b""
        entries.append((offset, len(message)))
        if len(message):
            packed.append(_LZ4.compress(message, asbytes=True))
            offset += len(packed[-1])
    return [np.array([*entries, (offset, 0)], _ENTRY).tobytes(), *packed]


def read_span(store: Store, parts: Sequence[Part], span: Span, schema: Any) -> Iterator[pl.DataFrame]:
    """The rows of several files at a time, in their order. A frame for each would cost more than its few rows do."""
    step, batches, count = 1 if store.is_local else _REMOTE_FILES_AT_ONCE, list[Any](), 0
    for end in range(step, len(parts) + step, step):
        for own in read_each(store, lambda part: _slices(store, part, span, schema), parts[end - step : end]):
            batches += own
            count += sum(map(len, own))
        if end >= len(parts) or count >= _ROWS_AT_ONCE:
            rows, batches, count = pl.DataFrame(pa.Table.from_batches(batches, schema).combine_chunks()), [], 0
            yield span.cut(rows)


def _slices(store: Store, part: Part, span: Span, schema: Any) -> list[Any]:
    wanted = _Slicing.of(store, part.first, part.last, part.weight).touched_by(span)
    listed = store.read_range(part.path, wanted.start * _ENTRY.itemsize, (wanted.stop + 1) * _ENTRY.itemsize)
    entries = np.frombuffer(listed, _ENTRY).tolist()
    if len(entries) != len(wanted) + 1:
        raise OSError(f"{store.url(part.path)} is cut short")
    low, high = entries[0][0], entries[-1][0]
    data = memoryview(store.read_range(part.path, low, high) if low < high else b"")
    return [
        pa.ipc.read_record_batch(_LZ4.decompress(data[start - low : end - low], size), schema)
        for (start, size), (end, _) in pairwise(entries)
        if size
    ]


def _batches(rows: pl.DataFrame, cuts: list[int]) -> Iterator[Any]:
    """Converting copies the text, so it is done for a few slices at a time."""
    for n in range(0, len(cuts) - 1, _SLICES_AT_ONCE):
        some = cuts[n : n + _SLICES_AT_ONCE + 1]
        table = rows[some[0] : some[-1]].to_arrow()
        whole = pa.record_batch([column.combine_chunks() for column in table.columns], schema=table.schema)
        yield from (whole.slice(start - some[0], end - start) for start, end in pairwise(some))
