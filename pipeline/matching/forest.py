"""The groups so far. Each veto is tested against the whole of both groups."""

from collections.abc import Hashable, Mapping, Sequence

from mappings.keys import BOOKBRAINZ, is_authority, public_key
from pipeline.matching import bookbrainz
from pipeline.matching.evidence import (
    FORCED,
    IDENTIFIER,
    PARALLEL,
    RARE_NAME,
    SHARED_WORK,
    SUPERSEDED,
    VARIANT,
    Edge,
    Grouping,
    Member,
    Veto,
)
from pipeline.matching.fields import CONFLICT, DIFFER, Field, shown
from pipeline.matching.rules import fields_of

VERDICT = "verdict"
"""The name of the pin that keeps entities apart which editors have judged one by one."""
EXPORTED_APART = "the bibmill that exported them has kept them apart"

_Values = dict[Field, dict[Hashable, str]]
_BOTH_JUDGED, _DIFFERING, _BY_NAME_ALONE = 90, 45, 50


def ruled_apart(ours: Mapping[str, str], theirs: Mapping[str, str]) -> list[str]:
    """The pins that part the two."""
    return [name for name, value in theirs.items() if ours.get(name, value) != value] if ours else []


def may_be_one(ours: Sequence[Member], theirs: Sequence[Member]) -> bool:
    """Whether two groups are free of conflicts, and of an editor's ruling that they are different."""
    a, b = Group(ours[0]), Group(theirs[0])
    for group, members in (a, ours), (b, theirs):
        for member in members[1:]:
            group.absorb(Group(member))
        group.pins = {name: value for name, value in group.pins.items() if name not in (VERDICT, BOOKBRAINZ)}
    return not a.objection(b, Edge(ours[0].key, theirs[0].key, IDENTIFIER, ""))


class Group:
    """Members, and the distinct values that they have in each field, each with a member that has it."""

    def __init__(self, member: Member) -> None:
        self.members = [member]
        self.pins = dict(member.pins)
        self.type = member.description.type if member.description else None
        self.has_authority = is_authority(member.key)
        self.discarded_as = member.discards
        self.exports: tuple[str, ...] = (member.merged_in,) if member.merged_in else ()
        self._values: _Values | None = None
        self._absorbed: list[Group] = []

    def absorb(self, other: "Group") -> None:
        self.members += other.members
        self.pins |= other.pins
        self.has_authority |= other.has_authority
        self.exports += other.exports
        self.discarded_as = self.discarded_as or other.discarded_as
        self.type = self.type or other.type
        self._absorbed.append(other)

    def values(self) -> _Values:
        """They are read only when a veto needs them, which the last join of a group never does."""
        if self._values is None:
            first = self.members[0]
            fields = fields_of(first) if first.description else ()
            self._values = {field: {value: first.key} for field in fields if (value := field.read(first))}
        for other in self._absorbed:
            for field, values in other.values().items():
                known = self._values.setdefault(field, {})
                if len(known) < field.most_values:
                    known.update(values)
        self._absorbed.clear()
        return self._values

    def objection(self, other: "Group", edge: Edge) -> Veto | None:
        """What stands against joining the two on this evidence."""
        if BOOKBRAINZ in (pins := ruled_apart(self.pins, other.pins)):
            return bookbrainz.veto(edge, (*self.members, *other.members))
        if pins and not bookbrainz.is_own_merge(edge):
            if pins == [VERDICT]:
                return Veto(edge, "editors have accepted or discarded each on its own", _BOTH_JUDGED)
            return Veto(edge, "an editor has ruled that they are different")
        if edge.strength >= FORCED:
            return None
        if any(source in other.exports for source in self.exports):
            return Veto(edge, EXPORTED_APART)
        if self.type and other.type and self.type != other.type:
            return Veto(edge, f"one is of type {self.type}, the other of type {other.type}")
        if any(each.discarded_as not in (None, each.type) for each in (self, other) if each.type):
            return Veto(edge, "editors discarded one when it was of another type, which says nothing of the other")
        if (
            bool(self.discarded_as) != bool(other.discarded_as)
            and BOOKBRAINZ in (other if self.discarded_as else self).pins
        ):
            return Veto(edge, "editors have discarded one, which does not take BookBrainz's entity along")
        if edge.strength >= SUPERSEDED:
            return None
        is_by_name = edge.strength in (SHARED_WORK, RARE_NAME)
        is_by_name |= self.type == "Publisher" and edge.strength < IDENTIFIER
        if is_by_name and (self.discarded_as or other.discarded_as):
            return Veto(edge, "editors have discarded one, and a likeness of names does not take the other along")
        if self.type == other.type == "Edition" and len(self.members) == len(other.members) == 1:
            return None  # The judge has weighed these two, and nothing else speaks.
        by_uniform_title = self.type == "Work" and (edge.strength >= PARALLEL or edge.strength == VARIANT)
        return self._clash(other, edge, may_differ=by_uniform_title or edge.strength >= IDENTIFIER)

    def _clash(self, other: "Group", edge: Edge, *, may_differ: bool) -> Veto | None:
        veto = None
        for field, values in other.values().items():
            known = self.values().get(field, {})
            # A value that both groups have is no news to either.
            for theirs in (value for value in values if value not in known):
                for ours in (value for value in known if value not in values):
                    agreement = field.agreement(ours, theirs)
                    matters = agreement is CONFLICT or (agreement is DIFFER and not (may_differ or veto))
                    if matters and not self._was_weighed(other, edge, field, {ours, theirs}):
                        reason = (
                            f"{field.name}: {public_key(known[ours])} has {shown(ours)},"
                            f" {public_key(values[theirs])} has {shown(theirs)}"
                        )
                        if agreement is CONFLICT:
                            return Veto(edge, reason)
                        veto = Veto(edge, reason, _DIFFERING)
        return veto

    def _was_weighed(self, other: "Group", edge: Edge, field: Field, values: set[Hashable]) -> bool:
        """The judge of two editions has seen their own values, and forgiven what it found."""
        ends = (member for member in (*self.members, *other.members) if member.key in (edge.a, edge.b))
        return self.type == "Edition" and values == {field.read(member) for member in ends if member.description}


class Forest:
    """The groups so far, and what was done with each edge."""

    def __init__(self, members: Sequence[Member]) -> None:
        self.group_of = {member.key: Group(member) for member in members}
        self._joins: list[Edge] = []
        self._vetoes: list[Veto] = []

    def follow(self, edge: Edge, *, by_name: bool = False) -> bool:
        """Join the edge's ends unless something objects, and say whether they are together now."""
        large, small = self.group_of[edge.a], self.group_of[edge.b]
        if large is small:
            return True
        if len(large.members) < len(small.members):
            large, small = small, large
        objection = large.objection(small, edge)
        if not objection and by_name and large.has_authority and small.has_authority:
            objection = Veto(edge, "a name alone does not join two authority records", _BY_NAME_ALONE)
        if objection:
            self._vetoes.append(objection)
            return False
        large.absorb(small)
        for member in small.members:
            self.group_of[member.key] = large
        self._joins.append(edge)
        return True

    def refuse(self, edge: Edge, reason: str, score: int = 0) -> None:
        self._vetoes.append(Veto(edge, reason, score))

    def grouping(self) -> Grouping:
        groups = [sorted(found.members, key=lambda member: member.key) for found in set(self.group_of.values())]
        vetoes = [veto for veto in self._vetoes if self.group_of[veto.edge.a] is not self.group_of[veto.edge.b]]
        return Grouping(sorted(groups, key=lambda members: members[0].key), self._joins, vetoes)
