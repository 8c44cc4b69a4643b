"""Memberships: rows of MEMBERS with their bbid spelled out.

Most nodes found an entity of their own, so the table stores only what the bbid adds to the node's id.
"""

from collections.abc import Sequence

import polars as pl
from polars import col

from pipeline.workspace.bucket import Bucket
from pipeline.workspace.ids import remainders, short_ids, uuids
from pipeline.workspace.table import Keys
from pipeline.workspace.tables import ANCHORS, IDS, MEMBERS

SCHEMA = {"id": pl.Binary, "bbid": pl.String} | {n: MEMBERS.schema[n] for n in ("peers", "active", "label", "history")}


def find_memberships(bucket: Bucket, ids: Keys, columns: Sequence[str] = ()) -> pl.DataFrame:
    """The `id`, the `bbid` and its short id as `entity`, and these columns."""
    return spelled_out(bucket.find(MEMBERS, ids, ["entity", "remainder", *columns])).select(
        "id", "entity", *columns, "bbid"
    )


def spelled_out(rows: pl.DataFrame) -> pl.DataFrame:
    return rows.with_columns(entity=pl.coalesce("entity", "id")).with_columns(
        bbid=uuids(col("entity"), col("remainder"))
    )


def write_memberships(bucket: Bucket, rows: pl.DataFrame, *, founders: bool = False) -> None:
    """`founders` are new nodes that stay alone."""
    rows = rows.with_columns(entity=short_ids(col("bbid")), remainder=remainders(col("bbid")))
    rows = rows.with_columns(entity=pl.when(col("entity") != col("id")).then("entity"))
    for table in [MEMBERS] if founders else [MEMBERS, IDS]:
        bucket.write(table, rows)


def find_anchors(bucket: Bucket, entities: pl.Series) -> pl.DataFrame:
    """The `anchor` for each entity's `id`. It is empty for an id that has ended."""
    rows = entities.unique().to_frame("id").join(bucket.find(ANCHORS, entities), on="id", how="left")
    return rows.with_columns(anchor=pl.coalesce("anchor", "id"))
