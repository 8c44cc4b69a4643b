"""Claims carry what one node says of another to that node's bucket.

They are counted, and a change takes its old claims back, so an author of a million books is one row and a number.
"""

from collections import defaultdict
from typing import NamedTuple

import polars as pl
from polars import Binary, Int64, String, col

from mappings.model import ENTITY_TYPES, Description, EntityType, Record
from pipeline.normalize.node import SAME, Kind, Ruling, creator_keys, decode_description, pack, to_json
from pipeline.normalize.phases import PHASES, phase_of
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.ids import node_id
from pipeline.workspace.table import Table

CREDIT_CHANGES = Table("credit-changes", {"id": Binary, "work": Binary, "count": Int64}, scratch=True)

_ROWS = Table("", {"type": String, "key": String, "kind": pl.Int8, "body": Binary})
_MENTION = Kind.MENTION.value


class Claim(NamedTuple):
    type: EntityType
    """Chooses the phase."""
    key: str
    kind: int
    body: bytes


class Claims:
    """Adds up claims until they are written."""

    def __init__(self) -> None:
        self.counts: dict[tuple[EntityType, str, int, bytes], int] = defaultdict(int)
        self._credits: dict[tuple[str, str], int] = defaultdict(int)

    def add(self, type_: EntityType, key: str, kind: int, body: bytes, count: int) -> None:
        self.counts[type_, key, int(kind), body] += count
        if kind == _MENTION:
            # A discard takes a mention back, and a restore renews it. Its credits go and come with it.
            self._credit(key, decode_description(body), count)

    def add_record(self, record: Record, count: int) -> None:
        """What a record says of others. A count of -1 takes it back."""
        if facts := record.description:
            self.add_mentions(facts, count)
            if facts.type == "Edition":
                for claim in edition_claims(facts):
                    self.counts[claim] += count
            else:
                self._credit(record.key, facts, count)
        elif record.redirect:
            self.add(record.type, record.redirect, Kind.MATCH_KEY, (SAME + record.key).encode(), count)

    def add_ruling(self, key: str, ruling: Ruling, count: int) -> None:
        self.add(ruling.type, key, Kind.RULING, pack(ruling), count)
        if ruling.language:
            self.add("Work", ruling.anchors[0], Kind.GROUP_RULING, to_json(ruling), count)
        elif ruling.action == "split":
            for side, keys in enumerate((ruling.anchors, ruling.others)):
                for pinned in keys:
                    self.add(ruling.type, pinned, Kind.PIN, pin(key, side), count)
        else:
            for anchor in ruling.anchors:
                self.add(ruling.type, anchor, Kind.MATCH_KEY, (SAME + key).encode(), count)
            if ruling.snapshot:
                self._hold_targets(ruling.snapshot.description, count)

    def add_mentions(self, description: Description, count: int) -> None:
        counts = self.counts
        for link in description.links:
            target = link.target
            counts[target.type, link.key, _MENTION, pack(target)] += count
            if target.links:
                self.add_mentions(target, count)
                self._credit(link.key, target, count)

    def write(self, bucket: Bucket) -> None:
        if self.counts:
            rows = _ROWS.frame(list(self.counts)).with_columns(count=pl.Series(list(self.counts.values()), dtype=Int64))
            rows = rows.with_columns(id=pl.Series([node_id(claim[1]) for claim in self.counts], dtype=Binary))
            for phase in PHASES:
                types = [type_ for type_ in ENTITY_TYPES if phase_of(type_) is phase]
                bucket.write(phase.claims, rows.filter(col("type").is_in(types), col("count") != 0))
        bucket.write(CREDIT_CHANGES, [(node_id(a), node_id(work), n) for (a, work), n in self._credits.items() if n])

    def _hold_targets(self, description: Description, count: int) -> None:
        """Keep alive whatever an accepted entity links to, without a vote on its wording."""
        for link in description.links:
            self.add(link.target.type, link.key, Kind.HELD, to_json(link.target), count)
            self._hold_targets(link.target, count)
            self._credit(link.key, link.target, count)

    def _credit(self, work: str, description: Description, count: int) -> None:
        for author in creator_keys(description):
            self._credits[author, work] += count


def edition_claims(edition: Description) -> list[Claim]:
    """What an edition tells its work, which counts them to form EditionGroups."""
    if not edition.languages:
        return []
    body = to_json((edition.languages[0], edition.name, edition.sort_name))
    return [Claim("Work", link.key, Kind.EDITION.value, body) for link in edition.links if link.role == "work"]


def pin(ruling_key: str, side: int) -> bytes:
    return f"{ruling_key}={side}".encode()
