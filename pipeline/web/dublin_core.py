"""An entity as a Dublin Core record."""

from collections.abc import Iterator

from mappings.model import CREATOR_ROLES
from pipeline.entity import Entity
from pipeline.web.addresses import identifier_address
from pipeline.web.elements import Element, add, root

_ELEMENTS = "http://purl.org/dc/elements/1.1/"
_OF_SRU = "info:srw/schema/1/dc-schema"
_AS_URN = ("isbn", "issn")
_OF_ORIGINALS = {
    **{name: name for name in ("contributor", "publisher", "subject")},
    "name": "title",
    "author": "creator",
    "summary": "description",
    "notes": "description",
}


def dublin_core(entity: Entity, address: str, namespace: str = _OF_SRU) -> Element:
    """`address` is that of the entity's page, and `namespace` that of the outer element."""
    record = root(namespace, "dc", dc=_ELEMENTS)
    for name, text in dict.fromkeys(_statements(entity, address)):
        if text:
            add(record, f"{{{_ELEMENTS}}}{name}", text)
    return record


def _statements(entity: Entity, address: str) -> Iterator[tuple[str, object]]:
    facts = entity.facts
    yield "title", entity.name
    yield "type", facts.type
    for link in entity.relationships:
        if link.type in CREATOR_ROLES:
            yield "creator", link.heading or link.name
        elif link.type in ("subject", "publisher"):
            yield link.type, link.heading or link.name if link.type == "subject" else link.name
        elif link.type == "genre":
            yield "type", link.heading or link.name
        elif link.target_type == "Author" and facts.type != "Author":
            yield "contributor", link.heading or link.name
        elif link.type not in ("work", "edition_group"):
            yield "relation", link.name
    yield from (("subject", keyword) for keyword in facts.keywords)
    for original in facts.original_script:
        if name := _OF_ORIGINALS.get(original.field):
            yield name, original.text
    is_span = entity.year and facts.end_year and facts.end_year != entity.year
    yield "date", f"{entity.year}/{facts.end_year}" if is_span else facts.release_date or entity.year
    yield "format", facts.extent
    yield "format", facts.carrier
    yield from (("language", code) for code in entity.languages)
    yield from (("description", text) for text in (facts.summary, *facts.notes))
    yield "identifier", address
    for scheme, values in facts.identifiers.items():
        for value in values:
            resolved = f"urn:{scheme}:{value}" if scheme in _AS_URN else identifier_address(facts.type, scheme, value)
            yield "identifier", resolved or f"{scheme}:{value}"
