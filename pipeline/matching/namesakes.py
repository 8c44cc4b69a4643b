"""Which namesakes a work in common, or a rare name, shows to be one person.

An author is *identified* if dates or an authority's number tell who is meant. A *bare* name is all the mentions that
have only that name. `bare_names` says what follows for those.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from mappings.keys import BOOKBRAINZ, is_authority, is_mention
from pipeline.matching.bare_names import BareName, settle
from pipeline.matching.evidence import (
    NAMESAKE,
    RARE_NAME,
    SAME_EDITION,
    SHARED_WORK,
    Edge,
    Grouping,
    Member,
    Settlement,
)
from pipeline.matching.forest import Forest, Group, may_be_one
from pipeline.matching.names import could_be_one, generation, is_person, own_name

_NUMBERS = frozenset({"gnd", "lccn", "viaf", "isni", "orcid", "wikidata"})
_IDENTIFIED, _RECORD, _BARE = range(3)
_TORN = 60


def _have_other_names(a: Member, b: Member) -> bool:
    return not could_be_one(a.facts, b.facts)


def _have_other_forenames(a: Member, b: Member) -> bool:
    """Relatives write and edit each other's books, so Joseph is not Josephine here."""
    short, long = sorted((own_name(a.facts)[0], own_name(b.facts)[0]), key=len)
    return len(short) > 1 and short != long and long.startswith(short)


def _are_of_other_generations(a: Member, b: Member) -> bool:
    ours, theirs = generation(a.facts), generation(b.facts)
    return bool(ours and theirs) and ours != theirs


def _is_one_initial(a: Member, b: Member) -> bool:
    names = [own_name(each.facts) for each in (a, b) if _standing(each) == _BARE and is_person(each.facts)]
    return any(len(name) == 2 and len(name[0]) == 1 for name in names) and own_name(a.facts) != own_name(b.facts)


class _Objection(NamedTuple):
    holds: Callable[[Member, Member], bool]
    reason: str
    score: int = 0
    """How likely the two are one nonetheless."""


OBJECTIONS = (
    _Objection(_have_other_names, "the names do not fit"),
    _Objection(_have_other_forenames, "one forename only starts like the other"),
    _Objection(_are_of_other_generations, "they are of two generations"),
    _Objection(_is_one_initial, "one initial stands for too many people", 50),
)
"""To a work in common, unless the two have an edition in common too."""


def follow_namesakes(forest: Forest, members: Mapping[str, Member], edges: Sequence[Edge]) -> list[Settlement]:
    """Follow the edges between namesakes, the best known authors first and the bare names last."""
    standings = {key: _standing(member) for key, member in members.items() if member.description}
    identified = [key for key, standing in standings.items() if standing == _IDENTIFIED]
    groups = {forest.group_of[key] for key in identified}
    places = {
        key: (standing, forest.group_of[key] not in groups, -len(members[key].facts.name), key)
        for key, standing in standings.items()
    }
    edges = [edge for edge in edges if edge.a in places and edge.b in places]
    namesakes, by_weaker = defaultdict(list), defaultdict(list)
    for edge in _unopposed(forest, members, edges):
        if edge.strength == NAMESAKE:
            namesakes[edge.a].append(edge.b)
        else:
            by_weaker[max(edge.a, edge.b, key=places.__getitem__)].append(edge)

    def is_identified(group: Group) -> bool:
        return any(standings.get(member.key) == _IDENTIFIED for member in group.members)

    settlements = []
    for key in sorted(by_weaker, key=places.__getitem__):
        evidence = _by_group(forest, key, by_weaker[key])
        known = set(filter(is_identified, {forest.group_of[each] for each in (key, *namesakes[key])} | {*evidence}))
        if standings[key] == _BARE:
            found = {forest.group_of[other] for other in namesakes[key]}
            settlements += settle(forest, BareName(members[key], forest.group_of[key], evidence, found, known))
        else:
            _follow_record(forest, forest.group_of[key], evidence, known, standings[key] == _IDENTIFIED)
    return settlements


def bookbrainz_namesakes(grouping: Grouping) -> set[str]:
    """The members of each author who is a likely pair with one of BookBrainz's by refused evidence, and may be that."""
    if not (likely := [veto.edge for veto in grouping.vetoes if veto.score]):
        return set()
    authors = (each for each in grouping.groups if any(m.description and m.facts.type == "Author" for m in each))
    group_of = {member.key: each for each in authors for member in each}
    records = (member for each in grouping.groups for member in each if BOOKBRAINZ in member.pins)
    in_bookbrainz = {member.key for record in records for member in group_of.get(record.key, ())}
    found = set[str]()
    for edge in likely:
        ours, theirs = (edge.b, edge.a) if edge.a in in_bookbrainz else (edge.a, edge.b)
        is_open = theirs in in_bookbrainz and ours in group_of and ours not in in_bookbrainz and ours not in found
        if is_open and may_be_one(group_of[ours], group_of[theirs]):
            found.update(member.key for member in group_of[ours])
    return found


def _unopposed(forest: Forest, members: Mapping[str, Member], edges: Sequence[Edge]) -> Iterable[Edge]:
    """The edges to which nothing objects. Each pair is weighed once, however many works it shares."""
    stands = {(edge.a, edge.b): True for edge in edges if edge.strength == SAME_EDITION}
    for edge in edges:
        if edge.strength == SHARED_WORK and (edge.a, edge.b) not in stands:
            objection = next((each for each in OBJECTIONS if each.holds(members[edge.a], members[edge.b])), None)
            stands[edge.a, edge.b] = not objection
            if objection:
                forest.refuse(edge, objection.reason, objection.score)
        if edge.strength != SHARED_WORK or stands[edge.a, edge.b]:
            yield edge


def _by_group(forest: Forest, key: str, edges: Sequence[Edge]) -> dict[Group, list[Edge]]:
    found = defaultdict(list)
    for edge in edges:
        found[forest.group_of[edge.b if edge.a == key else edge.a]].append(edge)
    return dict(found)


def _follow_record(
    forest: Forest, own: Group, evidence: Mapping[Group, list[Edge]], known: set[Group], is_identified: bool
) -> None:
    """A record that has only a name is no bridge between identified people, unless that name is rare."""
    for group, edges in evidence.items():
        rare = [edge for edge in edges if edge.strength == RARE_NAME]
        if is_identified or len(known) < 2 or (len(known - {own}) < 2 and group not in known):
            forest.follow(edges[0])
        elif rare:
            forest.follow(rare[0])
        elif group is not own:
            forest.refuse(edges[0], "the name shares works with several namesakes", _TORN)


def _standing(member: Member) -> int:
    facts = member.facts
    if facts.begin_date or facts.end_date or is_authority(member.key) or not _NUMBERS.isdisjoint(facts.identifiers):
        return _IDENTIFIED
    return _BARE if is_mention(member.key) else _RECORD
