"""Compaction and vacuum: what keeps a year of nightly runs as quick to read as one load."""

from functools import partial

import polars as pl
from polars import col

from pipeline.tasks import steps as stepping
from pipeline.tasks.job import Job
from pipeline.tasks.steps import Steps, steps_of
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.journal import discard_journal
from pipeline.workspace.manifest import Layer, Manifest
from pipeline.workspace.parsed import COLUMNS, PARSED_FILES, read_parsed, write_parsed
from pipeline.workspace.table import Table
from pipeline.workspace.tables import HEADS, STORED

_MAX_LAYERS = 10
_GROWTH = 4
"""A layer is merged with the later ones once it is less than this many times their size."""

_SMALL_FILE = 1 / 8
"""Of what a task holds."""


def compact(job: Job, *, fully: bool = False) -> None:
    """Merge the small recent layers of tables that have many, or with `fully` all layers of every table."""
    with steps_of(job, "compact", fully) as steps:
        for table in STORED:
            layers = job.workspace.layers(table)
            end = _seen_by_normalize(layers, job.workspace.manifest) if table is HEADS else len(layers)
            if end > (1 if fully else _MAX_LAYERS):
                _merge_layers(steps, table, layers, 0 if fully else _first_to_merge(layers[:end]), end)


def tidy_parsed(job: Job) -> None:
    """Unlist the parsed files in which every record has a newer version, and merge those that are small."""
    manifest = job.workspace.manifest
    with steps_of(job, "tidy") as steps:
        layers = job.workspace.layers(HEADS)
        limit = stepping.BYTES_PER_TASK * _SMALL_FILE
        small = [part for part in manifest.parsed if part.weight < limit]
        # A head that moves is no news to normalize, and so must not lie above one that is.
        if len(small) > 1 and _seen_by_normalize(layers, manifest) == len(layers):
            weight = max(steps.weight(HEADS), sum(part.weight for part in small))
            steps.run("Merging small files", partial(_move_records, limit), HEADS, reads=[PARSED_FILES], weight=weight)
        used = steps.run("Finding records in use", partial(_files_in_use, manifest.normalized), HEADS)
        manifest.parsed = [part for part in manifest.parsed if part.path in used]
    # If nothing was merged, the journal still fits the manifest, and no sweep would take it.
    discard_journal(job.workspace.store)


def _seen_by_normalize(layers: list[Layer], manifest: Manifest) -> int:
    return sum(layer[0].generation <= manifest.normalized for layer in layers)


def _first_to_merge(layers: list[Layer]) -> int:
    """Goes back from the newest layer, so the large ones of a first load wait until the nights add up to them.

    >>> from pipeline.workspace.manifest import Part
    >>> _first_to_merge([[Part("", rows, "", "", 0)] for rows in (9000, 8000, 9000, 30, 10, 12, 11)])
    3
    """
    sizes = [sum(part.rows for part in layer) for layer in layers]
    start = len(sizes) - 2
    while start and sizes[start - 1] < _GROWTH * sum(sizes[start:]):
        start -= 1
    return start


def _merge_layers(steps: Steps, table: Table, layers: list[Layer], start: int, end: int) -> None:
    """The step sees only the layers that it merges, and its own takes their place."""
    earlier, later = layers[:start], layers[end:]
    layers[:] = layers[start:end]
    steps.run(f"Compacting {table.name}", partial(_merge, table, not earlier), table)
    layers[:] = [*earlier, *layers[end - start :], *later]


def _merge(table: Table, oldest: bool, bucket: Bucket) -> None:
    rows = table.versions(bucket.store, bucket.parts[table.name], bucket.span)
    if "previous" in table.schema:
        rows = rows.with_columns(previous=pl.lit(None))
    # A removal is needed as long as an older layer may hold what it removes.
    bucket.write(table, table.current(rows) if oldest else rows)


def _move_records(limit: float, bucket: Bucket) -> None:
    small = [part.path for part in bucket.parts[PARSED_FILES.name] if part.weight < limit]
    # A head keeps the highest version that its key has had, which its row need not have.
    heads = bucket.read(HEADS).filter(col("file").is_in(small)).rename({"version": "highest"})
    versions = read_parsed(bucket.store, heads, [name for name in COLUMNS if name not in heads.columns])
    bucket.write(HEADS, write_parsed(bucket, versions).with_columns(version="highest"))


def _files_in_use(normalized: int, bucket: Bucket) -> dict[str, int]:
    views = bucket, bucket.as_of(HEADS, normalized)
    return {path: 1 for view in views for path in view.read(HEADS, ["file"])["file"].unique()}
