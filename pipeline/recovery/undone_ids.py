"""Lets the ids that an undone run has published lead to their records' entities, now or when the records return."""

from functools import partial
from itertools import groupby
from operator import itemgetter

from msgspec.structs import replace
from polars import Binary, String, col

from pipeline.normalize.identity import History
from pipeline.tasks.job import Job
from pipeline.tasks.steps import steps_of
from pipeline.workspace import members
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.entities import ended_rows
from pipeline.workspace.manifest import Layer
from pipeline.workspace.members import find_memberships, spelled_out, write_memberships
from pipeline.workspace.rows import tuples
from pipeline.workspace.table import Table
from pipeline.workspace.tables import ENTITIES, MEMBERS

UNDONE_MEMBERS = MEMBERS.called("undone-members")
_BY_ENTITY = Table(
    "undone-groups",
    {"entity": Binary, "id": Binary, "bbid": String, "peers": MEMBERS.schema["peers"], "history": Binary}
    | {"restored": String},
    scratch=True,
    work=1000,
)
"""Each undone membership, with the bbid that its node has again, if it had one before."""
_TRACES = Table("traces", members.SCHEMA, scratch=True)


def keep_undone_ids(job: Job, undone: list[Layer], since: int) -> None:
    """`undone` has the memberships from before the undo, which returns to the generation `since`."""
    manifest = job.workspace.manifest
    manifest.tables[UNDONE_MEMBERS.name] = undone
    with steps_of(job, "keep ids", since) as steps:
        manifest.generation += 1
        weight = steps.weight(UNDONE_MEMBERS, since=since)
        steps.run("Keeping ids", partial(_list, since), UNDONE_MEMBERS, MEMBERS, weight=weight)
        steps.run("Keeping ids", partial(_settle, since), _BY_ENTITY)
        steps.run("Keeping ids", _store, _TRACES)
    del manifest.tables[UNDONE_MEMBERS.name]


def _list(since: int, bucket: Bucket) -> None:
    rows = spelled_out(bucket.since(UNDONE_MEMBERS, since + 1).read(UNDONE_MEMBERS))
    rows = rows.join(find_memberships(bucket, rows["id"]).select("id", restored="bbid"), on="id", how="left")
    bucket.write(_BY_ENTITY, rows.filter(col("bbid").ne_missing(col("restored"))))


def _settle(since: int, bucket: Bucket) -> None:
    """A new id whose nodes were all new stays with them as after a deletion. Any other leads to their old entity."""
    traces, redirects = [], []
    for _, group in groupby(tuples(bucket.read(_BY_ENTITY).sort("entity", "id")), itemgetter(0)):
        rows = [(id_, bbid, peers, History.unpack(packed, bbid), old) for _, id_, bbid, peers, packed, old in group]
        lineage = next((history.lineage for *_, history, _ in rows if history.lineage), None)
        if not lineage or lineage.born <= since:
            continue
        if old := next(filter(None, map(itemgetter(-1), rows)), None):
            redirects.append((lineage.bbid, old))
        else:
            traces += [(*row[:3], False, None, replace(row[3], claims=()).pack()) for row in rows]
    bucket.write(_TRACES, traces)
    bucket.write(ENTITIES, ended_rows(redirects, bucket.generation))


def _store(bucket: Bucket) -> None:
    write_memberships(bucket, bucket.read(_TRACES))
