"""Rows that pass from one round of an export's tasks to the next, by way of a temporary file of the command."""

import os
from collections.abc import Mapping
from itertools import pairwise
from typing import IO, Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from pipeline.workspace.spans import Span, in_order, rows_before

_MOST_ROWS = 250_000


class Spill:
    """Takes rows in any order, and then gives them by ranges of their first column, which starts with a hash.

    It holds a bounded number of them. Reading is quickest with ranges in rising order.
    """

    def __init__(self, file: IO[bytes], schema: Mapping[str, Any], entities: int) -> None:
        """`entities` is the size of the catalogue, which tells how finely to cut the rows."""
        self.rows = 0
        self._file, self._none = file, pl.DataFrame(schema=schema)
        self._slices = Span().split(1 + entities // _MOST_ROWS)
        self._bounds = np.array([each.numbers[0] for each in self._slices])
        self._held: list[pl.DataFrame] = []
        self._written = 0
        self._offsets: list[NDArray[np.int64]] = []
        """For each flush, where its slices start in the file, and where the last one ends."""
        self._last_read = -1, self._none

    def add(self, rows: pl.DataFrame) -> None:
        if rows.height:
            self._held.append(rows.select(self._none.columns))
            self.rows += rows.height
        if self.rows - self._written >= _MOST_ROWS:
            self._flush()

    def read(self, span: Span) -> pl.DataFrame:
        self._flush()
        start, end = span.numbers
        touched = range(self._bounds.searchsorted(start, "right") - 1, self._bounds.searchsorted(end))
        return pl.concat([span.cut(self._slice(number)) for number in touched], rechunk=True)

    def _flush(self) -> None:
        if not self._held:
            return
        rows, offsets = in_order(pl.concat(self._held, rechunk=True)), [self._file.seek(0, os.SEEK_END)]
        for start, end in pairwise([*rows_before(rows.to_series(), self._bounds.tolist()), rows.height]):
            if start < end:
                self._file.write(rows[start:end].write_ipc_stream(None, compression="lz4").getvalue())
            offsets.append(self._file.tell())
        self._offsets.append(np.array(offsets))
        self._held, self._written, self._last_read = [], self.rows, (-1, self._none)

    def _slice(self, number: int) -> pl.DataFrame:
        if self._last_read[0] != number:
            pieces = [self._none]
            for start, end in (offsets[number : number + 2].tolist() for offsets in self._offsets):
                if start < end:
                    self._file.seek(start)
                    pieces.append(pl.read_ipc_stream(self._file.read(end - start)))
            self._last_read = number, pl.concat(pieces, rechunk=True)
        return self._last_read[1]
