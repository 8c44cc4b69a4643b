"""What an entity's page says of it, line by line."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from mappings.model import CREATOR_ROLES, OWN_FIELDS, RelatedEdition, WebLink
from pipeline.entity import EDITION_GROUP, Entity
from pipeline.web.addresses import identifier_address, web_address
from pipeline.web.labels import language_name, worded
from pipeline.web.visit import Visit

_SHOWN_ELSEWHERE = {
    *("title", "subtitle", "part_number", "part_name", "summary", "covers", "holdings", "contents", "decade"),
    *("invalid_identifiers", "isbn_qualifiers", "extra", "height_mm", "width_mm"),
}
_TERMS = "kind", "gender", "format", "binding", "level"
_LAST = "aliases", "variants", "see_also", "notes", "web_links"
_BROWSED_IN = {"Author": "author", "Subject": "subject", "Series": "series"}
_LIFE = {"begin_date": ("Born", "Began"), "end_date": ("Died", "Ended")}


class Value(NamedTuple):
    text: str
    link: str = ""
    note: str = ""


Lines = dict[str, list[Value]]


def fact_lines(visit: Visit, entity: Entity) -> Lines:
    """Who made it, then what it is, then what it is about and goes by."""
    facts, links = entity.facts, Lines()
    for link in entity.relationships:
        if link.type not in (*CREATOR_ROLES, EDITION_GROUP):
            value = Value(link.name, visit.url(f"/entity/{link.target}"), link.number)
            links.setdefault(worded(link.type), []).append(value)
    subjects = {"Subjects": links.pop("Subject", [])}
    names = [name for name in ("aliases", *OWN_FIELDS[facts.type]) if name not in _SHOWN_ELSEWHERE]
    own = {_label(entity, name): list(_values(visit, entity, name)) for name in names if name not in _LAST}
    if size := " × ".join(f"{mm / 10:g}" for mm in (facts.height_mm, facts.width_mm) if mm):
        own["Size"] = [Value(f"{size} cm")]
    last = {_label(entity, name): list(_values(visit, entity, name)) for name in _LAST if name in names}
    extra = {worded(name): list(map(Value, values)) for name, values in facts.extra.items()}
    lines = Lines()
    for label, values in (pair for part in (links, own, subjects, last, extra) for pair in part.items() if pair[1]):
        lines.setdefault(label, []).extend(values)
    return lines


def identifier_lines(entity: Entity) -> Lines:
    facts = entity.facts
    notes = {each.isbn: each.qualifier for each in facts.isbn_qualifiers}
    valid = {
        worded(scheme): [Value(one, identifier_address(facts.type, scheme, one), notes.get(one, "")) for one in values]
        for scheme, values in facts.identifiers.items()
    }
    invalid = facts.invalid_identifiers.items()
    return valid | {worded(f"invalid_identifiers.{scheme}"): list(map(Value, values)) for scheme, values in invalid}


def _label(entity: Entity, name: str) -> str:
    if name in _LIFE:
        return _LIFE[name][entity.facts.kind != "person"]
    return "First published" if (name, entity.facts.type) == ("year", "Work") else worded(name)


def _values(visit: Visit, entity: Entity, name: str) -> Iterator[Value]:
    facts = entity.facts
    value = getattr(entity if name in ("year", "languages") else facts, name)
    repeats = {"year": facts.release_date, "pages": facts.extent, "kind": value in ("book", "person", "topic")}
    if not repeats.get(name):
        yield from (
            _value(visit, entity, name, each) for each in (value if isinstance(value, tuple) else [value]) if each
        )


def _value(visit: Visit, entity: Entity, name: str, value: Any) -> Value:
    if isinstance(value, WebLink):
        return Value(value.label or value.url, web_address(value.url))
    if isinstance(value, RelatedEdition):
        return Value(value.title or ", ".join(value.identifiers), note=value.note or worded(value.relation).lower())
    if name in ("heading", "see_also") and (index := _BROWSED_IN.get(entity.facts.type)):
        return Value(value, visit.url(f"/browse/{index}", target=value))
    if name == "call_numbers":
        return Value(value, visit.url("/browse/call-number", target=value))
    return Value(language_name(value) if name == "languages" else worded(value) if name in _TERMS else str(value))
