"""Applies changed records and claims to their nodes, and passes on what follows from that.

Nine nodes in ten are new and will find no other like them. So a new node gets its draft here, while it is at hand,
and Python sees it again only if the comparison gives it an edge.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice

import polars as pl
from msgspec import Struct
from polars import Binary, Int64, String, col

from mappings.keys import own_id
from mappings.model import EntityType
from pipeline.entity import Status
from pipeline.matching.evidence import Member
from pipeline.matching.shared_works import name_form
from pipeline.normalize import node_rows
from pipeline.normalize.bare_credits import BareCredits
from pipeline.normalize.bound_with import host_claims
from pipeline.normalize.claims import Claims
from pipeline.normalize.drafts import Drafts, imported_alone
from pipeline.normalize.edition_groups import FEWEST_EDITIONS, draft_edition_groups, may_have_groups
from pipeline.normalize.gate import Turnover, TurnoverCounter
from pipeline.normalize.identity import FOUNDED, History, Lineage
from pipeline.normalize.node import Kind, Node
from pipeline.normalize.node_rows import HEAD_COLUMNS, claim_rows, each_node, is_outranked, record_rows
from pipeline.normalize.phases import NAMES, PHASES, Phase, earlier
from pipeline.normalize.succession import claim_successors
from pipeline.normalize.writings import NAME_CHANGES, Writings
from pipeline.tasks.steps import Steps
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.rows import Rows, in_pieces
from pipeline.workspace.table import Table, added_up
from pipeline.workspace.tables import (
    AUTHOR_NAMES,
    BARE_CREDITS,
    CLAIMS,
    EDGES,
    HEADS,
    KEYS,
    MEMBERS,
    WRITINGS,
    match_key_hash,
)

_READS = *node_rows.TABLES, MEMBERS, EDGES
_RECORD_WORK = 5000
_NODES_A_WRITE, _NODES_A_BATCH = 6000, 64

_FORMER_KEYS = Table("former-keys", {"id": Binary, "hash": Binary, "count": Int64}, scratch=True)
"""For matching every node again, the keys that the rules of the last time gave."""


class _Change(Struct, gc=False):
    """A node before and after this step."""

    id: bytes
    old: Node | None
    new: Node
    was: Member | None
    """The old node's."""
    member: Member
    """The new node's."""
    type: EntityType
    """The node's, as far as is needed to choose its phase."""

    def has_record(self) -> bool:
        return bool(self.new.record or (self.old and self.old.record))

    def matters(self) -> bool:
        """Whether the change can alter a group. One more mention of a known author, or a new date stamp, cannot."""
        old, new = self.old, self.new
        if not old or old.hints != new.hints or old.ruling != new.ruling:
            return True
        return old.tied_to() != new.tied_to() or self.was != self.member


def take_records(steps: Steps, since: int, *, rematch: bool) -> Turnover:
    """Update the nodes whose records changed after a generation, or with `rematch` all nodes."""
    weight = steps.job.workspace.rows(HEADS, -1 if rematch else since) * _RECORD_WORK
    if rematch:
        steps.run("Listing match keys", _list_keys, KEYS)
        for table in WRITINGS, AUTHOR_NAMES, BARE_CREDITS:
            steps.job.workspace.manifest.tables.pop(table.name, None)
        weight += steps.weight(CLAIMS)
    step = partial(_take_records, since, rematch)
    return Turnover.of(steps.run("Taking records", step, _FORMER_KEYS, reads=_READS, weight=weight))


def take_claims(steps: Steps, phase: Phase) -> None:
    """Store the claims that wait for a phase, and update the nodes that they change."""
    steps.run("Taking claims", partial(_take_claims, phase), phase.claims, reads=_READS)


def _list_keys(bucket: Bucket) -> None:
    bucket.write(_FORMER_KEYS, bucket.read(KEYS))


