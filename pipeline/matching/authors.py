"""The keys, fields and rules of authors. `namesakes` and `bare_names` have the objections to a work in common."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from mappings.text import fold
from pipeline.matching import authorities
from pipeline.matching.evidence import NAME_AND_DATES, NAMESAKE, RARE_NAME, SAME_EDITION, Edge, Member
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
from pipeline.matching.name_rarity import is_rare
from pipeline.matching.names import all_names, could_be_one, generation, is_person, own_name, year_of
from pipeline.matching.rule import Block, Rule
from pipeline.matching.shared_works import SHARED_WORK_KEY, by_cited_title, by_shared_work

_TITLES = ("m", "mme", "mlle", "monsieur", "madame")
_NEAR_DATES, _TORN, _SAME_NAME = 75, 65, 35
_LONGEST_LIFE = 110
_MOST_LIKELY = 6
"""A name that more authors have makes no pair of them likely."""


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
    if facts.tentative:
        return []
    found = authorities.keys(member)
    if not is_person(facts):
        return found
    if (date := facts.begin_date or facts.end_date) and (year := year_of(date)) and not facts.undifferentiated:
        for name in all_names(facts):
            if len(name[0]) > 1:
                found.append(f"life:{name[0]} {name[-1]} {year}")
            if facts.begin_date and facts.end_date:
                found.append(f"life:{name[-1]} {year}-{year_of(facts.end_date)}")
    if (name := own_name(facts)) and (len(name[0]) > 1 or len(name) > 2):
        found.append(f"name:{' '.join(name)}")
    if len(name) > 2 and len(name[0]) > 1:  # A fuller name is a namesake of the shorter one.
        found.append(f"name:{name[0]} {name[-1]}")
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


def _bearers(block: Block) -> list[Member]:
    """Those who have the very name of the block, and not a fuller one."""
    return [member for member in block.members if " ".join(own_name(member.facts)) == block.value]


def _by_rare_name(block: Block) -> Iterator[Edge]:
    if is_rare(tuple(block.value.split())) and not _have_rivals(bearers := _bearers(block)):
        for a, b in combinations(bearers, 2):
            yield Edge(a.key, b.key, RARE_NAME, f"same rare name, which nobody else has: {a.facts.name}")


def _have_rivals(bearers: Sequence[Member]) -> bool:
    """Whether anything shows that a name has two bearers. A wife may go by her husband's, and "John, Bishop of Ely"
    is an office more than a name."""
    people = [member.facts for member in bearers]
    births = list(filter(None, (year_of(facts.begin_date) for facts in people)))
    deaths = list(filter(None, (year_of(facts.end_date) for facts in people)))
    pairs = combinations(map(Profile, bearers), 2)
    return (
        any(facts.undifferentiated for facts in people)
        or any("," in facts.name and not generation(facts) for facts in people)
        or len({(generation(facts), "mrs" in fold(facts.heading).split()) for facts in people}) > 1
        or any(not 0 < died - born <= _LONGEST_LIFE for born in births for died in deaths)
        or any({CONFLICT, DIFFER}.intersection(findings(FIELDS, a, b).values()) for a, b in pairs)
    )


def _namesakes_of_bare_names(block: Block) -> Iterator[Edge]:
    """A name with one work has no others to take along, and so need not know its namesakes."""
    for name in block.members:
        for other in block.members if len(name.works or ()) > 1 else ():
            if other is not name and could_be_one(name.facts, other.facts):
                yield Edge(name.key, other.key, NAMESAKE, "namesakes")


def _by_same_name(block: Block) -> Iterator[Edge]:
    """The same name proves nothing. It makes a pair the likelier, the fewer have it and the longer it is."""
    bearers = [member for member in _bearers(block) if not member.facts.undifferentiated]
    for a, b in combinations(map(Profile, bearers), 2) if " " in block.value and len(bearers) <= _MOST_LIKELY else ():
        found = findings(FIELDS, a, b)
        if CONFLICT in found.values() or AGREE in (found["GND"], found["LCCN"]):
            continue
        ours, theirs = a.member.facts, b.member.facts
        if DIFFER in (found["birth"], found["death"]):
            yield Edge(a.member.key, b.member.key, _NEAR_DATES, f"same name, and nearly the same dates: {ours.name}")
        elif AGREE not in (found["birth"], found["death"]):
            score = _SAME_NAME + 5 * min(len(own_name(theirs)), 4) - 5 * len(bearers)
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
    Rule("author.cited-title", (SHARED_WORK_KEY,), by_cited_title),
    Rule("author.rare-name", ("name",), _by_rare_name),
    Rule("author.sole-namesake", ("name",), _namesakes_of_bare_names),
    Rule("author.same-name", ("name",), _by_same_name),
)
