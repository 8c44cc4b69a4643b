"""What an entity's page says of it, line by line."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from mappings.model import CREATOR_ROLES, FIELDS, PUBLISHED, RelatedEdition, WebLink
from pipeline.entity import EDITION_GROUP, Entity
from pipeline.search.documents.shelving import place_of
from pipeline.web.addresses import identifier_address, web_address
from pipeline.web.labels import language_name, worded
from pipeline.web.pages.reading.originals import ELSEWHERE, Lines, Value, add_originals
from pipeline.web.pages.rows import BOOKS
from pipeline.web.visit import Visit

_SHOWN_ELSEWHERE = {
    *("title", "subtitle", "part_number", "part_name", "covers", "holdings", "decade", "end_year", "original_script"),
    *("name", "sort_name", "identifiers", "invalid_identifiers", "isbn_qualifiers", "extra", "height_mm", "width_mm"),
}
_FIRST = (
    *("responsibility", "edition_statement", "publisher", "begin_date", "end_date", "places", "release_date", "year"),
    *("languages", "extent", "pages", "illustrations", "size", "kind", "format", "carrier", "binding"),
    *("occupations", "series", "part_of", "has_part"),
)
_LAST = (
    *("subject", "genre", "keywords", "call_numbers", "dewey_numbers", "heading", "aliases", "variants", "see_also"),
    *("notes", ELSEWHERE, "web_links"),
)
_LONGEST_LINK = 160
_BROWSED_IN = {"Author": "author", "Subject": "subject", "Series": "series"}
_LABELS = {
    ("Work", "year"): "Earliest year",
    ("Work", "aliases"): "Other titles",
    ("Edition", "aliases"): "Other titles",
}
_PLURALS = {"subject": "Subjects", "genre": "Genres", "has_part": "Parts"}
_LIFE = {"begin_date": ("Born", "Began"), "end_date": ("Died", "Ended")}


class Described(NamedTuple):
    name: Value
    creators: list[Value]
    summary: list[Value]
    contents: list[Value]
    lines: Lines
    """All else, by label."""


def described(visit: Visit, entity: Entity) -> Described:
    facts, found = entity.facts, _found(visit, entity)
    people = (link.type for link in entity.relationships if link.target_type == "Author")
    credits = [role for role in dict.fromkeys(people) if role not in (*CREATOR_ROLES, *_FIRST, *_LAST)]
    if facts.original_script:
        add_originals(found, facts.original_script, ("author", *credits))
    (name, *_), creators, summary, contents = (found.pop(key, []) for key in ("name", "author", "summary", "contents"))
    # The byline has only those whom the entity links to.
    found["author"] = [value for value in creators if not value.link]
    others = [key for key in found if key not in _LAST]
    order = ("author", *(credits if facts.type in BOOKS else ()), *_FIRST, *others, *_LAST)
    lines = {_label(entity, key): found[key] for key in order if found.get(key)}
    for key, values in facts.extra.items():
        lines.setdefault(worded(key), []).extend(map(Value, values))
    return Described(name, [value for value in creators if value.link], summary, contents, lines)


def _found(visit: Visit, entity: Entity) -> Lines:
    """The values of each field and role. All creators are under "author"."""
    facts = entity.facts
    found = {"name": [Value(entity.name, forms=(facts.heading,))]}
    for link in entity.relationships:
        if link.type != EDITION_GROUP:
            is_creator = link.type in CREATOR_ROLES
            text, address = link.name if is_creator else _shortened(link.name), visit.url(f"/entity/{link.target}")
            value = Value(text, address, link.number, (link.name, link.heading))
            if not (is_creator and value in found.get("author", ())):  # One person may both write and draw.
                found.setdefault("author" if is_creator else link.type, []).append(value)
    for name in PUBLISHED[facts.type]:
        if name not in _SHOWN_ELSEWHERE:
            found.setdefault(name, []).extend(_values(visit, entity, name))
    if size := " × ".join(f"{mm / 10:g}" for mm in (facts.height_mm, facts.width_mm) if mm):
        found["size"] = [Value(f"{size} cm")]
    if facts.end_year and facts.end_year != facts.year:
        found |= {"release_date": [Value(f"{facts.year or ''}–{facts.end_year}")], "year": []}
    return found


def identifier_lines(entity: Entity) -> Lines:
    facts = entity.facts
    notes = {each.isbn: each.qualifier for each in facts.isbn_qualifiers}
    valid = {
        worded(scheme): [Value(one, identifier_address(facts.type, scheme, one), notes.get(one, "")) for one in values]
        for scheme, values in facts.identifiers.items()
    }
    invalid = facts.invalid_identifiers.items()
    return valid | {worded(f"invalid_identifiers.{scheme}"): list(map(Value, values)) for scheme, values in invalid}


def _shortened(name: str) -> str:
    return name if len(name) <= _LONGEST_LINK else name[:_LONGEST_LINK].rsplit(" ", 1)[0] + "…"


def _label(entity: Entity, name: str) -> str:
    if name in _LIFE:
        return _LIFE[name][entity.facts.kind != "person"]
    return _PLURALS.get(name) or _LABELS.get((entity.facts.type, name)) or worded(name)


def _values(visit: Visit, entity: Entity, name: str) -> Iterator[Value]:
    facts = entity.facts
    value = getattr(entity if name in ("year", "languages") else facts, name)
    repeats = {"year": facts.release_date, "pages": str(facts.pages) in facts.extent, "variants": facts.aliases}
    repeats["kind"] = value in ("book", "person", "topic", entity.disambiguation)
    if not repeats.get(name):
        yield from (
            _value(visit, entity, name, each) for each in (value if isinstance(value, tuple) else [value]) if each
        )


def _value(visit: Visit, entity: Entity, name: str, value: Any) -> Value:
    if isinstance(value, WebLink):
        if address := web_address(value.url):
            return Value(value.label or value.url, address, value.further_note)
        return Value(value.url, note=value.words)
    if isinstance(value, RelatedEdition):
        return Value(value.title or ", ".join(value.identifiers), note=value.note or worded(value.relation).lower())
    if name in ("heading", "see_also") and (index := _BROWSED_IN.get(entity.facts.type)):
        return Value(value, visit.url(f"/browse/{index}", target=value))
    if name == "call_numbers":
        return Value(value, visit.url("/browse/call-number", target=value))
    if name in ("dewey_numbers", "shelf_marks"):
        shelf, mark = place_of(value, "dewey" if name == "dewey_numbers" else "")
        return Value(value, visit.url(f"/browse/{shelf}", target=mark))
    if FIELDS[name].values == "language":
        return Value(language_name(value))
    return Value(worded(value) if isinstance(FIELDS[name].values, tuple | dict) else str(value))
