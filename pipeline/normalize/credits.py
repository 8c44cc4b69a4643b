"""Keeps each work informed of its authors' entities, by which works are compared."""

import polars as pl
from polars import Binary, col

from pipeline.normalize.claims import CREDIT_CHANGES
from pipeline.normalize.drafts import NOBODY
from pipeline.normalize.node import Kind
from pipeline.normalize.phases import WORKS
from pipeline.tasks.steps import Steps
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.members import find_memberships
from pipeline.workspace.table import Table
from pipeline.workspace.tables import CREDITS, MEMBERS

REGROUPED = Table("regrouped", {"id": Binary}, scratch=True, work=500)
"""Nodes that went to another entity."""


def credit_works(steps: Steps) -> None:
    """Update CREDITS, and send a CREATOR claim to each work whose author's node has gone to another entity."""
    steps.run("Crediting works", _credit_works, CREDIT_CHANGES, REGROUPED, reads=[CREDITS, MEMBERS])


def _credit_works(bucket: Bucket) -> None:
    changes, pair = bucket.read(CREDIT_CHANGES), ["id", "work"]
    stored = bucket.find(CREDITS, pl.concat([changes["id"], bucket.read(REGROUPED)["id"]]))
    counts = pl.concat([changes, stored.select(changes.columns)]).group_by(pair).agg(pl.sum("count"))
    is_nobody = col("label").eq_missing(NOBODY)
    moved = find_memberships(bucket, counts["id"], ["label"]).filter(is_nobody | (col("entity") != col("id")))
    moved = moved.select("id", bbid=pl.when(is_nobody).then(pl.lit("")).otherwise("bbid"))
    rows = counts.join(stored, on=pair, how="left", suffix="_old").join(moved, on="id", how="left")
    live = col("count") != 0
    rows = rows.with_columns(entity_old="entity", entity=pl.when(live).then("bbid"), live=live)
    news = col("entity").ne_missing(col("entity_old"))
    bucket.write(CREDITS, rows.filter(news | (col("count") != col("count_old").fill_null(0))))
    for bbid, count in ("entity_old", -1), ("entity", 1):
        body = pl.concat_str(col("id").bin.encode("hex"), bbid, separator="=")
        claims = rows.filter(news, col(bbid).is_not_null())
        bucket.write(
            WORKS.claims, claims.select(id="work", key=pl.lit(""), kind=Kind.CREATOR.value, body=body, count=count)
        )
