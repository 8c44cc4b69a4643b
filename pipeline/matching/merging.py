"""One description out of a group's, field by field from the best source."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, compress
from operator import attrgetter
from typing import Any

from msgspec.structs import replace

from mappings.keys import BOOKBRAINZ, is_mention, public_key, source_of
from mappings.marc.holdings import joined
from mappings.model import FIELDS, PUBLISHED, Description, Holding, Link
from pipeline.matching.authorities import is_bare
from pipeline.matching.evidence import Member
from pipeline.matching.names import could_be_one, has_creator, is_credit, is_undated
from pipeline.matching.translations import is_translation, without_the_original
from pipeline.matching.works.creators import each_once, with_agreed_creators
from pipeline.matching.works.naming import named
from pipeline.matching.works.titles import inner_form, is_expression, title_and_subtitle

_TOGETHER = {
    leader: (leader, *(name for name, each in FIELDS.items() if each.beside == leader))
    for leader in {each.beside for each in FIELDS.values()} - {""}
}
"""The first field of each decides which member gives them all."""
_SINGLE = tuple(name for name, each in FIELDS.items() if each.merge == "best" and name not in _TOGETHER["name"])
_GATHERED = tuple(name for name, each in FIELDS.items() if each.merge == "all" and name not in ("aliases", "holdings"))
_singles_of, _united_of = attrgetter(*_SINGLE), attrgetter(*_GATHERED)


def rank(member: Member, priority: Sequence[str]) -> tuple[int, int, bool, str]:
    """A sort key, best first: records before mentions, then by source, then by key. BookBrainz leads, if unlisted.

    A name without dates comes last, since it may leave its group again.
    """
    source = source_of(member.key)
    if source == BOOKBRAINZ and source not in priority:
        return _standing(member), -1, False, member.key
    name = source if source in priority else "*"
    is_undated_name = member.description is not None and is_undated(member.key, member.description)
    return _standing(member), priority.index(name) if name in priority else len(priority), is_undated_name, member.key


def _standing(member: Member) -> int:
    if member.is_record:
        return 0
    return 3 if member.description is None else 2 if is_mention(member.key) and not member.described_by else 1


def alone(member: Member, kept: str = "") -> Description:
    """The description of an entity that has one member. `kept` is a work's name that an editor has accepted."""
    facts = member.facts
    if facts.type != "Work" or member.is_record:
        return facts
    own, links = named([member], kept), each_once(facts.links)
    if own is facts and links is facts.links and not facts.clues:
        return facts
    return replace(
        own, aliases=facts.aliases if own is facts else (facts.name, *facts.aliases), links=links, clues=None
    )


def merge(members: Sequence[Member], priority: Sequence[str], kept: str = "") -> tuple[Description, dict[str, str]]:
    """The merged description, and for each single-valued field the record that gave it."""
    ranked = _best_first([member for member in members if member.description], priority)
    if translation := next(filter(is_translation, ranked), None):
        ranked = [without_the_original(member, translation) for member in ranked]
    described = [member.facts for member in ranked]
    givers = _givers(ranked)
    values = {name: getattr(giver.description, name) for name, giver in givers.items()}
    for name, lists in zip(_GATHERED, zip(*map(_united_of, described), strict=True), strict=True):
        if any(lists):
            values[name] = _united_by_name(lists) if FIELDS[name].container is dict else _united(lists)
    if described[0].type == "Work" and (own := named(ranked, kept)) is not described[0]:
        values |= {name: getattr(own, name) for name in _TOGETHER["name"]}
    if holdings := _holdings(ranked):
        values["holdings"] = holdings
    if values.get("format") == "microform" and (printed := [m for m in ranked if m.facts.format == "print"]):
        values["format"], givers["format"] = "print", printed[0]  # The film is only a copy of this edition.
    names = _united([(facts.name, *facts.aliases) for facts in described])
    values["aliases"] = tuple([name for name in names if name and name != values.get("name")])
    published = PUBLISHED[described[0].type] if ranked[0].is_record else ()
    provenance = {name: public_key(givers[name].key) for name in published if name in givers and givers[name].is_record}
    return Description(type=described[0].type, links=_merged_links(ranked), **values), provenance


def _best_first(members: Sequence[Member], priority: Sequence[str]) -> list[Member]:
    counts = Counter(_usual_name(member.facts) for member in members)

    def order(member: Member) -> tuple[Any, ...]:
        facts = member.facts
        if facts.type == "Work" and is_expression(member):  # Its name is the translation's, and no name for the work.
            return 2, 1, (True, True), member.key
        if is_mention(member.key):
            return _standing(member) + facts.tentative, 0, _faults_of_mention(member, counts), member.key
        return *rank(member, priority)[:2], _faults_of_record(facts), member.key

    return sorted(members, key=order)


