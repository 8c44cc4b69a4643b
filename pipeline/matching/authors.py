"""Authors join by full name with life dates, and where records of one edition credit them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from pipeline.matching import authorities
from pipeline.matching.evidence import NAME_AND_DATES, SAME_EDITION, Edge, Member
from pipeline.matching.fields import (
    AGREE,
    CONFLICT,
    DIFFER,
    Field,
    Profile,
    Verdict,
    findings,
    identifier_field,
    should_overlap,
)
from pipeline.matching.names import all_names, could_be_one, is_person, year_of


def _compare_dates(a: str, b: str) -> Verdict:
    """Reference works are often a year apart, so a shared number outweighs that."""
    if a.startswith(b) or b.startswith(a):
        return AGREE
    return DIFFER if abs((year_of(a) or 0) - (year_of(b) or 0)) <= 1 else CONFLICT


FIELDS = (
    *authorities.FIELDS,
    identifier_field("wikidata"),
    identifier_field("orcid"),
    # VIAF and ISNI often have two numbers for one person.
    identifier_field("viaf", should_overlap),
    identifier_field("isni", should_overlap),
    Field("birth", lambda member: member.facts.begin_date, _compare_dates),
    Field("death", lambda member: member.facts.end_date, _compare_dates),
)


def keys(member: Member) -> list[str]:
    """Initials make a full name only beside both dates."""
    facts = member.facts
    found = authorities.keys(member)
    date = facts.begin_date or facts.end_date
    if date and (year := year_of(date)) and is_person(facts) and not facts.undifferentiated:
        for name in all_names(facts):
            if len(name[0]) > 1 or (facts.begin_date and facts.end_date):
                found.append(f"life:{name[0]} {name[-1]} {year}")
    return found


def by_name_and_dates(members: Sequence[Member]) -> Iterator[Edge]:
    """Someone who fits two people that are known to be different joins neither."""
    profiles = {member.key: Profile(member) for member in members}
    fitting, apart = [], []
    partners = defaultdict(set)
    for a, b in combinations(members, 2):
        verdicts = findings(FIELDS, profiles[a.key], profiles[b.key]).values()
        if CONFLICT in verdicts or not could_be_one(a.facts, b.facts):
            apart.append((a.key, b.key))
        elif DIFFER not in verdicts:
            fitting.append((a, b))
            partners[a.key].add(b.key)
            partners[b.key].add(a.key)
    torn = {key for ours, theirs in apart for key in partners[ours] & partners[theirs]}
    for a, b in fitting:
        if a.key not in torn and b.key not in torn:
            yield Edge(a.key, b.key, NAME_AND_DATES, f"same name and life dates: {a.facts.heading or a.facts.name}")


def by_credit(a: Member, b: Member) -> Iterator[Edge]:
    if could_be_one(a.facts, b.facts) and not (a.facts.undifferentiated or b.facts.undifferentiated):
        yield Edge(a.key, b.key, SAME_EDITION, f'records of one edition credit "{a.facts.name}" and "{b.facts.name}"')
