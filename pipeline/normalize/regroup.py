"""Forms the groups of each component, and gives each its id, its draft and its members' rows."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from operator import itemgetter

import msgspec
from msgspec.structs import replace
from polars import DataFrame, String, col

from mappings.keys import mention_key, own_id
from mappings.model import Description
from pipeline.entity import Status
from pipeline.matching import group, hints, rank
from pipeline.matching.evidence import Edge, Member
from pipeline.normalize import drafts
from pipeline.normalize.claims import Claim, Claims, Kind
from pipeline.normalize.identity import History, Lineage, Seat, inheritances, mint, united
from pipeline.normalize.node import Node, Ruling, decode_edges, decode_node, pack
from pipeline.normalize.update import REGROUPED
from pipeline.steps import Bucket
from pipeline.workspace.table import Table, tuples
from pipeline.workspace.tables import MEMBERS

SEATINGS = Table("seatings", {**MEMBERS.schema, "peers": String}, scratch=True)
"""Rows for MEMBERS on their way to their buckets; peers are joined by blanks."""

RELABELLED = Table("relabelled", {"id": String}, scratch=True)
"""Nodes that those who link to them must now quote differently."""

_decode_history = msgspec.msgpack.Decoder(History).decode
_NO_HISTORY = History()


@dataclass(slots=True)
class _Group:
    """Nodes that make one entity, the best first."""

    members: list[Member]
    nodes: list[Node]
    seats: list[Seat]
    verdict: Ruling | None

    @property
    def founder(self) -> int:
        """Which member a new id is made from: the one that a verdict rests on, or else the best."""
        if not self.verdict:
            return 0
        return next((n for n, member in enumerate(self.members) if member.key == self.verdict.anchors[0]), 0)


@dataclass
class _Regrouping:
    priority: Sequence[str]
    generation: int
    claims: Claims = field(default_factory=Claims)
    rows: list[drafts.DraftRow] = field(default_factory=list)
    seatings: list[tuple[str, str, str, bool, bytes | None, bytes]] = field(default_factory=list)
    regrouped: list[tuple[str]] = field(default_factory=list)
    relabelled: list[tuple[str]] = field(default_factory=list)

    def settle(self, seats: list[Seat], edges: list[Edge]) -> None:
        if len(seats) == 1 and not seats[0].bbid:
            self._settle_newcomer(seats[0])
            return
        lineages = {seat.history.lineage.bbid: seat.history.lineage for seat in seats if seat.history.lineage}
        for lineage in lineages.values():
            for claim, count in lineage.claims:
                self.claims.add(*claim, -count)

        groups = self._groups(seats, edges)
        judged = {each.seats[each.founder].id for each in groups if each.verdict}
        heirs = inheritances([each.seats for each in groups], judged) if lineages else {}
        seated = {seat.id for each in groups for seat in each.seats}
        ghosts = defaultdict(list)
        for seat in seats:
            if seat.bbid and seat.id not in seated:
                ghosts[seat.bbid].append(seat)

        for index, each in enumerate(groups):
            bbids = dict.fromkeys(seat.bbid for seat in each.seats if seat.bbid and heirs[seat.bbid] == index)
            inherited = [lineages[bbid] for bbid in bbids]
            founder, key = each.seats[each.founder], each.members[each.founder].key
            kept = founder.bbid if each.verdict else None
            lineage = united(inherited, kept) if inherited else mint(founder, key, self.generation)
            for old in inherited:
                self._end(old, lineage)
            self._publish(each, lineage, [ghost for bbid in bbids for ghost in ghosts.pop(bbid, ())])
        for bbid, remains in ghosts.items():
            self._end(lineages[bbid], lineages[bbid])
            self._seat([], remains, replace(lineages[bbid], claims=()), None)

    def _settle_newcomer(self, seat: Seat) -> None:
        """The commonest case by far: no past to sort out, and nothing to join."""
        if seat.node and (member := seat.node.member()).description:
            self._publish(_Group([member], [seat.node], [seat], None), mint(seat, member.key, self.generation), [])

    def _groups(self, seats: list[Seat], edges: list[Edge]) -> list[_Group]:
        present = {seat.node.key: (seat, seat.node) for seat in seats if seat.node}
        members = [node.member() for _, node in present.values()]
        groups = []
        for found in group(members, edges).groups if edges else [[member] for member in members]:
            if len(found) > 1:
                found.sort(key=lambda member: (member.description is None, rank(member, self.priority)))
            nodes = [present[member.key][1] for member in found]
            verdict = next((node.ruling for node in nodes if node.ruling and node.ruling.is_verdict), None)
            if verdict or found[0].description:
                groups.append(_Group(found, nodes, [present[member.key][0] for member in found], verdict))
        return groups

    def _end(self, old: Lineage, heir: Lineage) -> None:
        """End an id and those of its edition groups. A later draft for the same id overrules this."""
        pairs = [(old, heir), *((each, heir.edition_groups[language]) for language, each in old.edition_groups.items())]
        self.rows += [(a.bbid, None, None if a.bbid == b.bbid else b.bbid, "", "[]") for a, b in pairs]

    def _publish(self, each: _Group, lineage: Lineage, ghosts: list[Seat]) -> None:
        snapshot = each.verdict.snapshot if each.verdict else drafts.imported(each.members, self.priority)
        anchor, label = each.seats[0].id, None
        if snapshot:
            facts, wires = snapshot.description, drafts.wires_of(snapshot.description)
            status: Status = "accepted" if each.verdict else "pending"
            self.rows.append(drafts.draft_row(lineage.bbid, lineage.former, snapshot, status, anchor, wires))
            label = drafts.label_of(facts, self._edition_groups(each, lineage, wires) if facts.type == "Work" else {})
            claims = _claims_of_edition(each.members, facts) if facts.type == "Edition" else {}
        else:
            self.rows.append((lineage.bbid, None, None, anchor, "[]"))
            claims = _claims_of_discarded(each.members)
        for claim, count in claims.items():
            self.claims.add(*claim, count)
        self._seat(each.seats, ghosts, replace(lineage, claims=tuple(claims.items())) if claims else lineage, label)

    def _edition_groups(self, work: _Group, lineage: Lineage, wires: list[drafts.Wire]) -> dict[str, tuple[str, str]]:
        labels, anchor = {}, work.seats[0].id
        for language, (snapshot, status) in drafts.edition_groups(work.nodes).items():
            new = Lineage(own_id(mention_key("EditionGroup", f"{lineage.bbid} {language}")), self.generation)
            own = lineage.edition_groups.setdefault(language, new)
            own_wires = drafts.edition_group_wires(anchor, wires)
            self.rows.append(drafts.draft_row(own.bbid, own.former, snapshot, status, anchor, own_wires))
            labels[language] = own.bbid, snapshot.description.name
        return labels

    def _seat(self, active: list[Seat], ghosts: list[Seat], lineage: Lineage, label: bytes | None) -> None:
        """The anchor lists the others and they list it, so any of them leads to all."""
        anchor, *others = seats = [*active, *ghosts]
        for place, seat in enumerate(seats):
            peers = anchor.id if place else " ".join(other.id for other in others)
            history = History(seat.history.minted, None if place else lineage)
            self.seatings.append((seat.id, lineage.bbid, peers, place < len(active), label, pack(history)))
            if seat.bbid and seat.bbid != lineage.bbid:
                self.regrouped.append((seat.id,))
            if seat.bbid and (seat.bbid, seat.label) != (lineage.bbid, label):
                self.relabelled.append((seat.id,))


def regroup(priority: Sequence[str], bucket: Bucket, components: DataFrame) -> None:
    work = _Regrouping(priority, bucket.generation)
    for _, rows in groupby(tuples(components.sort("component", "id")), itemgetter(0)):
        seats, edges = [], []
        for _, id_, node, edge_lists, bbid, active, label, history in rows:
            past = _decode_history(history) if history else _NO_HISTORY
            seats.append(Seat(id_, decode_node(node) if node else None, bbid, bool(active), label, past))
            edges += [edge for body in edge_lists or () for edge in decode_edges(body)]
        work.settle(seats, edges)
    work.claims.write(bucket)
    bucket.write(drafts.DRAFTS, list({row[0]: row for row in work.rows}.values()))
    bucket.write(SEATINGS, work.seatings)
    bucket.write(REGROUPED, work.regrouped)
    bucket.write(RELABELLED, work.relabelled)


def store_seatings(bucket: Bucket) -> None:
    bucket.write(MEMBERS, bucket.read(SEATINGS).with_columns(col("peers").str.extract_all(r"\S+")))


def _claims_of_edition(members: list[Member], facts: Description) -> dict[Claim, int]:
    claims = {}
    if facts.languages:
        works = (link.key for link in facts.links if link.role == "work")
        claims = {Claim("Work", key, Kind.HINT, drafts.edition_hint(facts).encode()): 1 for key in works}
    if len(members) > 1:
        records = [member for member in members if member.is_record]
        types = {link.key: link.target.type for each in records if each.description for link in each.description.links}
        claims |= {
            Claim(types.get(hint.key, "Author"), hint.key, Kind.HINT, hint.match_key.encode()): 1
            for hint in hints(records)
        }
    return claims


def _claims_of_discarded(members: list[Member]) -> dict[Claim, int]:
    """A discarded edition takes its mentions back, so that the stubs that only it made go with it."""
    claims = Claims()
    for member in members:
        if member.is_record and member.description and member.description.type == "Edition":
            claims.add_mentions(member.description, -1)
    return {Claim(*claim): count for claim, count in claims.counts.items()}
