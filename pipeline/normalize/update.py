"""Applies changed records and claims to their nodes, and passes on what follows from that.

Nine nodes in ten are new and will find no other like them. So a new node gets its draft here, while it is at hand,
and Python sees it again only if the comparison gives it an edge.
"""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import partial

import polars as pl
from polars import Binary, col

from mappings.keys import own_id
from mappings.model import Description, Record
from pipeline.normalize import node_rows
from pipeline.normalize.claims import Claims
from pipeline.normalize.drafts import Drafts, imported
from pipeline.normalize.edition_groups import FEWEST_EDITIONS, draft_edition_groups, may_have_groups
from pipeline.normalize.gate import Turnover, TurnoverCounter
from pipeline.normalize.identity import FOUNDED, History, Lineage
from pipeline.normalize.node import Kind, Node, Ruling, Snapshot
from pipeline.normalize.node_rows import HEAD_COLUMNS, claim_rows, is_outranked, nodes_of, record_rows
from pipeline.normalize.phases import NAMES, PHASES, Phase, phase_of
from pipeline.steps import Steps
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.table import Table, added_up, in_pieces
from pipeline.workspace.tables import CLAIMS, EDGES, HEADS, KEYS, MEMBERS, match_key_hash

_READS = *node_rows.TABLES, MEMBERS, EDGES
_RECORD_WORK = 5000
_NODES_AT_ONCE = 3000

_FORMER_KEYS = Table("former-keys", {"id": Binary, "hash": Binary}, scratch=True)
"""For matching every node again, the keys that the rules of the last time gave."""


def take_records(steps: Steps, since: int, *, rematch: bool) -> Turnover:
    """Update the nodes whose records changed after a generation, or with `rematch` all nodes."""
    weight = steps.job.workspace.rows(HEADS, -1 if rematch else since) * _RECORD_WORK
    if rematch:
        steps.run("Listing match keys", _list_keys, KEYS)
        weight += steps.weight(CLAIMS)
    step = partial(_take_records, since, rematch)
    return Turnover.of(steps.run("Taking records", step, _FORMER_KEYS, reads=_READS, weight=weight))


def take_claims(steps: Steps, phase: Phase) -> None:
    steps.run("Taking claims", partial(_take_claims, phase), phase.claims, reads=_READS)


def _list_keys(bucket: Bucket) -> None:
    bucket.write(_FORMER_KEYS, bucket.read(KEYS))


def _take_records(since: int, rematch: bool, bucket: Bucket) -> Counter[str]:
    heads = bucket.read(HEADS, HEAD_COLUMNS, since=-1 if rematch else since)
    claims = bucket.read(CLAIMS) if rematch else bucket.find(CLAIMS, heads["id"])
    former_heads = bucket.as_of(HEADS, since).find(HEADS, heads["id"], HEAD_COLUMNS)
    ids = pl.concat([heads["id"], claims["id"]])
    update = _Update(bucket, _with_a_past(bucket, ids))
    if rematch:
        update.former_keys = dict(bucket.read(_FORMER_KEYS).group_by("id").agg("hash").iter_rows())
    update.apply(*(pl.concat([record_rows(bucket.store, at), claim_rows(claims, at)]) for at in (former_heads, heads)))
    return update.turnover.counts()


def _take_claims(phase: Phase, bucket: Bucket) -> None:
    changes = bucket.read(phase.claims)
    bucket.write(CLAIMS, changes)
    heads = bucket.find(HEADS, changes["id"], HEAD_COLUMNS)
    telling = changes.filter(~is_outranked(heads))
    with_a_past = _with_a_past(bucket, telling["id"])
    # One edition makes no group, and that is all that most new works with a record are told.
    idle = (col("kind") == Kind.EDITION) & (col("count").sum().over("id") < FEWEST_EDITIONS)
    ids = telling.filter(~idle | col("id").is_in(with_a_past.implode()))["id"].unique()

    heads, changes = (rows.filter(col("id").is_in(ids.implode())) for rows in (heads, changes))
    records, old = record_rows(bucket.store, heads), bucket.find(CLAIMS, ids)
    new = added_up(pl.concat([old, changes])) if old.height else changes
    _Update(bucket, with_a_past, phase).apply(*(pl.concat([records, claim_rows(each, heads)]) for each in (old, new)))


