"""Finds the entities whose list of records an undo changes, so that an export of changes has them.

The undone heads are dropped whole, and an entity need not change with them, as when a record only had a new date.
"""

from functools import partial

import polars as pl

from pipeline.recovery.republish import TOUCHED
from pipeline.recovery.undone_ids import UNDONE_MEMBERS
from pipeline.tasks.steps import Steps
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.manifest import Layer
from pipeline.workspace.members import spelled_out
from pipeline.workspace.tables import HEADS, IS_LIVE, MEMBERS

UNDONE_HEADS = HEADS.called("undone-heads")


def touch_entities(heads: list[Layer], members: list[Layer], since: int, steps: Steps) -> None:
    """`heads` and `members` are from before the undo, which has returned to the generation `since`."""
    tables = steps.job.workspace.manifest.tables
    tables |= {UNDONE_HEADS.name: heads, UNDONE_MEMBERS.name: members}
    weight = steps.weight(UNDONE_HEADS, since=since)
    steps.run("Comparing records", partial(_touch, since), UNDONE_HEADS, HEADS, UNDONE_MEMBERS, MEMBERS, weight=weight)
    del tables[UNDONE_HEADS.name], tables[UNDONE_MEMBERS.name]


def _touch(since: int, bucket: Bucket) -> None:
    undone = bucket.read(UNDONE_HEADS, since=since)
    listed = pl.concat(
        rows.filter(IS_LIVE).select("id", "modified") for rows in (undone, bucket.find(HEADS, undone["id"]))
    )
    ids = listed.filter(listed.is_unique())["id"].unique()
    for table in UNDONE_MEMBERS, MEMBERS:
        found = spelled_out(bucket.find(table, ids, ["entity", "remainder"]))
        bucket.write(TOUCHED, found.select("bbid", id="entity").drop_nulls())
