"""The files that carry rows from one step to the next.

Many tasks each want one range of such a file, and only once. So it is a list of slices, each an Arrow record batch in
LZ4, and a range costs two reads and no parsing: the list of contents, and the slices themselves.
"""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate
from math import ceil
from typing import Any

import msgspec
import polars as pl
import pyarrow as pa

from pipeline.workspace.manifest import Part
from pipeline.workspace.spans import Span, position
from pipeline.workspace.store import Store

_MOST_SLICES = 256
_SLICE_BYTES = 48 << 10
"""Smaller slices would cost more to make than reading them saves."""
_LENGTH_BYTES = 4
_BYTES_FOR_EACH_SLICE = 32
_LZ4 = pa.Codec("lz4_raw")


class _Contents(msgspec.Struct, array_like=True):
    firsts: list[str]
    lasts: list[str]
    sizes: list[int]
    packed_sizes: list[int]


_decode_contents = msgspec.msgpack.Decoder(_Contents).decode


def encode(rows: pl.DataFrame, weight: int) -> list[Any]:
    """The pieces of a file, for rows that are sorted and take `weight` bytes."""
    length = ceil(rows.height / _slice_count(weight))
    keys = rows.to_series()
    firsts = keys.gather_every(length).to_list()
    lasts = [*keys[:-1].gather_every(length, length - 1).to_list(), keys[-1]]
    sizes, packed = [], []
    for _, batch in zip(firsts, _batches(rows, length), strict=True):
        message = batch.serialize()
        sizes.append(message.size)
        packed.append(_LZ4.compress(message, asbytes=True))
    contents = _Contents(list(map(position, firsts)), list(map(position, lasts)), sizes, list(map(len, packed)))
    head = msgspec.msgpack.encode(contents)
    return [len(head).to_bytes(_LENGTH_BYTES), head, *packed]


def read_span(store: Store, part: Part, span: Span, schema: Any) -> pl.DataFrame:
    head = store.read_range(part.path, 0, (_slice_count(part.weight) + 1) * _BYTES_FOR_EACH_SLICE)
    start = _LENGTH_BYTES + int.from_bytes(head[:_LENGTH_BYTES])
    contents = _decode_contents(head[_LENGTH_BYTES:start])
    low, high = bisect_left(contents.lasts, span.start), bisect_left(contents.firsts, span.end)
    offsets = list(accumulate(contents.packed_sizes, initial=start))
    data = memoryview(store.read_range(part.path, offsets[low], offsets[high]) if low < high else b"")
    batches = [
        pa.ipc.read_record_batch(
            _LZ4.decompress(data[offsets[n] - offsets[low] : offsets[n + 1] - offsets[low]], contents.sizes[n]), schema
        )
        for n in range(low, high)
    ]
    return span.cut(pl.DataFrame(pa.Table.from_batches(batches, schema)))


def _slice_count(weight: int) -> int:
    return min(_MOST_SLICES, 1 + weight // _SLICE_BYTES)


def _batches(rows: pl.DataFrame, length: int) -> Iterator[Any]:
    """Converting copies the text, so it is done for a few slices at a time."""
    for piece in rows.iter_slices(length * 8):
        yield from piece.to_arrow().combine_chunks().to_batches(length)
