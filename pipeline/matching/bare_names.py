"""What a work in common settles for a bare name, which is all mentions of one name and may be several people.

The credits on that work go to the namesake who has it too. The name itself, with its other books, goes along only if
none of the OBJECTIONS holds. It joins one namesake at most, and so is never a bridge between two.
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

from pipeline.matching.evidence import RARE_NAME, SAME_EDITION, CreditedWork, Edge, Member, Settlement
from pipeline.matching.forest import Forest, Group
from pipeline.matching.names import is_undated, year_of

_LONGEST_LIFE, _POSTHUMOUS = 100, 20
_FIRST_PRINTS = 1450
"""An earlier year is as likely one of the Islamic calendar."""
_THE_REST, _ANOTHER_AUTHORITY = 60, 50


@dataclass(frozen=True)
class BareName:
    member: Member
    own: Group
    """It has more than the name if that is an authority's heading, or if editors have decided on it."""
    evidence: Mapping[Group, list[Edge]]
    """The strongest first."""
    namesakes: set[Group]
    """The groups that have the name. There are none if it is too common for them to be listed."""
    identified: set[Group]


@dataclass(frozen=True)
class _Candidate:
    """A namesake whom a bare name may join."""

    name: BareName
    group: Group
    edges: list[Edge]

    @property
    def person(self) -> str:
        """The key of one of the group's members."""
        edge = self.edges[0]
        return edge.b if edge.a == self.name.member.key else edge.a

    @cached_property
    def titles(self) -> set[str]:
        return {edge.title for edge in self.edges if edge.title}

    @cached_property
    def rest(self) -> list[CreditedWork]:
        """The name's works that are not the candidate's. An edition in common is taken for the earliest."""
        rest = [work for work in self.name.member.works or () if self.titles.isdisjoint(work.titles)]
        if not self.titles and self.edges[0].strength == SAME_EDITION:
            return sorted(rest, key=lambda work: (work.year is None, work.year))[1:]
        return rest

    @cached_property
    def is_rare(self) -> bool:
        return any(edge.strength == RARE_NAME for edge in self.edges)

    @cached_property
    def years(self) -> range | None:
        """Those in which a new book of the candidate's may appear."""
        people = [member.description for member in self.group.members if member.description]
        born = min(filter(None, (year_of(facts.begin_date) for facts in people)), default=0)
        died = max(filter(None, (year_of(facts.end_date) for facts in people)), default=0)
        last = died or born + _LONGEST_LIFE
        return range(born or died - _LONGEST_LIFE, last + _POSTHUMOUS + 1) if born or died else None

    @cached_property
    def too_early(self) -> list[CreditedWork]:
        """The works from before the candidate's birth. A record of the same edition knows better."""
        first = self.years.start if self.years else 0
        works = self.rest if self.edges[0].strength == SAME_EDITION else self.name.member.works or ()
        return [work for work in works if _FIRST_PRINTS <= (work.year or 0) < first]


def _has_work_before_birth(candidate: _Candidate) -> bool:
    return bool(candidate.too_early)


def _has_new_title_after_death(candidate: _Candidate) -> bool:
    years = candidate.years
    return years is not None and any(work.year and work.year >= years.stop for work in candidate.rest)


def _has_several_namesakes(candidate: _Candidate) -> bool:
    name = candidate.name
    if candidate.is_rare or not (candidate.rest or name.member.works is None):
        return False
    is_shared = any(member.description and member.description.undifferentiated for member in name.own.members)
    return is_shared or candidate.group not in name.namesakes or bool(name.identified - {name.own, candidate.group})


def _has_mostly_other_titles(candidate: _Candidate) -> bool:
    """A name that is an authority's heading means one person, whom two works in common show to be the candidate."""
    name, works = candidate.name, candidate.name.member.works
    if works is None or candidate.is_rare:
        return not candidate.is_rare
    shared = len(works) - len(candidate.rest)
    return shared < len(candidate.rest) and not (name.own.has_authority and shared > 1)


OBJECTIONS: tuple[tuple[Callable[[_Candidate], bool], str], ...] = (
    (_has_work_before_birth, "the name has a book from before this person's birth"),
    (_has_new_title_after_death, "the name has a new title from long after this person's death"),
    (_has_mostly_other_titles, "most titles under the name are not shared"),
    (_has_several_namesakes, "the name may be several people's"),
)
"""To taking the name with all its books."""


