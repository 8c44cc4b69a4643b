"""Publishes entities that were worked out apart from the published ones, as a change to those."""

from collections import Counter
from collections.abc import Callable
from functools import partial

import polars as pl
from polars import col

from pipeline.normalize.assemble import COMPARED, differs, store_entities
from pipeline.normalize.items import store_items
from pipeline.tasks.job import Job
from pipeline.tasks.steps import Steps, steps_of
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.manifest import Layer
from pipeline.workspace.summary import EntityCounts
from pipeline.workspace.table import Table
from pipeline.workspace.tables import ENTITIES, PUBLISHED

TOUCHED = Table("touched", {"id": pl.Binary, "bbid": pl.String}, scratch=True, work=4000)
"""Entities to write again, also if they are the same."""

_WORKED_OUT = ENTITIES.called("worked-out-entities")


def published_layers(job: Job) -> dict[str, list[Layer]]:
    return {table.name: [*job.workspace.layers(table)] for table in PUBLISHED}


def republish(
    job: Job, published: dict[str, list[Layer]], since: int, touch: Callable[[Steps], None] = lambda steps: None
) -> None:
    """Put the `published` layers back, under one with the differences. Up to the generation `since`, both agree.

    So every id that was ever published keeps its row, and Solr and `changes` see an ordinary change.
    `touch` may run steps that fill TOUCHED.
    """
    manifest, earlier = job.workspace.manifest, len(published[ENTITIES.name])
    manifest.tables |= {_WORKED_OUT.name: job.workspace.layers(ENTITIES), **published}
    with steps_of(job, "republish", since) as steps:
        touch(steps)
        weight = 2 * steps.weight(ENTITIES, _WORKED_OUT, since=since) + steps.weight(TOUCHED)
        found = steps.run("Comparing entities", partial(_compare, since), ENTITIES, _WORKED_OUT, TOUCHED, weight=weight)
        store_items(steps)
    del manifest.tables[_WORKED_OUT.name]
    job.run.summary.entities = EntityCounts(manifest.total, found["created"], found["updated"], found["deleted"])
    job.run.changes = [part.path for layer in job.workspace.layers(ENTITIES)[earlier:] for part in layer]


def _compare(since: int, bucket: Bucket) -> Counter[str]:
    tables, touched = (_WORKED_OUT, ENTITIES), bucket.read(TOUCHED)["bbid"]
    bbids = pl.concat([touched, *(bucket.read(table, ["bbid"], since)["bbid"] for table in tables)])
    new, old = (bucket.find(table, bbids, COMPARED).with_columns(listed=True) for table in tables)
    rows = new.join(old, on="bbid", how="full", coalesce=True, suffix="_old")
    ended_before = col("listed").is_null() & col("body_old").is_null()
    is_touched = col("bbid").is_in(touched.implode()) & col("body").is_not_null()
    return store_entities(bucket, rows.filter((differs() | col("listed_old").is_null() | is_touched) & ~ended_before))
