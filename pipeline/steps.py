"""Bucketed steps: a function runs once for each range of keys, reading tables and writing new layers."""

import gc
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial
from math import ceil
from typing import Any, TypeVar

import polars as pl
import pyarrow as pa

from pipeline.job import Job
from pipeline.progress import progress
from pipeline.workspace.manifest import Layer, Part
from pipeline.workspace.spans import Span
from pipeline.workspace.store import Store
from pipeline.workspace.table import Table

Result = TypeVar("Result")

ROWS_PER_TASK = 30_000
"""What bounds a worker's memory."""
ROWS_WORTH_A_TASK = 300
FAN_IN = 96
"""The most files that a task gathers its rows from."""


@dataclass
class Bucket:
    """One task's view of the workspace."""

    store: Store
    generation: int
    span: Span = field(default_factory=Span)
    parts: dict[str, list[Part]] = field(default_factory=dict)
    written: list[tuple[Table, Part]] = field(default_factory=list)

    def read(self, table: Table, columns: Sequence[str] = (), since: int = -1) -> pl.DataFrame:
        """The table's rows in this range; with `since`, only those of later generations."""
        parts = [part for part in self.parts.get(table.name, ()) if part.generation > since]
        rows = table.read(self.store, parts, self.span, [*columns, "generation"] if columns and since >= 0 else columns)
        return rows.filter(pl.col("generation") > since) if since >= 0 else rows

    def find(self, table: Table, keys: Iterable[str], columns: Sequence[str] = ()) -> pl.DataFrame:
        """The table's rows with these keys, which must lie in this range."""
        return table.find(self.store, self.parts.get(table.name, ()), keys, columns)

    def write(self, table: Table, rows: pl.DataFrame | Sequence[Sequence[Any]]) -> None:
        if len(rows):
            frame = rows if isinstance(rows, pl.DataFrame) else table.frame(rows)
            self.written.append((table, table.write(self.store, frame, self.generation)))


class Steps:
    """Runs the steps of one stage, and holds the scratch tables that pass between them."""

    def __init__(self, job: Job) -> None:
        self.job = job
        self._scratch: dict[str, list[Layer]] = {}

    def rows(self, *tables: Table) -> int:
        return sum(part.rows for table in tables for layer in self._layers(table) for part in layer)

    def bucket(self) -> Bucket:
        """A bucket to write to outside a step. `add` what it has written."""
        return Bucket(self.job.workspace.store, self.job.workspace.manifest.generation)

    def add(self, written: Iterable[tuple[Table, Part]]) -> None:
        """Add files to their tables, as one new layer each."""
        layers: dict[str, tuple[Table, Layer]] = {}
        for table, part in written:
            layers.setdefault(table.name, (table, []))[1].append(part)
        for table, layer in layers.values():
            self._layers(table).append(sorted(layer, key=lambda part: part.first))

    def run(
        self, label: str, step: Callable[[Bucket], Result], *inputs: Table, rows: int | None = None, keep: bool = False
    ) -> list[Result]:
        """Run a step over the key space, and then drop its scratch inputs, unless told to `keep` them.

        The work is split by the size of those tables, or by `rows`. With no rows, nothing runs.
        """
        rows = self.rows(*inputs) if rows is None else rows
        if not rows:
            return []
        for table in inputs:
            self._narrow(table)
        spans = Span().split(task_count(rows, self.job.cluster.size, ROWS_PER_TASK))
        results, written = [], []
        with progress(label, rows, "rows") as advance:
            for _, (result, parts) in self.job.cluster.map(partial(_perform, step), map(self._view, spans)):
                results.append(result)
                written += parts
                advance(rows // len(spans))
        if not keep:
            self._drop(inputs)
        self.add(written)
        return results

    def _drop(self, tables: Iterable[Table]) -> None:
        layers = [layer for table in tables for layer in self._scratch.pop(table.name, ())]
        self.job.workspace.store.remove(part.path for layer in layers for part in layer)

    def _layers(self, table: Table) -> list[Layer]:
        return (self._scratch if table.scratch else self.job.workspace.manifest.tables).setdefault(table.name, [])

    def _view(self, span: Span) -> Bucket:
        bucket = self.bucket()
        bucket.span = span
        for name, layers in (self.job.workspace.manifest.tables | self._scratch).items():
            bucket.parts[name] = [part for layer in layers for part in layer if span.touches(part)]
        return bucket

    def _narrow(self, table: Table) -> None:
        """Merge files by range, so that a thousand tasks do not each open a thousand files."""
        for layer in self._layers(table):
            crowds = {Span(): list(layer)}
            layer.clear()
            while crowds:
                layer += [part for parts in crowds.values() if len(parts) <= FAN_IN for part in parts]
                crowds = self._merge(table, {span: parts for span, parts in crowds.items() if len(parts) > FAN_IN})

    def _merge(self, table: Table, crowds: dict[Span, list[Part]]) -> dict[Span, list[Part]]:
        tasks = []
        for span, parts in crowds.items():
            batches = [parts[start :: ceil(len(parts) / FAN_IN)] for start in range(ceil(len(parts) / FAN_IN))]
            pieces = span.split(ceil(max(sum(part.rows for part in batch) for batch in batches) / ROWS_PER_TASK))
            store, generation = self.job.workspace.store, self.job.workspace.manifest.generation
            tasks += [Bucket(store, generation, piece, {table.name: batch}) for batch in batches for piece in pieces]
        merged: dict[Span, list[Part]] = defaultdict(list)
        for task, (_, written) in self.job.cluster.map(partial(_perform, partial(_copy, table)), tasks):
            merged[task.span] += [part for _, part in written]
        self.job.workspace.store.remove(part.path for parts in crowds.values() for part in parts)
        return merged


def task_count(rows: int, workers: int, most_rows: int) -> int:
    """As many tasks for one worker as for another, unless there are too few rows to go round."""
    return min(ceil(rows / ROWS_WORTH_A_TASK), workers * ceil(rows / (most_rows * workers)))


@contextmanager
def without_collector() -> Iterator[None]:
    """A task makes millions of objects and no cycles, so looking for cycles only costs time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()
        pa.default_memory_pool().release_unused()


def _perform(step: Callable[[Bucket], Result], bucket: Bucket) -> tuple[Result, list[tuple[Table, Part]]]:
    with without_collector():
        return step(bucket), bucket.written


def _copy(table: Table, bucket: Bucket) -> None:
    bucket.write(table, bucket.read(table))
