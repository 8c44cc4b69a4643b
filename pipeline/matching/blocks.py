"""Which pairs to weigh among the members that share a match key."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from pipeline.matching.evidence import Member
from pipeline.matching.fields import Field, Findings, Profile, findings, profile


def pairs_of_profiles(fields: Sequence[Field], members: Sequence[Member]) -> Iterator[tuple[Member, Member, Findings]]:
    """Members with equal profiles are paired with the first of them, and only the firsts with each other."""
    equals: dict[tuple[Profile, frozenset[tuple[str, str]]], list[Member]] = defaultdict(list)
    for member in members:
        equals[profile(fields, member), frozenset(member.pins.items())].append(member)
    for (values, _), (first, *others) in equals.items():
        if others:
            found = findings(fields, values, values)
            yield from ((first, other, found) for other in others)
    for ours, theirs in combinations(equals, 2):
        yield equals[ours][0], equals[theirs][0], findings(fields, ours[0], theirs[0])
