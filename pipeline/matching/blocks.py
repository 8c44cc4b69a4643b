"""Which pairs to weigh among the members that share a match key."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations

from pipeline.matching.evidence import Member
from pipeline.matching.fields import Field, Findings, Profile, findings

_MOST_PAIRWISE = 200


def pairs_of_profiles(fields: Sequence[Field], members: Sequence[Member]) -> Iterator[tuple[Member, Member, Findings]]:
    """Members with equal profiles are paired with the first of them, and only the firsts with each other."""
    profiles = list(map(Profile, members))
    pairs = _pairs(_equals(fields, profiles)) if len(profiles) > 2 else combinations(profiles, 2)
    for a, b in pairs:
        yield a.member, b.member, findings(fields, a, b)


def _equals(fields: Sequence[Field], profiles: Sequence[Profile]) -> list[list[Profile]]:
    """The profiles that are equal in every field and pin. One that an early field sets apart is read no further."""
    likenesses: list[Hashable] = [frozenset(profile.member.pins.items()) for profile in profiles]
    for field in fields:
        counts = Counter(likenesses)
        if len(counts) == len(profiles):
            break
        numbers: dict[Hashable, int] = {}
        likenesses = [
            numbers.setdefault((likeness, counts[likeness] > 1 and profile[field]), len(numbers))
            for likeness, profile in zip(likenesses, profiles, strict=True)
        ]
    equals = defaultdict(list)
    for likeness, profile in zip(likenesses, profiles, strict=True):
        equals[likeness].append(profile)
    return list(equals.values())


def _pairs(equals: list[list[Profile]]) -> Iterator[tuple[Profile, Profile]]:
    """Among very many, each is only weighed against the commonest."""
    for first, *others in equals:
        yield from ((first, other) for other in others)
    firsts = [profiles[0] for profiles in equals]
    if len(firsts) <= _MOST_PAIRWISE:
        yield from combinations(firsts, 2)
    else:
        hub = max(equals, key=len)[0]
        yield from ((hub, other) for other in firsts if other is not hub)
