"""What one entity adds to the browse lists: a record its headings, an authority its references."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from mappings.keys import source_of
from mappings.model import EntityType
from pipeline.entity import Entity, Relationship
from pipeline.search.documents.links import id_field
from pipeline.search.documents.shelving import places_of
from pipeline.search.filing import (
    INDEXES,
    Index,
    Role,
    backwards_field,
    filing_key,
    forwards_field,
    mirrored,
    term,
    without_article,
)

_Entry = tuple[Index, str, str]
"""An index, a term, and the mirrored filing key. That is empty if the heading has no place in the index."""

_LISTED_IN: dict[EntityType, Index] = {"Author": "author", "Subject": "subject", "Series": "series", "Work": "title"}
_INDEX_OF_LINK: dict[str, Index] = {"author_id": "author", "subject_id": "subject", "series_id": "series"}
_ROLES: dict[str, tuple[Role, Role]] = {
    "broader": ("to_broader", "to_narrower"),
    "narrower": ("to_narrower", "to_broader"),
}
"""For a type of link, what this heading says of the other, and what the other says of this one."""
_WITHOUT_AUTHORITIES = {"openlibrary", "bookbrainz"}
_SEE_ALSO: tuple[Role, Role] = ("see_also", "see_also")
_FIELDS = {index: (forwards_field(index), backwards_field(index)) for index in INDEXES}


def browse_fields(entity: Entity) -> dict[str, list[str]]:
    """The document's `browse_*` and `backwards_*` fields."""
    if not entity.sources:
        return {}
    kind = entity.facts.type
    # MARC describes anything but an edition in an authority record. The works of the others are books.
    sources = {source_of(key) for key in entity.sources}
    entries: list[_Entry] = []
    is_book = kind == "Edition" or (kind == "Work" and not sources.isdisjoint(_WITHOUT_AUTHORITIES))
    if is_book:
        entries += _once(_listings(entity))
    if (is_book or kind == "Series") and (places := places_of(entity.facts)):
        entries += _once(_entry(shelf, filing_key(shelf, mark), mark) for shelf, mark in places)
    if kind in _LISTED_IN and not sources <= _WITHOUT_AUTHORITIES:
        entries += _references(entity, _LISTED_IN[kind])

    fields: dict[str, list[str]] = {}
    for index, text, backwards_key in entries:
        if backwards_key:
            forwards, backwards = _FIELDS[index]
            fields.setdefault(forwards, []).append(text)
            fields.setdefault(backwards, []).append(backwards_key)
    return fields


def _once(entries: Iterable[_Entry]) -> Iterable[_Entry]:
    """One term for each key, so that a record counts once however it spells a heading."""
    first: dict[tuple[Index, str], _Entry] = {}
    for entry in entries:
        first.setdefault(entry[::2], entry)
    return first.values()


def _listings(entity: Entity) -> list[_Entry]:
    facts = entity.facts
    own = filing_key("title", facts.sort_name or facts.name)
    entries = [_entry("title", own, facts.name)]
    for title in facts.sort_titles:
        entries.append(_listing("title", title))
    for link in entity.relationships:
        if index := _INDEX_OF_LINK.get(id_field(link)):
            entries.append(_listing(index, link.heading))
        elif link.type == "work" and link.heading and link.name != facts.name:
            key = _work_key(link)
            # A title that only has or lacks a subtitle stands next to the work's anyway.
            if not (f"{own} ".startswith(f"{key} ") or key.startswith(f"{own} ")):
                entries.append(_entry("title", key, link.name))
    return entries


def _work_key(link: Relationship) -> str:
    """A work's heading is its title without the article, unless it begins with the author."""
    title = link.heading if link.name.endswith(link.heading) else without_article(link.name, ("unknown",))
    return filing_key("title", title)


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
    typed = (link for link in entity.relationships if link.type in _ROLES and link.target_type == facts.type != "Work")
    others = {filing_key(index, other): (other, _SEE_ALSO) for other in related}
    others |= {filing_key(index, link.heading): (link.heading, _ROLES[link.type]) for link in typed}
    for key, (other, (role, inverse)) in others.items():
        if key not in (own, ""):
            yield _entry(index, own, heading, role, other)
            yield _entry(index, key, other, inverse, heading)