def _take_records(since: int, rematch: bool, bucket: Bucket) -> Counter[str]:
    columns = ["hash", *HEAD_COLUMNS]
    heads = bucket.read(HEADS, columns, since=-1 if rematch else since)
    claims = bucket.read(CLAIMS) if rematch else bucket.find(CLAIMS, heads["id"])
    former_heads = bucket.as_of(HEADS, since).find(HEADS, heads["id"], columns)
    ids = pl.concat([heads["id"], claims["id"]])
    update = _Update(bucket, _seen_before(bucket, ids))
    update.remapped = set(heads.join(former_heads, on=["id", "hash"], how="semi")["id"].to_list())
    update.absent = set(heads.filter("absent", ~col("gone"))["id"].to_list())
    if rematch:
        former = bucket.read(_FORMER_KEYS).group_by("id").agg("hash", "count")
        update.former_keys = {id_: zip(hashes, counts, strict=True) for id_, hashes, counts in former.iter_rows()}
    update.apply(*(pl.concat([record_rows(bucket.store, at), claim_rows(claims, at)]) for at in (former_heads, heads)))
    return update.turnover.counts()


def _take_claims(phase: Phase, bucket: Bucket) -> None:
    changes = bucket.read(phase.claims)
    bucket.write(CLAIMS, changes)
    heads = bucket.find(HEADS, changes["id"], ["type", *HEAD_COLUMNS])
    bucket.write(phase.dirty, heads.filter(col("type") == "Edition"))
    relevant = changes.filter(~is_outranked(heads))
    seen_before = _seen_before(bucket, relevant["id"])
    # One edition makes no group, and most new works with a record get no other claim.
    idle = (col("kind") == Kind.EDITION) & (col("count").sum().over("id") < FEWEST_EDITIONS)
    ids = relevant.filter(~idle | col("id").is_in(seen_before.implode()))["id"].unique()

    heads, changes = (rows.filter(col("id").is_in(ids.implode())) for rows in (heads, changes))
    records, old = record_rows(bucket.store, heads), bucket.find(CLAIMS, ids)
    new = added_up(pl.concat([old, changes])) if old.height else changes
    _Update(bucket, seen_before, phase).apply(*(pl.concat([records, claim_rows(each, heads)]) for each in (old, new)))


def _seen_before(bucket: Bucket, ids: pl.Series) -> pl.Series:
    """The nodes that have been in an entity, or have an edge."""
    return pl.concat([bucket.find(table, ids, ["id"])["id"] for table in (MEMBERS, EDGES)])