def _faults_of_record(facts: Description) -> tuple[bool, ...]:
    """One source may have a thing twice, and then the more careful record names it."""
    if facts.type != "Author":
        return (facts.name.isupper(),)
    return facts.name.isupper(), not (facts.begin_date or facts.end_date), facts.name[1:2] == "."


def _faults_of_mention(member: Member, counts: Counter[str]) -> tuple[int, ...]:
    """A controlled heading wins, then a dated one, then the commonest name."""
    facts = member.facts
    if facts.type == "Publisher":  # The shortest form is true of the firm in all its years.
        return facts.name.isupper(), len(facts.name)
    # A series or a subtitle within the title is one edition's.
    is_an_editions = facts.type == "Work" and bool(inner_form(member) or title_and_subtitle(facts)[0] != facts.title)
    return not facts.heading, not facts.end_date, not facts.begin_date, is_an_editions, -counts[_usual_name(facts)]


def _usual_name(facts: Description) -> str:
    """A work's title is chosen first, and its subtitle then."""
    return facts.name.removesuffix(f": {facts.subtitle}") if facts.type == "Work" else facts.name


def _givers(ranked: Sequence[Member]) -> dict[str, Member]:
    """For each single-valued field, the best member that has it."""
    givers = {name: member for member in reversed(ranked) for name in compress(_SINGLE, _singles_of(member.facts))}
    for names in _TOGETHER.values():
        for member in ranked:
            if getattr(member.description, names[0]):
                givers |= {name: member for name in names if getattr(member.description, name)}
                break
    return givers


def _holdings(ranked: Sequence[Member]) -> tuple[Holding, ...]:
    """Within a source, the copies on one shelf add up. Those of two sources stay apart, however alike they look."""
    by_source: dict[str, list[Holding]] = {}
    for member in ranked:
        if member.facts.holdings:
            by_source.setdefault(source_of(member.key), []).extend(member.facts.holdings)
    return tuple(chain.from_iterable(map(joined, by_source.values())))


def _united(lists: Iterable[Iterable[Any]]) -> tuple[Any, ...]:
    return tuple(dict.fromkeys(chain.from_iterable(lists)))


def _united_by_name(tables: Sequence[Mapping[str, tuple[str, ...]]]) -> dict[str, tuple[str, ...]]:
    return {name: _united([table.get(name, ()) for table in tables]) for name in sorted(_united(tables))}


def _merged_links(ranked: Sequence[Member]) -> tuple[Link, ...]:
    """The links of the best member, those of the others that say something new, and one work."""
    kept: dict[tuple[str, str], Link] = {}
    works = []
    # An anonymous classic stays so, though one edition enters it under its translator.
    is_anonymous = 2 * sum(has_creator(member) for member in ranked) < len(ranked) and not has_creator(ranked[0])
    for member in ranked:
        better = [link for link in kept.values() if is_credit(link) or link.role == "publisher"]
        for link in member.facts.links:
            known = kept.get((link.role, link.key))
            if link.role == "work":
                works.append(link)
            elif is_anonymous and is_credit(link) and not member.is_record and ranked[0].facts.heading:
                continue
            elif (link.number and not known.number) if known else _is_additional(link, member, better):
                kept[link.role, link.key] = link
    if ranked[0].facts.type == "Work":
        return each_once(tuple(_best_known(link, ranked) for link in with_agreed_creators([*kept.values()], ranked)))
    links = (_best_known(link, ranked) for link in kept.values())
    return (*links, *sorted(works, key=lambda link: (is_mention(link.key), link.target.tentative))[:1])


def _best_known(link: Link, ranked: Sequence[Member]) -> Link:
    """The credit goes to the person with dates or a number, and not to the bare name that another record gives."""
    if not (is_credit(link) and is_bare(link.key, link.target)):
        return link
    # Two whom one record credits side by side are two people.
    lacking = (member.facts.links for member in ranked if all(own.key != link.key for own in member.facts.links))
    others = (other for links in lacking for other in links if other.role == link.role)
    known = (other for other in others if not is_bare(other.key, other.target))
    return next((other for other in known if could_be_one(link.target, other.target)), link)


def _is_additional(link: Link, member: Member, better: Sequence[Link]) -> bool:
    """Whether the link is to something that the better members do not link to in other words."""
    in_role = [other for other in better if other.role == link.role]
    if link.role == "publisher":
        return not in_role
    if not is_credit(link):
        return True
    if not member.is_record:  # One edition's adapter is no author of the work.
        return not any(map(is_credit, better))
    if not (link.target.name and all(other.target.name for other in in_role)):
        return not in_role
    if any(could_be_one(link.target, other.target) for other in better if is_credit(other)):
        return False
    # As many in one role on both sides are the same people, spelled in another way.
    return not in_role or len(in_role) < sum(own.role == link.role for own in member.facts.links)
