"""Publishes entities that were worked out apart from the published ones, as a change to those."""

from collections import Counter
from functools import partial

import polars as pl
from polars import col

from pipeline.normalize.assemble import COMPARED, differs, store_entities
from pipeline.normalize.items import store_items
from pipeline.tasks.job import Job
from pipeline.tasks.steps import steps_of
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.manifest import Layer
from pipeline.workspace.summary import EntityCounts
from pipeline.workspace.tables import ENTITIES, PUBLISHED

_WORKED_OUT = ENTITIES.called("worked-out-entities")


def published_layers(job: Job) -> dict[str, list[Layer]]:
    return {table.name: [*job.workspace.layers(table)] for table in PUBLISHED}


def republish(job: Job, published: dict[str, list[Layer]], since: int) -> None:
    """Put the `published` layers back, under one with the differences. Up to the generation `since`, both agree.

    So every id that was ever published keeps its row, and Solr and `changes` see an ordinary change.
    """
    manifest, earlier = job.workspace.manifest, len(published[ENTITIES.name])
    manifest.tables |= {_WORKED_OUT.name: job.workspace.layers(ENTITIES), **published}
    with steps_of(job, "republish", since) as steps:
        weight = steps.weight(ENTITIES, _WORKED_OUT, since=since)
        found = steps.run("Comparing entities", partial(_compare, since), ENTITIES, _WORKED_OUT, weight=2 * weight)
        store_items(steps)
    del manifest.tables[_WORKED_OUT.name]
    job.run.summary.entities = EntityCounts(manifest.total, found["created"], found["updated"], found["deleted"])
    job.run.changes = [part.path for layer in job.workspace.layers(ENTITIES)[earlier:] for part in layer]


def _compare(since: int, bucket: Bucket) -> Counter[str]:
    tables = _WORKED_OUT, ENTITIES
    bbids = pl.concat([bucket.read(table, ["bbid"], since)["bbid"] for table in tables])
    new, old = (bucket.find(table, bbids, COMPARED).with_columns(listed=True) for table in tables)
    rows = new.join(old, on="bbid", how="full", coalesce=True, suffix="_old")
    ended_before = col("listed").is_null() & col("body_old").is_null()
    return store_entities(bucket, rows.filter((differs() | col("listed_old").is_null()) & ~ended_before))