class _Update:
    """Takes nodes through each part of the work in small batches, which keeps both code and data in the cache."""

    def __init__(self, bucket: Bucket, seen_before: pl.Series, phase: Phase | None = None) -> None:
        """Without a phase, each node is queued for that of its type."""
        self._bucket, self._seen_before, self._phase = bucket, set(seen_before.to_list()), phase
        self.turnover = TurnoverCounter()
        self.former_keys: dict[bytes, Iterable[tuple[bytes, int]]] | None = None
        self.remapped: set[bytes] = set()
        """The records whose bytes are those from before."""
        self.absent: set[bytes] = set()
        """The records that a snapshot lacks."""

    def apply(self, before: pl.DataFrame, after: pl.DataFrame) -> None:
        """Compare nodes' rows from before and after, and write the claims, keys and drafts that follow."""
        for old_rows, new_rows in in_pieces(_NODES_A_WRITE, before, after):
            self._claims, self._drafts, self._writings = Claims(), Drafts(), Writings()
            self._names, self._bare_credits = Rows(NAME_CHANGES.schema), BareCredits()
            self._keys = Rows({"type": String, "hash": Binary, "id": Binary, "key": String, "count": Int64})
            self._queue = Rows({"type": String, **NAMES.singletons.schema})
            changes = _changes(dict(each_node(old_rows)), each_node(new_rows))
            while batch := list(islice(changes, _NODES_A_BATCH)):
                self._send_claims(list(filter(_Change.has_record, batch)))
                changed = [change for change in batch if self.former_keys is not None or change.matters()]
                self._note_keys(changed)
                self._draft_or_queue(changed)
            self._write()

    def _send_claims(self, changes: list[_Change]) -> None:
        """Exchange the claims and writings of the records that differ, and count them for the gate."""
        records = [(change.old.record if change.old else None, change.new.record) for change in changes]
        pairs = [(old, new) for old, new in records if old != new]
        self._claims.add_records([old for old, _ in pairs if old], -1)
        self._claims.add_records([new for _, new in pairs if new], 1)
        for old, new in pairs if self.former_keys is None else [(None, new) for _, new in records]:
            for record, count in (old, -1), (new, 1):
                if record and record.description:
                    self._writings.add(record.key, record.description, count)
                    self._bare_credits.add(record.key, record.description, record.description.year, count)
        for change, (old, new) in zip(changes, records, strict=True):
            for node, count in (change.old, -1), (change.new, 1):
                for claim in host_claims(node):
                    self._claims.add(*claim, count)
            if old != new:
                self.turnover.add(old, new, is_absent=change.id in self.absent, is_remapped=change.id in self.remapped)
            if old and new and old != new:
                claim_successors(self._claims, old, new, same_bytes=change.id in self.remapped)

    def _note_keys(self, changes: list[_Change]) -> None:
        """Take each node's old match keys back, and give it its new ones."""
        rows = self._keys.values
        for change in changes:
            id_, old, was, type_ = change.id, change.old, change.was, change.type
            if self.former_keys is not None:
                for hash_, count in self.former_keys.get(id_, ()):
                    rows += type_, hash_, id_, None, -count
            elif old and was:
                # A node that changes its type must lose its old edges before the phase of its old type follows them.
                soonest = earlier(type_, was.description.type) if was.description else type_
                for key in old.match_keys(was):
                    rows += soonest, match_key_hash(key), id_, key, -1
            for key in change.new.match_keys(change.member):
                rows += type_, match_key_hash(key), id_, key, 1
            name = name_form(change.member.facts) if type_ == "Author" and change.member.description else None
            if name or (was and was.description and was.description.type == "Author"):
                self._names.values += id_, name

    def _draft_or_queue(self, changes: list[_Change]) -> None:
        """Draft each new node at once. Queue the others for regrouping: those seen before, and tentative ones."""
        for change in changes:
            id_, node = change.id, change.new
            facts = change.member.description
            if id_ in self._seen_before or (facts and facts.tentative):
                self._queue.values += change.type, id_, None, None, None
            elif snapshot := imported_alone(change.member):
                bbid, groups, history = own_id(node.key), [], None
                if snapshot.description.type == "Work" and may_have_groups(node):
                    lineage = Lineage(bbid, self._bucket.generation)
                    groups = draft_edition_groups(self._drafts, [node], snapshot.description, lineage, lineage.born)
                    history = History(FOUNDED, lineage).pack()
                status: Status = "accepted" if node.bbid else "pending"
                label = self._drafts.add(id_, bbid, snapshot, groups, status, members=[change.member])
                # Hardly any edition is linked to. One that is will be regrouped, and gets its label then.
                unlinked = snapshot.description.type == "Edition" and node.record
                self._queue.values += change.type, id_, bbid, None if unlinked else label, history

    def _write(self) -> None:
        self._claims.write(self._bucket)
        self._drafts.write(self._bucket)
        self._writings.write(self._bucket)
        self._bare_credits.write(self._bucket)
        self._bucket.write(NAME_CHANGES, self._names.frame())
        all_keys, all_queued = self._keys.frame(), self._queue.frame()
        for phase in [self._phase] if self._phase else PHASES:
            keys, queued = (rows if self._phase else phase.own(rows) for rows in (all_keys, all_queued))
            self._bucket.write(phase.key_changes, keys)
            self._bucket.write(phase.singletons, queued.drop_nulls("bbid"))
            self._bucket.write(phase.dirty, queued.filter(col("bbid").is_null()))


def _changes(olds: dict[bytes, Node], news: Iterable[tuple[bytes, Node]]) -> Iterator[_Change]:
    for id_, new in news:
        old, member = olds.pop(id_, None), new.member()
        typed = new.record or (old and old.record) or member.description or new.ruling
        yield _Change(id_, old, new, old.member() if old else None, member, typed.type if typed else "Author")
    for id_, old in olds.items():
        type_ = old.record.type if old.record else "Author"
        yield _Change(id_, old, Node(old.key), old.member(), Member(old.key, None), type_)
