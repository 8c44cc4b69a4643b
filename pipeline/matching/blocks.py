"""Which pairs to weigh among the members that share a match key."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import combinations, starmap

from pipeline.matching.evidence import LIKELIEST, Edge, Member
from pipeline.matching.fields import Field, Findings, Profile, findings

_MOST_PAIRWISE = 200
_FEW = 16

Judge = Callable[[Profile, Profile], Edge | None]


def edges_among(fields: Sequence[Field], members: Sequence[Member], judge: Judge) -> Iterator[Edge]:
    """What the judge says of each member and the first of its equals, and of the firsts among each other."""
    profiles = list(map(Profile, members))
    equals = _equals(fields, profiles) if len(profiles) > 2 else [[each] for each in profiles]
    for first, *others in equals:
        yield from filter(None, (judge(first, other) for other in others))
    firsts = [profiles[0] for profiles in equals]
    if len(firsts) <= _FEW:
        yield from filter(None, starmap(judge, combinations(firsts, 2)))
    else:
        yield from _against_leaders([each[0] for each in sorted(equals, key=_fullest_first)], judge)


def _fullest_first(equals: list[Profile]) -> tuple[int, int]:
    """A brief record fits several editions, and so must not stand for one."""
    facts = equals[0].member.facts
    return -sum(map(bool, (facts.year, facts.extent, facts.edition_statement, facts.identifiers))), -len(equals)


def _against_leaders(profiles: Sequence[Profile], judge: Judge) -> Iterator[Edge]:
    """One that joins none before it is a leader, and each is weighed against the leaders alone.

    So the hundreds of records of one book cost as many comparisons, and not the square of that.
    """
    leaders: list[Profile] = []
    followers = []
    for profile in profiles:
        edges = [edge for leader in leaders if (edge := judge(leader, profile))]
        yield from edges
        if len(leaders) < _MOST_PAIRWISE and all(edge.strength <= LIKELIEST for edge in edges):
            leaders.append(profile)
        else:
            followers.append((profile, len(leaders)))
    for profile, seen in followers:
        yield from filter(None, (judge(leader, profile) for leader in leaders[seen:]))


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
