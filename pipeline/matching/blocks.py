"""Which pairs to weigh among the members that share a match key."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations

from pipeline.matching.evidence import Member
from pipeline.matching.fields import Field, Findings, Profile, findings, profile

_MOST_PAIRWISE = 200

_Likeness = tuple[Profile, frozenset[tuple[str, str]]]


def pairs_of_profiles(fields: Sequence[Field], members: Sequence[Member]) -> Iterator[tuple[Member, Member, Findings]]:
    """Members with equal profiles are paired with the first of them, and only the firsts with each other."""
    equals: dict[_Likeness, list[Member]] = defaultdict(list)
    for member in members:
        equals[profile(fields, member), frozenset(member.pins.items())].append(member)
    for (values, _), (first, *others) in equals.items():
        if others:
            found = findings(fields, values, values)
            yield from ((first, other, found) for other in others)
    for ours, theirs in _pairs(equals):
        yield equals[ours][0], equals[theirs][0], findings(fields, ours[0], theirs[0])


def _pairs(equals: dict[_Likeness, list[Member]]) -> Iterable[tuple[_Likeness, _Likeness]]:
    """Among very many, each is only weighed against the commonest."""
    if len(equals) <= _MOST_PAIRWISE:
        return combinations(equals, 2)
    hub = max(equals, key=lambda likeness: len(equals[likeness]))
    return ((hub, other) for other in equals if other is not hub)
