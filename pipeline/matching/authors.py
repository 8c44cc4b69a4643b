"""Authors join by full name with life dates, and where records of one edition credit them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from pipeline.matching import authorities
from pipeline.matching.evidence import NAME_AND_DATES, SAME_EDITION, Edge, Member
from pipeline.matching.fields import (
    CLOSE,
    CONFLICT,
    Field,
    Verdict,
    findings,
    identifier_field,
    profile,
    should_overlap,
)
from pipeline.matching.names import all_names, could_be_one, is_person, year_of


def _compare_years(a: int, b: int) -> Verdict:
    """Reference works are often a year apart."""
    return CLOSE if abs(a - b) == 1 else CONFLICT


FIELDS = (
    *authorities.FIELDS,
    *(identifier_field(scheme, should_overlap) for scheme in ("viaf", "isni", "orcid", "wikidata")),
    Field("birth", lambda member: year_of(member.facts.begin_date), _compare_years),
    Field("death", lambda member: year_of(member.facts.end_date), _compare_years),
)


def keys(member: Member) -> list[str]:
    facts = member.facts
    found = authorities.keys(member)
    year = year_of(facts.begin_date or facts.end_date)
    if year and is_person(facts) and not facts.undifferentiated:
        found += [f"life:{name[0]} {name[-1]} {year}" for name in all_names(facts)]
    return found


def by_name_and_dates(members: Sequence[Member]) -> Iterator[Edge]:
    """Someone who fits two people that are known to be different joins neither."""
    profiles = {member.key: profile(FIELDS, member) for member in members}

    def conflict(a: str, b: str) -> bool:
        return CONFLICT in findings(FIELDS, profiles[a], profiles[b]).values()

    pairs = [
        (a, b) for a, b in combinations(members, 2) if not conflict(a.key, b.key) and could_be_one(a.facts, b.facts)
    ]
    partners = defaultdict(list)
    for a, b in pairs:
        partners[a.key].append(b.key)
        partners[b.key].append(a.key)
    torn = {key for key, others in partners.items() if any(conflict(*two) for two in combinations(others, 2))}
    for a, b in pairs:
        if a.key not in torn and b.key not in torn:
            yield Edge(a.key, b.key, NAME_AND_DATES, f"same name and life dates: {a.facts.heading or a.facts.name}")


def by_credit(a: Member, b: Member) -> Iterator[Edge]:
    if could_be_one(a.facts, b.facts) and not (a.facts.undifferentiated or b.facts.undifferentiated):
        yield Edge(a.key, b.key, SAME_EDITION, f'records of one edition credit "{a.facts.name}" and "{b.facts.name}"')
