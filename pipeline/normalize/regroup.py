"""Forms the groups of each component, and gives each its id, its draft and its members' rows."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby
from operator import itemgetter
from typing import Any

import polars as pl
from msgspec.structs import replace
from polars import Binary, List

from mappings.keys import own_id
from pipeline.entity import Status
from pipeline.matching import group, rank
from pipeline.matching.evidence import Edge, Grouping, Member, Settlement
from pipeline.matching.namesakes import bookbrainz_namesakes
from pipeline.matching.related import relations
from pipeline.normalize.acceptance import filled, leading_verdict
from pipeline.normalize.bare_credits import SETTLEMENT_CHANGES
from pipeline.normalize.claims import Claim, Claims, group_claims, own_claims
from pipeline.normalize.components import for_each_component
from pipeline.normalize.credits import REGROUPED
from pipeline.normalize.drafts import NOBODY, Drafts, are_nobody, imported
from pipeline.normalize.edition_groups import (
    draft_edition_groups,
    edition_groups,
    ended_groups,
    group_id,
    may_have_groups,
)
from pipeline.normalize.former_ids import LogPlace
from pipeline.normalize.handover import Group, Share, hand_over
from pipeline.normalize.identity import (
    FOUNDED,
    History,
    Lineage,
    Membership,
)
from pipeline.normalize.likely import LIKELY_CHANGES, REFUSED, likely_row
from pipeline.normalize.linking import RELABELLED
from pipeline.normalize.node import Node, decode_edges
from pipeline.normalize.node_rows import nodes_of
from pipeline.normalize.phases import Phase
from pipeline.tasks.steps import Steps
from pipeline.workspace import members
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.ids import node_id, short_id
from pipeline.workspace.members import write_memberships
from pipeline.workspace.rows import in_pieces, tuples
from pipeline.workspace.table import Table
from pipeline.workspace.tables import MEMBERS

_MEMBERSHIPS = Table("memberships", members.SCHEMA, scratch=True)
_COMPONENTS_AT_ONCE = 1500


def regroup(steps: Steps, phase: Phase, log: LogPlace) -> None:
    """Group a phase's dirty nodes anew, and store their memberships with those of its singletons."""
    for_each_component(steps, phase, partial(_settle, steps.job.settings.priority, log))
    steps.run("Storing groups", partial(_store, phase), _MEMBERSHIPS, phase.singletons, reads=[MEMBERS])


def _settle(
    priority: Sequence[str], log: LogPlace, bucket: Bucket, all_places: pl.DataFrame, all_contents: pl.DataFrame
) -> None:
    """Regroup whole components, given as rows of PLACES and CONTENTS."""
    for places, contents in in_pieces(_COMPONENTS_AT_ONCE, all_places, all_contents):
        work, nodes = _Regrouping(priority, bucket.generation, log), nodes_of(contents)
        for _, rows in groupby(tuples(places.sort("component", "id")), itemgetter(0)):
            memberships, edges = [], list[Edge]()
            for _, id_, bbid, peers, active, label, history, evidence in rows:
                stored = id_, bbid, peers, active, label, history
                memberships.append(
                    Membership(id_, nodes.get(id_), bbid, bool(active), label, History.unpack(history, bbid), stored)
                )
                edges += [edge for body in evidence or () for edge in decode_edges(body)]
            work.settle(memberships, edges)
        work.write(bucket)


def _store(phase: Phase, bucket: Bucket) -> None:
    """Store the groups' memberships, and those of the singletons that no group has taken."""
    grouped, alone = bucket.read(_MEMBERSHIPS), bucket.read(phase.singletons)
    alone = alone.join(grouped, on="id", how="anti")
    # An earlier phase of this run may have drawn one in.
    settled = bucket.since(MEMBERS, bucket.generation).find(MEMBERS, alone["id"], ["id"])
    alone = alone.join(settled, on="id", how="anti")
    usual = pl.lit(History(FOUNDED, Lineage("", bucket.generation)).pack())
    alone = alone.with_columns(pl.col("history").fill_null(usual), peers=pl.lit([], List(Binary)), active=True)
    write_memberships(bucket, grouped)
    write_memberships(bucket, alone, founders=True)


