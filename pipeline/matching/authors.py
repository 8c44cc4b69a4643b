"""Authors join by full name with life dates, and where records of one edition credit them."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from pipeline.matching import authorities
from pipeline.matching.evidence import NAME_AND_DATES, SAME_EDITION, Edge, Member
from pipeline.matching.fields import (
    AGREE,
    CONFLICT,
    DIFFER,
    Agreement,
    Field,
    Profile,
    findings,
    identifier_field,
    should_overlap,
)
from pipeline.matching.names import all_names, could_be_one, is_person, own_name, year_of
from pipeline.matching.rule import Block, Rule
from pipeline.matching.shared_works import SHARED_WORK_KEY, by_shared_work

_TITLES = ("m", "mme", "mlle", "monsieur", "madame")
_NEAR_DATES, _TORN, _SAME_NAME = 75, 65, 35


def _compare_dates(a: str, b: str) -> Agreement:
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
    """With both dates, the surname is enough to be compared."""
    facts = member.facts
    found = authorities.keys(member)
    if facts.undifferentiated or not is_person(facts):
        return found
    if (date := facts.begin_date or facts.end_date) and (year := year_of(date)):
        for name in all_names(facts):
            if len(name[0]) > 1:
                found.append(f"life:{name[0]} {name[-1]} {year}")
            if facts.begin_date and facts.end_date:
                found.append(f"life:{name[-1]} {year}-{year_of(facts.end_date)}")
    if len(name := own_name(facts)) > 1 and (len(name[0]) > 1 or len(name) > 2):
        found.append(f"name:{' '.join(name)}")
    return found


def _by_name_and_dates(block: Block) -> Iterator[Edge]:
    """Someone who fits two people that are known to be different joins neither."""
    profiles = {member.key: Profile(member) for member in block.members}
    fitting, apart = [], []
    partners = defaultdict(set)
    for a, b in combinations(block.members, 2):
        agreements = findings(FIELDS, profiles[a.key], profiles[b.key]).values()
        if CONFLICT in agreements or not (could_be_one(a.facts, b.facts) or _is_titled(a, b) or _is_titled(b, a)):
            apart.append((a.key, b.key))
        elif DIFFER not in agreements:
            fitting.append((a, b))
            partners[a.key].add(b.key)
            partners[b.key].add(a.key)
    torn = {key for ours, theirs in apart for key in partners[ours] & partners[theirs]}
    for a, b in fitting:
        reason = f"same name and life dates: {a.facts.heading or a.facts.name}"
        if a.key not in torn and b.key not in torn:
            yield Edge(a.key, b.key, NAME_AND_DATES, reason)
        else:
            yield Edge(a.key, b.key, _TORN, f"{reason}; but one of them also fits someone else")


def _is_titled(short: Member, full: Member) -> bool:
    """ "M. Anet" may be Monsieur Anet, whatever his forename. That takes both dates."""
    ours, theirs = own_name(short.facts), own_name(full.facts)
    dated = all(each.facts.begin_date and each.facts.end_date for each in (short, full))
    return dated and len(ours) > 1 and ours[0] in _TITLES and theirs[1 - len(ours) :] == ours[1:]


def _namesakes(block: Block) -> Iterator[Edge]:
    """The same name proves nothing. It makes a pair the likelier, the fewer have it and the longer it is."""
    for a, b in combinations(map(Profile, block.members), 2):
        found = findings(FIELDS, a, b)
        if CONFLICT in found.values() or AGREE in (found["GND"], found["LCCN"]):
            continue
        ours, theirs = a.member.facts, b.member.facts
        if DIFFER in (found["birth"], found["death"]):
            yield Edge(a.member.key, b.member.key, _NEAR_DATES, f"same name, and nearly the same dates: {ours.name}")
        elif AGREE not in (found["birth"], found["death"]):
            score = _SAME_NAME + 5 * min(len(own_name(theirs)), 4) - 5 * len(block.members)
            yield Edge(a.member.key, b.member.key, score, f"same name, but no dates or work in common: {ours.name}")


def _by_credit(block: Block) -> Iterator[Edge]:
    a, b = block.members[:2]
    if could_be_one(a.facts, b.facts) and not (a.facts.undifferentiated or b.facts.undifferentiated):
        yield Edge(a.key, b.key, SAME_EDITION, f'records of one edition credit "{a.facts.name}" and "{b.facts.name}"')


RULES = (
    *authorities.number_rules("author", FIELDS),
    Rule("author.life-dates", ("life",), _by_name_and_dates),
    Rule("author.same-edition", ("credit",), _by_credit),
    Rule("author.heading", ("heading",), authorities.by_heading),
    Rule("author.shared-work", (SHARED_WORK_KEY,), by_shared_work),
    Rule("author.same-name", ("name",), _namesakes),
)
