"""Rows on their way from Python's objects into a frame, and back."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from typing import Any

import polars as pl
import pyarrow as pa

from pipeline.workspace.spans import in_order, order

_ROWS_AT_ONCE = 512


class Rows:
    """Collects rows as one flat list, to which `values += (a, b, c)` adds one. That costs no object for each."""

    def __init__(self, schema: Mapping[str, Any]) -> None:
        self._schema = schema
        self.values: list[Any] = []

    def __len__(self) -> int:
        return len(self.values) // len(self._schema)

    def frame(self) -> pl.DataFrame:
        columns = enumerate(self._schema.items())
        return pl.DataFrame([_series(name, self.values[n :: len(self._schema)], dtype) for n, (name, dtype) in columns])


def tuples(frame: pl.DataFrame) -> Iterator[tuple[Any, ...]]:
    """A frame's rows, in half the time of `iter_rows`."""
    columns = frame.get_columns()
    for start in range(0, frame.height, _ROWS_AT_ONCE):
        yield from zip(*[column.slice(start, _ROWS_AT_ONCE).to_list() for column in columns], strict=True)


def in_pieces(count: int, *frames: pl.DataFrame) -> Iterator[list[pl.DataFrame]]:
    """The frames' rows for so many keys at a time, since Python's objects take far more memory than rows do."""
    ordered = list(map(in_order, frames))
    places = [order(rows.to_series()) for rows in ordered]
    cuts = pl.concat(places).sort().unique(maintain_order=True).gather_every(count)
    bounds = [[*own.search_sorted(cuts, "left").to_list(), len(own)] for own in places]
    for n in range(len(cuts)):
        yield [rows[own[n] : own[n + 1]] for rows, own in zip(ordered, bounds, strict=True)]


@cache
def arrow_schema(columns: tuple[tuple[str, Any], ...]) -> Any:
    return pl.DataFrame(schema=dict(columns)).to_arrow().schema


def _series(name: str, values: Sequence[Any], dtype: Any) -> pl.Series:
    if isinstance(dtype, pl.List):  # Polars would make a series of each list first.
        return pl.Series(name, pa.array(values, arrow_schema(((name, dtype),)).types[0]))
    return pl.Series(name, values, dtype)
