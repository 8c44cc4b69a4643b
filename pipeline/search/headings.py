"""What one entity adds to the browse lists: a record its headings, an authority its references."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from mappings.keys import source_of
from mappings.model import CREATOR_ROLES, EntityType
from pipeline.entity import Entity, Relationship
from pipeline.search.filing import INDEXES, Index, Role, backwards_field, filing_key, forwards_field, mirrored, term

_Entry = tuple[Index, str, str]
"""An index, a term, and the mirrored filing key. That is empty if the heading has no place in the index."""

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
    for index, text, backwards_key in entries:
        if backwards_key:
            forwards, backwards = _FIELDS[index]
            fields.setdefault(forwards, []).append(text)
            fields.setdefault(backwards, []).append(backwards_key)
    return fields


def is_series(link: Relationship) -> bool:
    """A series that is catalogued as a serial or a set is an Edition."""
    return link.type == "series" or link.target_type == "Series"


def is_contributor(link: Relationship) -> bool:
    """A state writes laws, though its authority record is a place's, and so a Subject."""
    return link.target_type == "Author" or link.type in CREATOR_ROLES


def _listings(entity: Entity) -> Iterable[_Entry]:
    """One term for each key, so that the record counts once however it spells a heading."""
    facts = entity.facts
    entries = [_entry("title", filing_key("title", facts.sort_name or facts.name), facts.name)]
    for title in facts.sort_titles:
        entries.append(_listing("title", title))
    for number in facts.call_numbers:
        entries.append(_listing("call-number", number))
    for link in entity.relationships:
        if link.type == "subject":
            entries.append(_listing("subject", link.heading))
        elif is_series(link):
            entries.append(_listing("series", link.heading))
        elif is_contributor(link):
            entries.append(_listing("author", link.heading))
    first: dict[tuple[Index, str], _Entry] = {}
    for entry in entries:
        first.setdefault(entry[::2], entry)
    return first.values()


@lru_cache(maxsize=2**14)
def _listing(index: Index, heading: str) -> _Entry:
    """Cached, since many records are listed under few subjects."""
    return _entry(index, filing_key(index, heading), heading)


def _entry(index: Index, key: str, heading: str, role: Role = "", target: str = "") -> _Entry:
    return index, term(key, heading, role, target), key and mirrored(key)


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
    yield _entry(index, own, heading, "established")
    for variant in variants:
        if (key := filing_key(index, variant)) != own:
            yield _entry(index, key, variant, "see", heading)
    for other in related:
        if (key := filing_key(index, other)) not in (own, ""):
            yield _entry(index, own, heading, "see_also", other)
            yield _entry(index, key, other, "see_also", heading)
