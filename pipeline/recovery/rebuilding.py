"""Works all entities and their index out anew from the records, the decisions and the ids that history has fixed."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

import polars as pl
from msgspec.structs import replace
from polars import Binary

from pipeline.decisions.backlog import MARK, unpublished
from pipeline.errors import DamagedFileError
from pipeline.normalize.gate import Turnover, check_gate, record_counts
from pipeline.normalize.identity import History, Lineage
from pipeline.normalize.items import list_items_anew
from pipeline.recovery.lost_records import give_up, lost_records
from pipeline.recovery.republish import published_layers, republish
from pipeline.tasks.job import Job
from pipeline.tasks.steps import copy_rows, steps_of
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.entities import ended_rows
from pipeline.workspace.ids import short_id
from pipeline.workspace.members import spelled_out, write_memberships
from pipeline.workspace.rows import tuples
from pipeline.workspace.summary import EntityCounts
from pipeline.workspace.table import Table
from pipeline.workspace.tables import ANCHORS, DERIVED, ENTITIES, IDS, MEMBERS

_OLD_MEMBERS, _OLD_IDS = MEMBERS.called("old-members"), IDS.called("old-ids")
_ENDED = Table("ended", ENTITIES.schema, scratch=True)
_ENDED_ANCHORS = Table("ended-anchors", ANCHORS.schema, scratch=True)
_MEMBERSHIP_WORK = 1500


@contextmanager
def rebuilt(job: Job, *, force: bool) -> Iterator[None]:
    """Within it, no entity is made yet and no damaged file is listed. It is to be normalized."""
    manifest = job.workspace.manifest
    unpublished(job.settings, manifest)  # The decisions must be at hand.
    if (lost := lost_records(job)).records:
        raise DamagedFileError(lost.advice())
    give_up(job, also_live=False)
    before, damaged = manifest.copy(), set(manifest.damaged)
    trusts_ids = any(part.path in damaged for part in job.workspace.parts(MEMBERS))
    manifest.parsed = [part for part in manifest.parsed if part.path not in damaged]
    for layers in manifest.tables.values():
        layers[:] = filter(None, ([part for part in layer if part.path not in damaged] for layer in layers))
    published = published_layers(job)
    manifest.tables.pop(ENTITIES.name, None)
    _keep_ids_alone(job, trusts_ids)
    manifest.normalized, manifest.decisions, manifest.checksum = -1, 0, 0
    manifest.entities, manifest.fill, manifest.damaged, manifest.undo = {}, {}, [], []
    manifest.marks.pop(MARK, None)
    yield
    if not force:  # Records that were waiting for normalize have come in with the rest.
        check_gate(
            Turnover(deleted=record_counts(before.fill) - record_counts(manifest.fill)), before.fill, job.settings
        )
    republish(job, published, since=-1)
    with steps_of(job, "list items") as steps:  # A lost row no longer tells which libraries its entity has left.
        list_items_anew(steps)
    if (manifest.entities, manifest.checksum) == (before.entities, before.checksum):
        job.run.summary.entities, job.run.changes = EntityCounts(manifest.total), []


def _keep_ids_alone(job: Job, trusts_ids: bool) -> None:
    tables = job.workspace.manifest.tables
    for table in DERIVED:
        tables.pop(table.name, None)
    tables[_OLD_MEMBERS.name], ids = tables.pop(MEMBERS.name, []), tables.pop(IDS.name, [])
    tables[_OLD_IDS.name] = ids if trusts_ids else []
    with steps_of(job, "afresh") as steps:
        weight = steps.rows(_OLD_MEMBERS, _OLD_IDS) * _MEMBERSHIP_WORK
        steps.run("Keeping ids", _keep_ids, _OLD_MEMBERS, _OLD_IDS, weight=weight)
        for scratch, table in (_ENDED, ENTITIES), (_ENDED_ANCHORS, ANCHORS):
            steps.run("Keeping ids", partial(copy_rows, scratch, table), scratch)
    del tables[_OLD_MEMBERS.name], tables[_OLD_IDS.name]


def _keep_ids(bucket: Bucket) -> None:
    """Every id starts as one that has ended, and those that normalize drafts come back to life."""
    rows = pl.concat([bucket.read(_OLD_MEMBERS).drop("label"), bucket.read(_OLD_IDS)]).unique("id", keep="last")
    rows, histories, ended = spelled_out(rows), [], list[tuple[str, str | None]]()
    for bbid, packed in tuples(rows.select("bbid", "history")):
        history = History.unpack(packed, bbid)
        histories.append(replace(history, claims=()).pack())
        ended += _ids_of(history.lineage) if history.lineage else ()
    write_memberships(bucket, rows.with_columns(history=pl.Series(histories, dtype=Binary), label=None))
    bucket.write(_ENDED, ended_rows(ended, 0))
    bucket.write(_ENDED_ANCHORS, [(short_id(bbid), b"") for bbid, _ in ended])


def _ids_of(lineage: Lineage) -> Iterator[tuple[str, str | None]]:
    """Each with the id that it leads to."""
    yield lineage.bbid, None
    yield from ((former, lineage.bbid) for former in lineage.former)
    for group in lineage.edition_groups.values():
        yield from _ids_of(group)
