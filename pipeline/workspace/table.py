"""Tables of immutable, sorted Parquet files, read by key range or by key."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import Any

import polars as pl
import pyarrow.parquet as pq

from pipeline.workspace.manifest import Part
from pipeline.workspace.sorted_file import read_keys, read_span
from pipeline.workspace.spans import Span
from pipeline.workspace.store import Store, new_name

_ROWS_AT_ONCE = 2048
_SCRATCH_GROUPS = 128
"""About as many tasks each want a piece of a scratch file."""


@dataclass(frozen=True, eq=False)
class Table:
    """A table's definition. Its first column is the key that its files are sorted and bucketed by."""

    name: str
    schema: Mapping[str, Any]
    identity: tuple[str, ...] = ()
    """Of the rows that agree in these columns, the newest counts. With none, every row counts."""
    removable: bool = False
    """Whether a row with `live` false just removes its namesake, and so is never read itself."""
    scratch: bool = False
    """Whether the table only carries rows from one step to another."""
    group_rows: int = 1024
    """Rows in a row group: the least that looking up one key has to read."""

    @property
    def key(self) -> str:
        return next(iter(self.schema))

    def frame(self, rows: Sequence[Sequence[Any]] = ()) -> pl.DataFrame:
        columns = enumerate(self.schema.items())
        return pl.DataFrame([pl.Series(name, list(map(itemgetter(n), rows)), dtype) for n, (name, dtype) in columns])

    def write(self, store: Store, frame: pl.DataFrame, generation: int) -> Part:
        frame = frame.select(pl.col(name).cast(dtype) for name, dtype in self.schema.items()).sort(self.key)
        path = f"{self._folder}/{new_name()}.parquet"
        with store.create(path, durable=not self.scratch) as file:
            pq.write_table(
                frame.to_arrow(),
                file,
                compression="lz4" if self.scratch else "zstd",
                row_group_size=max(256, frame.height // _SCRATCH_GROUPS) if self.scratch else self.group_rows,
                write_statistics=[self.key],
                use_dictionary=False,
                store_schema=False,
            )
        if "generation" in self.schema:
            generation = frame.select(pl.max("generation")).item()
        return Part(path, frame.height, frame[self.key][0], frame[self.key][-1], generation)

    def read(self, store: Store, parts: Sequence[Part], span: Span, columns: Sequence[str] = ()) -> pl.DataFrame:
        """The current rows in a range of keys."""
        return self.current(self.versions(store, parts, span, columns))

    def versions(self, store: Store, parts: Sequence[Part], span: Span, columns: Sequence[str] = ()) -> pl.DataFrame:
        """The newest rows in a range of keys, removals included."""
        names = self._names(columns)
        return self._newest([read_span(store, part, span, names) for part in parts if span.touches(part)], names)

    def find(
        self, store: Store, parts: Sequence[Part], keys: Iterable[str], columns: Sequence[str] = ()
    ) -> pl.DataFrame:
        """The current rows with these keys."""
        names, found, settled = self._names(columns), [], set[str]()
        ordered = _in_order(keys) if parts else []
        for part in reversed(parts):
            inside = ordered[bisect_left(ordered, part.first) : bisect_right(ordered, part.last)]
            wanted = [key for key in inside if key not in settled] if settled else inside
            if wanted and (rows := read_keys(store, part, wanted, names)) is not None:
                found.append(rows)
                if self.identity == (self.key,) and part is not parts[0]:
                    settled.update(rows[self.key].to_list())  # Older files can only hold what these rows replace.
        return self.current(self._newest(found[::-1], names))

    def current(self, versions: pl.DataFrame) -> pl.DataFrame:
        return versions.filter("live") if self.removable else versions

    @property
    def _folder(self) -> str:
        if self.scratch:
            return f"scratch/{self.name}"
        return self.name if self.name == "entities" else f"index/{self.name}"

    def _names(self, columns: Sequence[str]) -> list[str]:
        needed = {self.key, *self.identity, *(columns or self.schema), *(["live"] if self.removable else [])}
        return [name for name in self.schema if name in needed]

    def _newest(self, frames: list[pl.DataFrame], names: list[str]) -> pl.DataFrame:
        rows = (
            pl.concat(frames, rechunk=True)
            if frames
            else pl.DataFrame(schema={name: self.schema[name] for name in names})
        )
        overlap = self.identity and len(frames) > 1
        return rows.unique(self.identity, keep="last", maintain_order=True) if overlap else rows


def tuples(frame: pl.DataFrame) -> Iterator[tuple[Any, ...]]:
    """A frame's rows, in half the time of `iter_rows`."""
    for piece in frame.iter_slices(_ROWS_AT_ONCE):
        yield from zip(*(column.to_list() for column in piece), strict=True)


def _in_order(keys: Iterable[str]) -> list[str]:
    return keys.unique().sort().to_list() if isinstance(keys, pl.Series) else sorted(set(keys))
