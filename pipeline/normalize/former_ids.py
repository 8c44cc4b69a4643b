"""Gives ids that were merged away back to their entities, when an editor takes back what joined them.

Joining two authors also joins their works, so this goes by when an id was merged away, and not by whose it was.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from mappings.keys import own_id
from pipeline.normalize.edition_groups import group_id
from pipeline.normalize.identity import EarlierId, Lineage, Membership

Groups = Sequence[Sequence[Membership]]


class LogPlace(NamedTuple):
    """Where a normalize stands in the log of decisions."""

    last: int = 0
    taken_back: int = 0
    """The earliest decision that it takes back, if any. What was merged away since that one may return."""
    goes_on: bool = False
    """Whether later decisions are due, and need a normalize of their own."""


def remember_ids(members: Sequence[Membership], lineages: Mapping[str, Lineage], last_decision: int) -> None:
    """Note in each node of entities that are being joined which of them it was in."""
    for member in members:
        if lineage := lineages.get(member.bbid or ""):
            earlier = {each.bbid: each for each in member.history.earlier}
            earlier[lineage.bbid] = EarlierId(lineage.bbid, lineage.born, last_decision)
            member.history = replace(member.history, earlier=tuple(earlier.values()))


def returning_ids(
    groups: Groups, lineages: dict[str, Lineage], keepers: dict[str, int], since: int
) -> dict[int, list[Lineage]]:
    """The ids that return, by the index of their group. They leave `lineages`, and `keepers` is put right."""
    returning = defaultdict(list)
    for bbid, lineage in lineages.items():
        if not lineage.former:
            continue
        keeper, left = _owner(bbid, groups, keepers.get(bbid)), [bbid, *lineage.former]
        owned = defaultdict(list)
        for former in lineage.former:
            if (owner := _owner(former, groups)) is not None:
                owned[owner].append(former)
        for owner, ids in owned.items():
            known = [each for member in groups[owner] for each in member.history.earlier if each.bbid in ids]
            born = {each.bbid: each.born for each in known if each.until >= since}
            if owner != keeper:  # Workspaces of earlier formats did not note when an id went.
                unnoted = [each for each in ids if all(each != one.bbid for one in known)]
                back = _replaced_by(born, unnoted, groups[owner]) if born else unnoted
                born = dict.fromkeys(back, lineage.born) | born
            # The ids that had been merged into the returning one go with it.
            older = [each for each in ids if each not in born and owner != keeper]
            for place, former in enumerate(born):
                part = _part(lineage, [former, *([] if place else older)], born[former])
                returning[owner].append(part)
                left = [each for each in left if each != former and each not in part.former]
        if len(left) <= len(lineage.former):
            lineages[bbid] = _part(lineage, left, lineage.born)
            if keeper is not None and any(member.bbid == bbid for member in groups[keeper]):
                keepers[bbid] = keeper
    return returning


def judged_id(members: Sequence[Membership]) -> str | None:
    """The id of the entity that these nodes' verdict was passed on, if that verdict has been published."""
    for member in members:
        if member.node and member.node.ruling and member.node.ruling.is_verdict:
            if not member.history.earlier:
                return member.bbid if member.active else None
            # A merge and a split that were published together may have carried the verdict to the other side.
            first = member.history.earlier[0].bbid
            return first if any(_has_had(other, first) for other in members if other is not member) else None
    return None


def _has_had(member: Membership, bbid: str) -> bool:
    return any(each.bbid == bbid for each in member.history.earlier) or bbid in _minted_by(member)


def _owner(bbid: str, groups: Groups, default: int | None = None) -> int | None:
    """The group with the best right to an id: by its verdict, by having had it first, or by having founded it."""
    rights = {}
    for index, members in enumerate(groups):
        places = [n for member in members for n, each in enumerate(member.history.earlier) if each.bbid == bbid]
        founded = any(bbid in _minted_by(member) for member in members)
        right = judged_id(members) == bbid, bool(places), -min(places, default=0), founded, len(places)
        if any(right):
            rights[index] = right
    return max(rights, key=rights.__getitem__, default=default)


def _replaced_by(later: Collection[str], ids: Collection[str], members: Sequence[Membership]) -> list[str]:
    """Those of the ids whose node went on to make one of the later ones, as it did when it was split off."""
    series = (minted for minted in map(_minted_by, members) if minted and minted[-1] in later)
    return [each for minted in series for each in minted if each in ids]


def _minted_by(member: Membership) -> list[str]:
    key = member.node.key if member.node else ""
    return [own_id(f"{key}#{serial}" if serial else key) for serial in range(member.history.minted)]


def _part(lineage: Lineage, ids: Sequence[str], born: int) -> Lineage:
    """The lineage of some of an entity's ids, the first of them live, with the edition groups that those had."""
    groups = {}
    for language, group in lineage.edition_groups.items():
        others = {group_id(each, language) for each in (lineage.bbid, *lineage.former) if each not in ids}
        own = _live_first(group, [group_id(each, language) for each in ids], others, ids[0] == lineage.bbid)
        if own:  # Should the parts stay together, the group's live id must remain the oldest.
            groups[language] = Lineage(own[0], group.born + (own[0] != group.bbid), tuple(sorted(own[1:])))
    return Lineage(ids[0], born, tuple(sorted(ids[1:])), groups)


def _live_first(group: Lineage, ours: list[str], others: Collection[str], takes_rest: bool) -> list[str]:
    present = (group.bbid, *group.former)
    rest = [each for each in present if takes_rest and each not in others and each not in ours]
    return sorted((each for each in (*ours, *rest) if each in present), key=lambda each: each != group.bbid)
