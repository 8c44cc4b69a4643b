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
from pipeline.workspace.table import Table
from pipeline.workspace.tables import ENTITIES

FEWEST_DOCUMENTS = 50_000
"""Fewer are not worth sorting."""

_BY_WORK = Table("by-work", {"work": pl.String, "body": pl.String, "digest": pl.Int64}, scratch=True, texts=("body",))
# Only the order depends on it, which is not worth decoding each entity twice.
_WORK_IN_BODY = r'\{"type":"work","target":"([0-9a-f]{8}-[0-9a-f-]{27})"'


def post_by_work(job: Job, collection: Collection) -> Iterator[Posting]:
    """Post all live entities, and tell of each task as it ends."""
    with steps_of(job, resumable=False) as steps:
        steps.run("sort by work", _sort, reads=[ENTITIES], weight=steps.weight(ENTITIES))
        buckets = steps.buckets(spans_for(job, steps.rows(_BY_WORK)), _BY_WORK)
        for _, posting in job.cluster.map(partial(_post, collection), buckets):
            yield posting


def _sort(bucket: Bucket) -> None:
    rows = bucket.read(ENTITIES, ["live", "body", "digest"]).filter("live")
    bucket.write(_BY_WORK, rows.with_columns(work=pl.col("body").str.extract(_WORK_IN_BODY).fill_null(pl.col("bbid"))))


def _post(collection: Collection, bucket: Bucket) -> Posting:
    posting = Posting(collection, is_first=True)
    with without_collector():
        posting.post(bucket.read(_BY_WORK).sort("work"))
    return posting