def _with_a_past(bucket: Bucket, ids: pl.Series) -> pl.Series:
    return pl.concat([bucket.find(table, ids, ["id"])["id"] for table in (MEMBERS, EDGES)])


@dataclass
class _Consequences:
    """What one phase has to do."""

    key_changes: list[tuple[bytes, bytes, str | None, int]] = field(default_factory=list)
    newcomers: list[tuple[bytes, str, bytes, bytes | None]] = field(default_factory=list)
    dirty: list[tuple[bytes]] = field(default_factory=list)


class _Update:
    def __init__(self, bucket: Bucket, with_a_past: pl.Series, phase: Phase | None = None) -> None:
        """Without a phase, each node goes to that of its type."""
        self._bucket, self._with_a_past, self._phase = bucket, set(with_a_past.to_list()), phase
        self.turnover = TurnoverCounter()
        self.former_keys: dict[bytes, list[bytes]] | None = None

    def apply(self, before: pl.DataFrame, after: pl.DataFrame) -> None:
        for old_rows, new_rows in in_pieces(_NODES_AT_ONCE, before, after):
            self._claims, self._drafts = Claims(), Drafts()
            self._due: dict[str, _Consequences] = defaultdict(_Consequences)
            olds = nodes_of(old_rows)
            for id_, new in nodes_of(new_rows).items():
                self._change(id_, olds.pop(id_, None), new)
            for id_, old in olds.items():
                self._change(id_, old, Node(old.key))
            self._write()

    def _change(self, id_: bytes, old: Node | None, new: Node) -> None:
        old_record = old.record if old else None
        if new.record != old_record:
            self.turnover.add(old_record, new.record)
            if old_record:
                self._claims.add_record(old_record, -1)
            if new.record:
                self._claims.add_record(new.record, 1)

        member = new.member()
        due = self._due[(self._phase or _phase_for(new.record or old_record or member.description or new.ruling)).name]
        if self.former_keys is not None:
            due.key_changes += [(hash_, id_, None, -1) for hash_ in self.former_keys.get(id_, ())]
        elif old:
            old_member = old.member()
            # One more mention of a known author, or a new date stamp on a record, changes no group.
            if (old_member, old.hints, old.ruling, old.tied_to()) == (member, new.hints, new.ruling, new.tied_to()):
                return
            due.key_changes += [(match_key_hash(key), id_, key, -1) for key in old.match_keys(old_member)]
        due.key_changes += [(match_key_hash(key), id_, key, 1) for key in new.match_keys(member)]

        if id_ in self._with_a_past:
            due.dirty.append((id_,))
        elif snapshot := imported([member], ()):
            due.newcomers.append(self._found(id_, new, snapshot))

    def _found(self, id_: bytes, node: Node, snapshot: Snapshot) -> tuple[bytes, str, bytes, bytes | None]:
        bbid, groups, history = own_id(node.key), [], None
        if node.hints and may_have_groups(node) and snapshot.description.type == "Work":
            lineage = Lineage(bbid, self._bucket.generation)
            groups = draft_edition_groups(self._drafts, [node], snapshot.description, lineage, lineage.born)
            history = History(FOUNDED, lineage).pack()
        return id_, bbid, self._drafts.add(id_, bbid, snapshot, groups), history

    def _write(self) -> None:
        self._claims.write(self._bucket)
        self._drafts.write(self._bucket)
        for phase in PHASES:
            due = self._due[phase.name]
            self._bucket.write(phase.key_changes, due.key_changes)
            self._bucket.write(phase.newcomers, due.newcomers)
            self._bucket.write(phase.dirty, due.dirty)


def _phase_for(typed: Record | Description | Ruling | None) -> Phase:
    return phase_of(typed.type) if typed else NAMES
