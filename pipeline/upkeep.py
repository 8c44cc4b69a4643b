"""Compaction and vacuum: what keeps a year of nightly runs as quick to read as one load."""

from functools import partial

import polars as pl

from pipeline.job import Job
from pipeline.steps import Bucket, Steps
from pipeline.workspace.manifest import Layer
from pipeline.workspace.table import Table
from pipeline.workspace.tables import HEADS, STORED

_MAX_LAYERS = 10
_GROWTH = 4
"""A layer is merged with the later ones once it is less than this many times their size."""


def compact(job: Job, *, fully: bool = False) -> None:
    """Merge the small recent layers of tables that have many, or with `fully` all layers of every table."""
    steps = Steps(job)
    for table in STORED:
        layers = job.workspace.layers(table)
        if len(layers) > (1 if fully else _MAX_LAYERS):
            start, end = 0 if fully else _first_to_merge(layers), len(layers)
            paths = {part.path for layer in layers[start:] for part in layer}
            merge = partial(_merge, table, paths, start == 0)
            steps.run(f"Compacting {table.name}", merge, rows=sum(map(_rows, layers[start:])))
            del layers[start:end]


def drop_superseded_records(job: Job) -> None:
    """Unlist the parsed files in which every record has a newer version."""
    steps, manifest = Steps(job), job.workspace.manifest
    used = {path for paths in steps.run("Finding records in use", _files, rows=steps.rows(HEADS)) for path in paths}
    manifest.parsed = [path for path in manifest.parsed if path in used]


def _first_to_merge(layers: list[Layer]) -> int:
    sizes = list(map(_rows, layers))
    return next((n for n in range(len(sizes) - 2) if sizes[n] < _GROWTH * sum(sizes[n + 1 :])), len(sizes) - 2)


def _rows(layer: Layer) -> int:
    return sum(part.rows for part in layer)


def _merge(table: Table, paths: set[str], oldest: bool, bucket: Bucket) -> None:
    rows = table.versions(bucket.store, [part for part in bucket.parts[table.name] if part.path in paths], bucket.span)
    if "previous" in table.schema:
        rows = rows.with_columns(previous=pl.lit(None))
    # A removal is needed as long as an older layer may hold what it removes.
    bucket.write(table, table.current(rows) if oldest else rows)


def _files(bucket: Bucket) -> list[str]:
    return bucket.read(HEADS, ["file"])["file"].unique().to_list()