@dataclass
class _Regrouping:
    """Regroups components, and collects the rows that follow from that until they are written."""

    priority: Sequence[str]
    generation: int
    log: LogPlace
    claims: Claims = field(default_factory=Claims)
    drafts: Drafts = field(default_factory=Drafts)
    rows: list[tuple[Any, ...]] = field(default_factory=list)
    regrouped: list[tuple[bytes]] = field(default_factory=list)
    relabelled: set[str] = field(default_factory=set)
    likely: list[tuple[Any, ...]] = field(default_factory=list)
    settlements: list[tuple[Any, ...]] = field(default_factory=list)

    def settle(self, memberships: list[Membership], edges: list[Edge]) -> None:
        """Regroup one component: take its old claims back, form its groups, hand on its ids, and draft each group."""
        for membership in memberships:
            for claim, count in membership.history.claims:
                self.claims.add(*claim, -count)
            if membership.node and not membership.bbid:
                self._withdraw_draft(membership.node)

        groups, settlements = self._groups(memberships, edges)
        shares, have_returned = hand_over(memberships, groups, self.log, self.generation)
        for share in shares:
            for old in share.inherited:
                self._end(old, share.lineage)
            if have_returned:
                self._redirect_former(share.lineage)
            if share.group:
                self._publish(share.group, share.lineage, share.former_members)
            else:
                self._enrol([], share.former_members, share.lineage, None, [])
        self._note_settlements(shares, settlements)

    def write(self, bucket: Bucket) -> None:
        self.claims.write(bucket)
        self.drafts.write(bucket)
        bucket.write(_MEMBERSHIPS, self.rows)
        bucket.write(LIKELY_CHANGES, self.likely)
        bucket.write(SETTLEMENT_CHANGES, self.settlements)
        bucket.write(REGROUPED, self.regrouped)
        bucket.write(RELABELLED, [(short_id(bbid),) for bbid in self.relabelled])

    def _withdraw_draft(self, singleton: Node) -> None:
        """End the drafts that a new node got before it turned out to have an edge."""
        bbid = own_id(singleton.key)
        languages = edition_groups([singleton]) if may_have_groups(singleton) else {}
        for ended in (bbid, *(group_id(bbid, language) for language in languages)):
            self.drafts.end(ended, anchor=None)

    def _groups(self, memberships: list[Membership], edges: list[Edge]) -> tuple[list[Group], list[Settlement]]:
        """Follow the edges, and give the groups that have a description or a verdict."""
        present = {each.node.key: (each, each.node) for each in memberships if each.node}
        candidates = [node.member() for _, node in present.values()]
        # A node of a later phase may have gone, and its edges only follow then.
        edges = [edge for edge in edges if edge.a in present and edge.b in present]
        grouping = group(candidates, edges) if edges else Grouping([[member] for member in candidates], [], [])
        self._note_likely(memberships, candidates, grouping)
        groups, related = [], relations(grouping.groups, edges)
        doubtful = bookbrainz_namesakes(grouping)
        for found in grouping.groups:
            if len(found) > 1:
                found.sort(key=lambda member: (member.description is None, rank(member, self.priority)))
            nodes = [present[member.key][1] for member in found]
            verdict = leading_verdict(nodes)
            if verdict or found[0].description:
                own = [relation for member in found for relation in related.get(member.key, ())] if related else []
                theirs = [present[member.key][0] for member in found]
                groups.append(Group(found, nodes, theirs, verdict, own, found[0].key in doubtful))
        return groups, grouping.settlements

    def _note_settlements(self, shares: list[Share], settlements: list[Settlement]) -> None:
        """Say of each bare name which of its titles are whose, or that none is."""
        groups = [(share.group, share.lineage.bbid) for share in shares if share.group]
        bbids = {member.key: bbid for each, bbid in groups for member in each.members} if settlements else {}
        persons: dict[bytes, dict[str, str]] = defaultdict(dict)
        for each in settlements:
            persons[node_id(each.name)][each.title] = (
                each.person and f"{each.name}\t{each.person}\t{bbids[each.person]}"
            )
        for id_ in (id_ for each, _ in groups for id_ in each.bare()):
            own = persons[id_]
            self.settlements.append((id_, list(own) or None, list(own.values()) or None, bool(own)))

    def _note_likely(self, memberships: list[Membership], members: list[Member], grouping: Grouping) -> None:
        """Keep the vetoed edges that may be right nonetheless, as likely pairs."""
        pairs = defaultdict(list)
        for veto in grouping.vetoes:
            if veto.score:
                pairs[veto.edge.a].append(veto.as_pair())
        types = {each.key: each.facts.type for each in members if each.key in pairs and each.description}
        for each in memberships:
            key = each.node.key if each.node else ""
            if each.bbid or key in types:
                self.likely.append(likely_row(each.id, REFUSED, types.get(key), pairs[key] if key in types else ()))

    def _end(self, old: Lineage, survivor: Lineage) -> None:
        """End an id and those of its edition groups. A later draft for the same id overrules this."""
        pairs = [(each, survivor.edition_groups[language]) for language, each in old.edition_groups.items()]
        for ended, successor in (old, survivor), *pairs:
            self.drafts.end(ended.bbid, redirect=None if ended.bbid == successor.bbid else successor.bbid)

    def _redirect_former(self, lineage: Lineage) -> None:
        """Let the ids that were merged away lead straight here, since an id on their way may have returned."""
        for each in lineage, *lineage.edition_groups.values():
            for former in each.former:
                self.drafts.end(former, redirect=each.bbid)

    def _publish(self, each: Group, lineage: Lineage, former_members: list[Membership]) -> None:
        """Draft a group's entity as its verdict allows, send its claims, and enrol its nodes."""
        snapshot = of_records = imported(each.members, self.priority, each.verdict.snapshot if each.verdict else None)
        anchor, label, bbid = each.memberships[0].id, None, lineage.bbid
        if verdict := each.verdict:
            snapshot = verdict.snapshot and filled(verdict.snapshot, of_records, verdict.version, verdict.edited)
            self.drafts.compare(replace(verdict, snapshot=snapshot), of_records)
        if snapshot:
            facts = snapshot.description
            if each.relations:
                links = (*facts.links, *(relation.link for relation in each.relations))
                snapshot = replace(snapshot, description=replace(facts, links=links))
            status: Status = "accepted" if each.verdict or each.bbid else "pending"
            groups = (
                draft_edition_groups(self.drafts, each.nodes, facts, lineage, self.generation)
                if facts.type == "Work"
                else []
            )
            for ended, successor in ended_groups(each.nodes, lineage):
                self.drafts.end(ended, redirect=successor)
            draft = short_id(bbid), bbid, snapshot, groups, status, anchor, lineage.former, each.members
            label = self.drafts.add(*draft, may_be_in_bookbrainz=each.may_be_in_bookbrainz)
        else:
            self.drafts.end(bbid, anchor=anchor)
            label = NOBODY if are_nobody(each.members) else None
        # Cancel each record's claim on its work, and send one for the merged edition, so that it counts once.
        claims = [Counter(dict.fromkeys(own_claims(member), -1)) for member in each.members]
        claims[0].update(group_claims(each.members, snapshot, each.relations))
        self._enrol(each.memberships, former_members, lineage, label, claims)

    def _enrol(
        self,
        active: list[Membership],
        former: list[Membership],
        lineage: Lineage,
        label: bytes | None,
        claims: list[Counter[Claim]],
    ) -> None:
        """Note an entity's memberships, and send their claims. Its anchor and its other nodes list each other."""
        anchor, *others = memberships = [*active, *former]
        for place, each in enumerate(memberships):
            own = tuple(item for item in claims[place].items() if item[1]) if place < len(active) else ()
            for claim, count in own:
                self.claims.add(*claim, count)
            peers = [anchor.id] if place else [other.id for other in others]
            history = History(each.history.minted, None if place else lineage, own, each.history.earlier)
            row = each.id, lineage.bbid, peers, place < len(active), label, history.pack()
            if row != each.stored:
                self.rows.append(row)
            has_moved = (each.bbid != lineage.bbid) if each.bbid else (each.id != short_id(lineage.bbid))
            if has_moved or (each.label == NOBODY) != (label == NOBODY):
                self.regrouped.append((each.id,))
            if each.bbid and (each.bbid, each.label) != (lineage.bbid, label):
                self.relabelled.add(each.bbid)
