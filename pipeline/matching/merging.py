"""One description out of a group's, field by field from the best source."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from mappings.keys import is_mention, public_key, source_of
from mappings.model import OWN_FIELDS, Description
from pipeline.matching.evidence import Member
from pipeline.matching.merged_links import merged_links

_NAME = ("name", "sort_name", "title", "subtitle", "part_number", "part_name")
# The first field of each decides which member gives them all.
_TOGETHER = (_NAME, ("year", "release_date"), ("pages", "extent"), ("height_mm", "width_mm"))
_UNITED = ("variants", "see_also", "sort_titles", "call_numbers", "dewey_numbers")
_UNITED_BY_NAME = ("identifiers", "invalid_identifiers", "extra")
_NOT_SINGLE = {"type", "aliases", "links", *_NAME, *_UNITED, *_UNITED_BY_NAME}
_SINGLE = tuple((name,) for name in Description.__struct_fields__ if name not in _NOT_SINGLE)


def rank(member: Member, priority: Sequence[str]) -> tuple[int, int, str]:
    """A sort key, best first: records before mentions, then by source, then by key."""
    standing = 0 if member.is_record else 3 if member.description is None else 2 if is_mention(member.key) else 1
    source = source_of(member.key)
    place = next((priority.index(name) for name in (source, "*") if name in priority), len(priority))
    return standing, place, member.key


def merge(members: Sequence[Member], priority: Sequence[str]) -> tuple[Description, dict[str, str]]:
    """The merged description, and for each single-valued field the record that gave it."""
    ranked = _best_first([member for member in members if member.description], priority)
    described = [member.facts for member in ranked]
    values, givers = _single_values(ranked)
    values |= {name: _united(getattr(facts, name) for facts in described) for name in _UNITED}
    values |= {name: _united_by_name([getattr(facts, name) for facts in described]) for name in _UNITED_BY_NAME}
    if values.get("format") == "microform" and (printed := [m for m in ranked if m.facts.format == "print"]):
        values["format"], givers["format"] = "print", printed[0]  # The film is only a copy of this edition.
    names = _united((facts.name, *facts.aliases) for facts in described)
    values["aliases"] = tuple(name for name in names if name and name != values.get("name"))
    published = ("name", "sort_name", *OWN_FIELDS[described[0].type])
    provenance = {name: public_key(givers[name].key) for name in published if name in givers and givers[name].is_record}
    return Description(type=described[0].type, links=merged_links(ranked), **values), provenance


def _best_first(members: Sequence[Member], priority: Sequence[str]) -> list[Member]:
    """Among mere mentions, a controlled heading wins, then a dated one, then the commonest name."""
    counts = Counter(member.facts.name for member in members)

    def order(member: Member) -> tuple[Any, ...]:
        standing, place, key = rank(member, priority)
        facts = member.facts
        if not is_mention(key):
            return standing, place, key
        return standing, not facts.heading, not facts.end_date, not facts.begin_date, -counts[facts.name], key

    return sorted(members, key=order)


def _single_values(ranked: Sequence[Member]) -> tuple[dict[str, Any], dict[str, Member]]:
    givers: dict[str, Member] = {}
    for names in (*_TOGETHER, *_SINGLE):
        if names[0] not in givers and (giver := next((m for m in ranked if getattr(m.facts, names[0])), None)):
            givers |= {name: giver for name in names if getattr(giver.facts, name)}
    return {name: getattr(giver.facts, name) for name, giver in givers.items()}, givers


def _united(lists: Iterable[Iterable[str]]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(value for values in lists for value in values))


def _united_by_name(tables: Sequence[Mapping[str, tuple[str, ...]]]) -> dict[str, tuple[str, ...]]:
    return {name: _united(table.get(name, ()) for table in tables) for name in sorted(_united(tables))}
