"""What one entity adds to the browse lists: a record its headings, an authority its references."""

from collections.abc import Iterator

from mappings.keys import source_of
from mappings.model import CREATOR_ROLES, EntityType
from pipeline.entity import Entity, Relationship
from pipeline.search.filing import INDEXES, Index, backwards_field, filing_key, forwards_field, mirrored, term

_Entry = tuple[Index, str, str]
"""An index, a filing key and a term."""

_LISTED_IN: dict[EntityType, Index] = {"Author": "author", "Subject": "subject", "Series": "series", "Work": "title"}
_FIELDS = {index: (forwards_field(index), backwards_field(index)) for index in INDEXES}


def browse_fields(entity: Entity) -> dict[str, list[str]]:
    """The document's `browse_*` and `backwards_*` fields."""
    if not entity.sources:
        return {}
    kind = entity.facts.type
    # MARC describes anything but an edition in an authority record. Open Library has none, and its works are books.
    sources = {source_of(key) for key in entity.sources}
    entries: list[_Entry] = []
    if kind == "Edition" or (kind == "Work" and "openlibrary" in sources):
        entries += _listings(entity)
    if kind in _LISTED_IN and sources != {"openlibrary"}:
        entries += _references(entity, _LISTED_IN[kind])

    fields: dict[str, list[str]] = {}
    for index, key, text in entries:
        if key:
            forwards, backwards = _FIELDS[index]
            fields.setdefault(forwards, []).append(text)
            fields.setdefault(backwards, []).append(mirrored(key))
    return fields


def is_series(link: Relationship) -> bool:
    """A series that is catalogued as a serial or a set is an Edition."""
    return link.type == "series" or link.target_type == "Series"


def is_contributor(link: Relationship) -> bool:
    """A state writes laws, though its authority record is a place's, and so a Subject."""
    return link.target_type == "Author" or link.type in CREATOR_ROLES


def _listings(entity: Entity) -> Iterator[_Entry]:
    """One term for each key, so that the record counts once however it spells a heading."""
    headings: dict[tuple[Index, str], str] = {}
    for index, filed_as, heading in _headings(entity):
        headings.setdefault((index, filing_key(index, filed_as)), heading)
    return ((index, key, term(key, heading)) for (index, key), heading in headings.items())


def _headings(entity: Entity) -> Iterator[tuple[Index, str, str]]:
    facts = entity.facts
    yield "title", facts.sort_name or facts.name, facts.name
    for title in facts.sort_titles:
        yield "title", title, title
    for number in facts.call_numbers:
        yield "call-number", number, number
    for link in entity.relationships:
        if link.type == "subject":
            yield "subject", link.heading, link.heading
        elif is_series(link):
            yield "series", link.heading, link.heading
        elif is_contributor(link):
            yield "author", link.heading, link.heading


def _references(entity: Entity, index: Index) -> Iterator[_Entry]:
    facts = entity.facts
    if index == "title":
        # A work's heading and references begin with its author. Its name and aliases are the bare titles.
        heading, variants = facts.sort_name or facts.name, facts.aliases
        related = facts.see_also if facts.heading == facts.name else ()
    else:
        heading, variants, related = facts.heading or facts.name, facts.variants, facts.see_also
    own = filing_key(index, heading)
    if not own:
        return
    yield index, own, term(own, heading, "established")
    for variant in variants:
        if (key := filing_key(index, variant)) != own:
            yield index, key, term(key, variant, "see", heading)
    for other in related:
        if (key := filing_key(index, other)) not in (own, ""):
            yield index, own, term(own, heading, "see_also", other)
            yield index, key, term(key, other, "see_also", heading)
