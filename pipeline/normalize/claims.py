"""Claims carry what one node says of another to that node's bucket.

They are counted, and a change takes its old claims back, so an author of a million books is one row and a number.
"""

from collections import defaultdict
from enum import IntEnum
from functools import cache
from typing import NamedTuple

from polars import Binary, Int8, Int64, String

from mappings.keys import own_id
from mappings.model import Description, EntityType, Record
from pipeline.normalize.node import (
    GROUP_RULING,
    HELD,
    PIN,
    SAME,
    Ruling,
    creator_keys,
    decode_description,
    pack,
    to_json,
)
from pipeline.steps import Bucket
from pipeline.workspace.table import Table

_SCHEMA = {"id": String, "key": String, "kind": Int8, "body": Binary, "count": Int64}
EDITIONS, NAMES, WORKS = PHASES = tuple(Table(f"claims-{n}", _SCHEMA, scratch=True) for n in range(3))
"""Grouped in this order, because editions give evidence on authors, and authors on works."""
_PHASE_OF = {"Edition": EDITIONS, "Work": WORKS}

CREDIT_CHANGES = Table("credit-changes", {"id": String, "work": String, "count": Int64}, scratch=True)


class Kind(IntEnum):
    RECORD = 1
    RULING = 2
    MENTION = 3
    HINT = 4
    CREATOR = 5
    REMATCH = 6


class Claim(NamedTuple):
    type: EntityType
    """Chooses the phase. A wrong guess costs a round, not the result."""
    key: str
    kind: Kind
    body: bytes


class Claims:
    """Adds up the claims of one task."""

    def __init__(self) -> None:
        self.counts: dict[tuple[EntityType, str, Kind, bytes], int] = defaultdict(int)
        self._credits: dict[tuple[str, str], int] = defaultdict(int)

    def add(self, type_: EntityType, key: str, kind: Kind, body: bytes, count: int = 1) -> None:
        self.counts[type_, key, kind, body] += count
        if kind == Kind.MENTION:
            # A discard takes a mention back, and a restore renews it. Its credits go and come with it.
            for author in creator_keys(decode_description(body)):
                self._credits[author, key] += count

    def hint(self, type_: EntityType, key: str, text: str, count: int) -> None:
        self.add(type_, key, Kind.HINT, text.encode(), count)

    def add_record(self, record: Record, count: int) -> None:
        """What a record says of others. A count of -1 takes it back."""
        if record.description:
            self._add_description(record.key, record.description, count)
        elif record.redirect:
            self.hint(record.type, record.redirect, SAME + record.key, count)

    def add_ruling(self, key: str, ruling: Ruling, count: int) -> None:
        if ruling.language:
            self.hint("Work", ruling.anchors[0], GROUP_RULING + to_json(ruling), count)
        elif ruling.action == "split":
            for side, keys in enumerate((ruling.anchors, ruling.others)):
                for pinned in keys:
                    self.hint(ruling.type, pinned, f"{PIN}{key}={side}", count)
        else:
            for anchor in ruling.anchors:
                self.hint(ruling.type, anchor, SAME + key, count)
            if ruling.snapshot:
                self._hold_targets(ruling.snapshot.description, count)

    def add_mentions(self, description: Description, count: int) -> None:
        for link in description.links:
            target = link.target
            self.counts[target.type, link.key, Kind.MENTION, pack(target)] += count
            if target.links:
                self._add_description(link.key, target, count)

    def write(self, bucket: Bucket) -> None:
        rows, id_of = defaultdict(list), cache(own_id)
        for (type_, key, kind, body), count in self.counts.items():
            if count:
                rows[_PHASE_OF.get(type_, NAMES)].append((id_of(key), key, int(kind), body, count))
        for phase, claims in rows.items():
            bucket.write(phase, claims)
        bucket.write(CREDIT_CHANGES, [(id_of(a), id_of(work), n) for (a, work), n in self._credits.items() if n])

    def _hold_targets(self, description: Description, count: int) -> None:
        """Keep alive whatever an accepted entity links to, without a vote on its wording."""
        for link in description.links:
            self.hint(link.target.type, link.key, HELD + to_json(link.target), count)
            self._hold_targets(link.target, count)
            for author in creator_keys(link.target):
                self._credits[author, link.key] += count

    def _add_description(self, key: str, description: Description, count: int) -> None:
        self.add_mentions(description, count)
        for author in creator_keys(description):
            self._credits[author, key] += count
