"""From evidence to groups: the strongest first, and each veto tested against the whole group."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence

from mappings.keys import is_authority, public_key
from pipeline.matching.authorities import is_bare
from pipeline.matching.evidence import (
    FORCED,
    HEADING,
    IDENTIFIER,
    SAME_EDITION,
    SUPERSEDED,
    UNIFORM_TITLE,
    Edge,
    Grouping,
    Member,
    Veto,
)
from pipeline.matching.fields import CONFLICT, DIFFER, Field, shown
from pipeline.matching.rules import fields_of

_Values = dict[Field, dict[Hashable, str]]


def group(members: Sequence[Member], edges: Iterable[Edge]) -> Grouping:
    """Divide one connected component by its edges, which are `judge`'s or forced. No order counts."""
    if len(members) == 1:
        return Grouping([list(members)], [], [])
    forest = _Forest(members)
    bare = {m.key for m in members if m.description and m.description.type == "Author" and is_bare(m)}
    headings: dict[str, list[Edge]] = defaultdict(list)
    bare_credits = []
    for edge in sorted(set(edges), key=lambda edge: (-edge.strength, edge.a, edge.b, edge.reason)):
        if edge.strength <= HEADING:
            headings[edge.a].append(edge)
        elif edge.strength == SAME_EDITION and not bare.isdisjoint((edge.a, edge.b)):
            bare_credits.append(edge)
        else:
            forest.follow(edge)
    # Names come last, when it is known which authority records are one.
    for candidates in headings.values():
        _follow_heading(forest, candidates)
    _follow_bare_credits(forest, bare_credits, bare)
    return forest.grouping()


def ruled_apart(ours: Mapping[str, str], theirs: Mapping[str, str]) -> bool:
    return bool(ours) and any(ours.get(name, value) != value for name, value in theirs.items())


def _follow_heading(forest: "_Forest", candidates: Sequence[Edge]) -> None:
    if len({forest.group_of[edge.b] for edge in candidates}) == 1:
        forest.follow(candidates[0], by_name=True)
        return
    reason = f"the heading fits several records: {', '.join(public_key(edge.b) for edge in candidates)}"
    for edge in candidates:
        forest.refuse(edge, reason)


def _follow_bare_credits(forest: "_Forest", edges: Sequence[Edge], bare: set[str]) -> None:
    """A bare name may stand for several people, so it must not become a bridge between them."""
    spent: set[str] = set()
    for edge in edges:
        names = bare.intersection((edge.a, edge.b))
        if names & spent:
            forest.refuse(edge, "a name without dates follows only one edition's credit")
        elif forest.follow(edge, by_name=True):
            spent |= names


class _Group:
    """Members, and the distinct values that they have in each field, each with a member that has it."""

    def __init__(self, member: Member) -> None:
        self.members = [member]
        self.pins = dict(member.pins)
        self.type = member.description.type if member.description else None
        self.has_authority = is_authority(member.key)
        self._values: _Values | None = None
        self._absorbed: list[_Group] = []

    def absorb(self, other: "_Group") -> None:
        self.members += other.members
        self.pins |= other.pins
        self.has_authority |= other.has_authority
        self.type = self.type or other.type
        self._absorbed.append(other)

    def values(self) -> _Values:
        """They are read only when a veto needs them, which the last join of a group never does."""
        if self._values is None:
            first = self.members[0]
            fields = fields_of(first.description.type) if first.description else ()
            self._values = {field: {value: first.key} for field in fields if (value := field.read(first))}
        for other in self._absorbed:
            for field, values in other.values().items():
                known = self._values.setdefault(field, {})
                if len(known) < field.most_values:
                    known.update(values)
        self._absorbed.clear()
        return self._values

    def objection(self, other: "_Group", edge: Edge) -> str:
        """What stands against joining the two on this evidence; empty if nothing."""
        if ruled_apart(self.pins, other.pins):
            return "an editor has ruled that they are different"
        if edge.strength >= FORCED:
            return ""
        if self.type and other.type and self.type != other.type:
            return f"one is of type {self.type}, the other of type {other.type}"
        if edge.strength >= SUPERSEDED:
            return ""
        if self.type == other.type == "Edition" and len(self.members) == len(other.members) == 1:
            return ""  # The judge has weighed these two, and nothing else speaks.
        outweighs_differences = edge.strength >= (UNIFORM_TITLE if self.type == "Work" else IDENTIFIER)
        fatal = (CONFLICT,) if outweighs_differences else (CONFLICT, DIFFER)
        for field, values in other.values().items():
            known = self.values().get(field, {})
            # A value that both groups have is no news to either.
            for theirs in (value for value in values if value not in known):
                for ours in known:
                    if ours not in values and field.verdict(ours, theirs) in fatal:
                        return (
                            f"{field.name}: {public_key(known[ours])} has {shown(ours)},"
                            f" {public_key(values[theirs])} has {shown(theirs)}"
                        )
        return ""


class _Forest:
    """The groups so far, and what was done with each edge."""

    def __init__(self, members: Sequence[Member]) -> None:
        self.group_of = {member.key: _Group(member) for member in members}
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
            objection = "a name alone does not join two authority records"
        if objection:
            self.refuse(edge, objection)
            return False
        large.absorb(small)
        for member in small.members:
            self.group_of[member.key] = large
        self._joins.append(edge)
        return True

    def refuse(self, edge: Edge, reason: str) -> None:
        self._vetoes.append(Veto(edge, reason))

    def grouping(self) -> Grouping:
        groups = [sorted(found.members, key=lambda member: member.key) for found in set(self.group_of.values())]
        vetoes = [veto for veto in self._vetoes if self.group_of[veto.edge.a] is not self.group_of[veto.edge.b]]
        return Grouping(sorted(groups, key=lambda members: members[0].key), self._joins, vetoes)
