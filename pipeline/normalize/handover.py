"""Hands the ids that a component's entities had on to its new groups, and makes one for a group that gets none."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pipeline.matching.evidence import Member
from pipeline.matching.names import is_undated
from pipeline.matching.related import Relation
from pipeline.matching.translations import is_translation
from pipeline.normalize.drafts import decode_label
from pipeline.normalize.former_ids import LogPlace, judged_id, remember_ids, returning_ids
from pipeline.normalize.identity import Lineage, Membership, bbid_owners, id_keepers, mint, united, with_bbids
from pipeline.normalize.node import Node, Ruling


@dataclass(slots=True)
class Group:
    """Nodes that make one entity, the best first."""

    members: list[Member]
    nodes: list[Node]
    memberships: list[Membership]
    verdict: Ruling | None
    relations: list[Relation]
    may_be_in_bookbrainz: bool

    @property
    def founder(self) -> int:
        """The place of the member that a new id is made from: the one that a verdict rests on, or else the best."""
        if not self.verdict:
            return 0
        return next((n for n, member in enumerate(self.members) if member.key == self.verdict.anchors[0]), 0)

    @property
    def bbid(self) -> str:
        """BookBrainz's, if it has this entity."""
        return next(filter(None, (node.bbid for node in self.nodes)), "")

    def bare(self) -> list[bytes]:
        """The nodes that are a person's name without dates."""
        pairs = zip(self.members, self.memberships, strict=True)
        return [one.id for member, one in pairs if member.description and is_undated(member.key, member.description)]

    def retyped(self) -> list[bytes]:
        """The nodes that were in an entity of another type before, or that a translation has drawn out of theirs."""
        if any(map(is_translation, self.members)):
            return [one.id for one in self.memberships]
        facts = self.members[0].description
        return [
            one.id for one in self.memberships if facts and one.label and decode_label(one.label).type != facts.type
        ]


class Share(NamedTuple):
    """What becomes of some ids."""

    group: Group | None
    """None where an entity has ended, and no group carries its id on."""
    lineage: Lineage
    inherited: list[Lineage]
    """The lineages that have gone into that one."""
    former_members: list[Membership]
    """The nodes that are in no group now, and keep only the trace of this id."""


def hand_over(
    memberships: Sequence[Membership], groups: Sequence[Group], log: LogPlace, generation: int
) -> tuple[list[Share], bool]:
    """A share for each group and then for each id that ends, and whether an id that was merged away has returned."""
    lineages = {each.bbid: each.history.lineage for each in memberships if each.bbid and each.history.lineage}
    parts = [each.memberships for each in groups]
    keepers = _keepers(groups) if lineages else {}
    returning = returning_ids(parts, lineages, keepers, log.taken_back) if log.taken_back else {}
    keepers |= (owners := bbid_owners(parts))
    unplaced, shares = _unplaced(memberships, groups), []
    for index, each in enumerate(groups):
        own = {one.bbid: lineages[one.bbid] for one in each.memberships if one.bbid and keepers[one.bbid] == index}
        inherited, kept = [*own.values(), *returning.get(index, ())], _judged_id(each, log)
        if owners:
            inherited, kept = with_bbids(inherited, each.memberships, owners, generation), each.bbid or kept
        founder, key = each.memberships[each.founder], each.members[each.founder].key
        lineage = united(inherited, kept) if inherited else mint(founder, key, generation)
        former_members = [former for bbid in own for former in unplaced.pop(bbid, ())]
        if any(old.bbid != lineage.bbid for old in inherited):
            remember_ids([*each.memberships, *former_members], own, log.last)
        shares.append(Share(each, lineage, inherited, former_members))
    shares += [Share(None, lineages[bbid], [lineages[bbid]], left) for bbid, left in unplaced.items()]
    return shares, bool(returning)


def _keepers(groups: Sequence[Group]) -> dict[str, int]:
    judged = {each.memberships[each.founder].id for each in groups if each.verdict}
    yielding = {id_ for each in groups for id_ in (*each.retyped(), *each.bare())} if len(groups) > 1 else set()
    return id_keepers([each.memberships for each in groups], judged, yielding)


def _judged_id(group: Group, log: LogPlace) -> str | None:
    """The id that an editor's verdict was passed on, which outlasts older ones."""
    if not group.verdict:
        return None
    return (judged_id(group.memberships) if log.taken_back else None) or group.memberships[group.founder].bbid


def _unplaced(memberships: Sequence[Membership], groups: Sequence[Group]) -> dict[str, list[Membership]]:
    """The nodes that are in no group, by the id of the entity that they were in."""
    placed = {membership.id for each in groups for membership in each.memberships}
    unplaced = defaultdict(list)
    for membership in memberships:
        if membership.bbid and membership.id not in placed:
            unplaced[membership.bbid].append(membership)
    return unplaced
