"""The keys, fields and rules of each type of member."""

from collections import defaultdict
from collections.abc import Callable, Container, Iterator, Sequence
from functools import cache

from msgspec import Struct
from msgspec.structs import replace

from mappings.keys import BOOKBRAINZ
from mappings.model import EntityType
from pipeline.matching import authorities, authors, bookbrainz, publishers, series
from pipeline.matching.crowding import is_crowded
from pipeline.matching.editions import judge as editions
from pipeline.matching.editions import keys as edition_keys
from pipeline.matching.editions.materials import material_of
from pipeline.matching.evidence import LIKELIEST, Edge, Member
from pipeline.matching.fields import Field
from pipeline.matching.rule import Block, Rule
from pipeline.matching.works import rules as works
from pipeline.matching.works.fields import FIELDS as WORK_FIELDS


class _Type(Struct, frozen=True):
    keys: Callable[[Member], list[str]]
    fields: Sequence[Field]
    rules: Sequence[Rule]


_TYPES: dict[EntityType, _Type] = {
    "Edition": _Type(edition_keys.keys, (), editions.RULES),
    "Author": _Type(authors.keys, authors.FIELDS, authors.RULES),
    "Work": _Type(works.keys, WORK_FIELDS, works.RULES),
    "Publisher": _Type(publishers.keys, authorities.FIELDS, publishers.RULES),
    "Series": _Type(series.keys, series.FIELDS, series.RULES),
    "Subject": _Type(authorities.keys, authorities.FIELDS, authorities.SUBJECT_RULES),
    "EditionGroup": _Type(authorities.number_keys, (), ()),
}


def fields_of(*members: Member) -> Sequence[Field]:
    """Those in which members of one type are compared. For editions, that depends on the material."""
    type_ = members[0].facts.type
    return material_of(*members).fields if type_ == "Edition" else _TYPES[type_].fields


_OF_ALL_TYPES = bookbrainz.rules(fields_of)
_RULES = (*(rule for each in _TYPES.values() for rule in each.rules), *_OF_ALL_TYPES)
RULE_NAMES = tuple(dict.fromkeys(name for rule in _RULES for name in (rule.name, *rule.parts)))


def match_keys(member: Member) -> list[str]:
    """The texts, as "kind:value", under which a described member looks for its like."""
    facts = member.facts
    keys = _TYPES[facts.type].keys(member)
    if BOOKBRAINZ in facts.identifiers or BOOKBRAINZ in member.pins:
        keys = [*keys, *bookbrainz.id_keys(member)]
    return sorted(set(keys)) if len(keys) > 1 else keys


def judge(match_key: str, members: Sequence[Member], off: Container[str] = ()) -> list[Edge]:
    """The evidence among described members that share a key, given in the order of their keys."""
    return [edge for edge in weigh(match_key, members, off) or () if edge.strength > LIKELIEST]


def weigh(match_key: str, members: Sequence[Member], off: Container[str] = ()) -> Iterator[Edge] | None:
    """Like `judge`, with the likely pairs too. None if too many different things share the key."""
    return None if is_crowded(match_key, members) else _apply_rules(match_key, members, off)


def _apply_rules(match_key: str, members: Sequence[Member], off: Container[str]) -> Iterator[Edge]:
    kind, _, value = match_key.partition(":")
    by_type = defaultdict(list)
    for member in members:
        by_type[member.facts.type].append(member)
    for type_, alike in by_type.items():
        for rule in _rules_under(kind, type_) if len(alike) > 1 else ():
            if rule.name not in off:
                for edge in rule.judge(Block(kind, value, alike, off)):
                    yield edge if edge.rule else replace(edge, rule=rule.name)


@cache
def _rules_under(kind: str, type_: EntityType) -> list[Rule]:
    return [rule for rule in (*_TYPES[type_].rules, *_OF_ALL_TYPES) if kind in rule.keys]
