"""Fills an empty collection work by work.

A work and its editions have mostly the same words. Side by side, they are quicker to index, and make a smaller index.
"""

from collections.abc import Iterator
from functools import partial

import polars as pl

from pipeline.load.collection import Collection
from pipeline.load.id_ranges import spans_for
from pipeline.load.posting import Posting
from pipeline.tasks.job import Job
from pipeline.tasks.steps import steps_of, without_collector
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.entities import CONTENT
from pipeline.workspace.table import Table
from pipeline.workspace.tables import ENTITIES

FEWEST_DOCUMENTS = 50_000
"""Fewer are not worth sorting."""

_BY_WORK = Table("by-work", {**dict.fromkeys(("work", *CONTENT), pl.String), "digest": pl.Int64}, scratch=True)
_LINKS = pl.List(pl.Struct({"type": pl.String, "target": pl.String}))


def post_by_work(job: Job, collection: Collection) -> Iterator[Posting]:
    """Post all live entities, and yield each task's result as it ends."""
    with steps_of(job, resumable=False) as steps:
        steps.run("sort by work", _sort, reads=[ENTITIES], weight=steps.weight(ENTITIES))
        spans = spans_for(job, steps.rows(_BY_WORK))
        postings = job.cluster.map(partial(_post, collection), steps.buckets(spans, _BY_WORK))
        for done, (_, posting) in enumerate(postings, 1):
            yield posting
            # Solr writes out its buffer in one thread. While the last tasks post, the other cores have work too.
            if len(spans) - done == job.cluster.size + 1:
                collection.flush()


def _sort(bucket: Bucket) -> None:
    rows = bucket.read(ENTITIES, [*CONTENT, "digest"]).drop_nulls("body")
    to_works = pl.col("relationships").str.json_decode(_LINKS).list.filter(pl.element().struct["type"] == "work")
    bucket.write(_BY_WORK, rows.with_columns(work=pl.coalesce(to_works.list.first().struct["target"], "bbid")))


def _post(collection: Collection, bucket: Bucket) -> Posting:
    posting = Posting(collection, is_first=True)
    with without_collector():
        posting.post(bucket.read(_BY_WORK).sort("work"))
    return posting