def settle(forest: Forest, name: BareName) -> list[Settlement]:
    """Join the name to a namesake if nothing objects, and give the titles whose credits go to others."""
    candidates = [each for each in _candidates(name) if _is_free(forest, each)]
    takers = _takers(name, candidates)
    heir, reason = _heir(name, candidates, takers)
    if heir:
        forest.follow(heir.edges[0])
    settlements = _settlements(name, takers, heir) if is_undated(name.member.key, name.member.facts) else []
    persons = {each.person for each in settlements}
    for each in candidates:
        if each is not heir:
            outcome = ", so only the credits on what they share go to this one" if each.person in persons else ""
            forest.refuse(each.edges[0], reason + outcome, _THE_REST)
    return settlements


def _settlements(name: BareName, takers: Mapping[str, _Candidate], heir: _Candidate | None) -> list[Settlement]:
    """Nothing is taken from an identified person for someone who is not."""
    is_identified = name.own in name.identified or (heir is not None and heir.group in name.identified)
    persons = {
        title: taker.person
        for title, taker in takers.items()
        if taker is not heir and (taker.group in name.identified or not is_identified)
    }
    titles = {edge.title for edges in name.evidence.values() for edge in edges if edge.title} if persons else ()
    return [Settlement(name.member.key, title, persons.get(title, "")) for title in sorted(titles)]


def _candidates(name: BareName) -> list[_Candidate]:
    """The identified come first, and then those with the most evidence."""
    found = [_Candidate(name, group, edges) for group, edges in name.evidence.items() if group is not name.own]
    return sorted(found, key=lambda each: (each.group not in name.identified, -len(each.edges)))


def _is_free(forest: Forest, candidate: _Candidate) -> bool:
    """Whether neither a conflict, nor an editor, nor the name's own authority record stands against the candidate."""
    own, edge = candidate.name.own, candidate.edges[0]
    if veto := own.objection(candidate.group, edge):
        forest.refuse(edge, veto.reason, veto.score)
    elif own.has_authority and candidate.group.has_authority:
        forest.refuse(edge, "a name alone does not join two authority records", _ANOTHER_AUTHORITY)
    else:
        return True
    return False


def _takers(name: BareName, candidates: list[_Candidate]) -> dict[str, _Candidate]:
    """For each title, the one namesake who has it too. One who is identified beats those who are not."""
    own = {edge.title for edge in name.evidence.get(name.own, ())}
    sharing = defaultdict(list)
    for each in candidates:
        for title in each.titles.difference(own, *(work.titles for work in each.too_early)):
            sharing[title].append(each)
    pools = {title: [each for each in pool if each.group in name.identified] or pool for title, pool in sharing.items()}
    return {title: pool[0] for title, pool in pools.items() if len(pool) == 1}


def _heir(
    name: BareName, candidates: list[_Candidate], takers: Mapping[str, _Candidate]
) -> tuple[_Candidate | None, str]:
    """The candidate whom the name joins, if any, and why it joins no other."""
    another = "the name has joined another namesake"
    if not candidates:
        return None, another
    best, works = candidates[0], name.member.works
    if decided := next(filter(_is_decided, candidates), None):
        return decided, another
    if name.own in name.identified:
        if best.group not in name.identified:  # It is the other who joins, and no book changes hands.
            return best, another
    elif works and all(not takers.keys().isdisjoint(work.titles) for work in works):
        return best, another  # Every book is settled, and the name would be left without one.
    if len(candidates) > 1 and candidates[1].group in name.identified:
        return None, "the name shares works with several namesakes"
    reason = next((reason for holds, reason in OBJECTIONS if holds(best)), "")
    return (None, reason) if reason else (best, another)


def _is_decided(candidate: _Candidate) -> bool:
    """Whether editors have accepted the name with this candidate's dates, or have discarded it."""
    accepted = {member.accepted_life for member in candidate.name.own.members} - {("", "")}
    people = (member.description for member in candidate.group.members if member.description)
    return bool(candidate.name.own.discarded_as) or any((each.begin_date, each.end_date) in accepted for each in people)
