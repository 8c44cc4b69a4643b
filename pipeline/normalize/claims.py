"""Claims carry what one node says of another to that node's bucket.

They are counted, and a change takes its old claims back, so an author of a million books is one row and a number.
"""

from collections import defaultdict
from enum import IntEnum
from typing import NamedTuple

import msgspec
from polars import Int8, Int64, String

from mappings.keys import own_id
from mappings.model import Description, EntityType, Record
from pipeline.normalize.node import GROUP_RULING, HELD, PIN, SAME, Ruling, creator_keys, to_json
from pipeline.steps import Bucket
from pipeline.workspace.table import Table

_SCHEMA = {"id": String, "key": String, "kind": Int8, "body": String, "count": Int64}
EDITIONS, NAMES, WORKS = PHASES = tuple(Table(f"claims-{n}", _SCHEMA, scratch=True) for n in range(3))
"""Grouped in this order, because editions give evidence on authors, and authors on works."""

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
    body: str


class Claims:
    """Adds up the claims of one task."""

    def __init__(self) -> None:
        self.counts: dict[tuple[EntityType, str, Kind, str], int] = defaultdict(int)
        self._credits: dict[tuple[str, str], int] = defaultdict(int)

    def add(self, type_: EntityType, key: str, kind: Kind, body: str, count: int = 1) -> None:
        self.counts[type_, key, kind, body] += count
        if kind == Kind.MENTION:
            # A discard takes a mention back, and a restore renews it. Its credits go and come with it.
            for author in creator_keys(msgspec.json.decode(body, type=Description)):
                self._credits[author, key] += count

    def add_record(self, record: Record, count: int) -> None:
        """What a record says of others. A count of -1 takes it back."""
        if record.description:
            self._add_description(record.key, record.description, count)
        elif record.redirect:
            self.add(record.type, record.redirect, Kind.HINT, SAME + record.key, count)

    def add_ruling(self, key: str, ruling: Ruling, count: int) -> None:
        if ruling.language:
            self.add("Work", ruling.anchors[0], Kind.HINT, GROUP_RULING + to_json(ruling), count)
        elif ruling.action == "split":
            for side, keys in enumerate((ruling.anchors, ruling.others)):
                for pinned in keys:
                    self.add(ruling.type, pinned, Kind.HINT, f"{PIN}{key}={side}", count)
        else:
            for anchor in ruling.anchors:
                self.add(ruling.type, anchor, Kind.HINT, SAME + key, count)
            if ruling.snapshot:
                self._hold_targets(ruling.snapshot.description, count)

    def add_mentions(self, description: Description, count: int) -> None:
        for link in description.links:
            target = link.target
            self.counts[target.type, link.key, Kind.MENTION, to_json(target)] += count
            if target.links:
                self._add_description(link.key, target, count)

    def write(self, bucket: Bucket) -> None:
        rows = defaultdict(list)
        for (type_, key, kind, body), count in self.counts.items():
            if count:
                rows[_phase(type_)].append((own_id(key), key, kind.value, body, count))
        for phase, claims in rows.items():
            bucket.write(phase, claims)
        bucket.write(CREDIT_CHANGES, [(own_id(a), own_id(work), n) for (a, work), n in self._credits.items() if n])

    def _hold_targets(self, description: Description, count: int) -> None:
        """Keep alive whatever an accepted entity links to, without a vote on its wording."""
        for link in description.links:
            self.add(link.target.type, link.key, Kind.HINT, HELD + to_json(link.target), count)
            self._hold_targets(link.target, count)
            for author in creator_keys(link.target):
                self._credits[author, link.key] += count

    def _add_description(self, key: str, description: Description, count: int) -> None:
        self.add_mentions(description, count)
        for author in creator_keys(description):
            self._credits[author, key] += count


def _phase(type_: EntityType) -> Table:
    return EDITIONS if type_ == "Edition" else WORKS if type_ == "Work" else NAMES
