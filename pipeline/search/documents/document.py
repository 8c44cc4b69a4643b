"""The Solr document of an entity: a pure function of it. solr/configset/conf/schema.xml has the fields."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

from xxhash import xxh3_64_intdigest

from mappings.identifiers import SCHEMES, mod11
from mappings.keys import public_key, source_of
from mappings.model import CREATOR_ROLES
from pipeline.entity import Entity
from pipeline.search.documents.declared import SIGNATURE, add_facets, extra_term, kind_word
from pipeline.search.documents.headings import browse_fields
from pipeline.search.documents.links import link_fields, work_group
from pipeline.search.documents.name_forms import name_forms
from pipeline.search.documents.ranking import prominence
from pipeline.search.documents.searched_texts import searched_texts
from pipeline.search.documents.shelving import places_of
from pipeline.search.filing import LONGEST_TEXT, folded

_REVISION = 5
"""Raise it with any change to the code that alters what `document` gives. A test fails until you do."""
DOCUMENT_VERSION = xxh3_64_intdigest(f"{_REVISION} {SIGNATURE}".encode()) % 2**20
"""When it differs from the last load's, all documents are posted again. It is small, since Solr sums it as a double."""

NUMBER_SCHEMES = (*SCHEMES, "publisher_number")
"""Those that have a field of their own."""

Fields = dict[str, Any]
_Lists = dict[str, list[str]]

_LONGEST_SORT_KEY = 100
_LONGEST_SPAN = 500


def documents(entities: Sequence[Entity]) -> list[Fields]:
    """All the fields but `digest`, which is the loader's.

    Each part is made for all of the entities in turn, which keeps its code in the processor's cache.
    """
    made = list(map(_of_any_entity, entities))
    named = [(fields, entity) for fields, entity in zip(made, entities, strict=True) if entity.facts.name]
    for add in _add_single_values, _add_texts, _add_links_and_facets, _add_headings:
        for fields, entity in named:
            add(fields, entity)
    return made


def document(entity: Entity) -> Fields:
    return documents([entity])[0]


def _of_any_entity(entity: Entity) -> Fields:
    """The fields that even an entity without a name has."""
    facts = entity.facts
    fields: Fields = {"bbid": entity.bbid, "type": facts.type, "status": entity.status, "name": entity.name}
    if (group := work_group(entity)) != entity.bbid:
        fields["work_group"] = group
    fields["work_number"] = xxh3_64_intdigest(group.encode()) >> 1
    _add_totals(fields, entity)
    _add(fields, _identifiers(entity))
    if not facts.name:
        fields["unnamed"] = True
    return fields


def _add_texts(fields: Fields, entity: Entity) -> None:
    _add(fields, searched_texts(entity))


def _add_headings(fields: Fields, entity: Entity) -> None:
    fields |= browse_fields(entity)


def _add(fields: Fields, lists: _Lists) -> None:
    """Fields of several texts. Each gets a text once, and none that is empty or too long for a term."""
    for name, values in lists.items():
        distinct = {}
        for value in values:
            if value:
                distinct[value[:LONGEST_TEXT]] = True
        if distinct:
            fields[name] = [*distinct]


def _identifiers(entity: Entity) -> _Lists:
    facts = entity.facts
    lists = {"identifiers_value": [*entity.former_bbids, *map(public_key, entity.sources)]}
    values = lists["identifiers_value"]
    if marks := [
        *facts.call_numbers,
        *facts.dewey_numbers,
        *facts.shelf_marks,
        *[one.shelf_mark for one in facts.holdings],
    ]:
        values += marks
        places = places_of(facts)
        # The list of call numbers is searched by its keys, so its marks need not be here too.
        listed = {mark for shelf, mark in places if shelf == "call-number"}
        lists["number_shelf"] = [mark for mark in (*marks, *(place.mark for place in places)) if mark not in listed]
    for scheme, numbers in facts.identifiers.items():
        values += numbers
        if scheme in NUMBER_SCHEMES:
            lists[f"number_{scheme}"] = list(numbers)
    if "isbn" in facts.identifiers:
        values += map(_short_isbn, facts.identifiers["isbn"])
    if facts.holdings:
        lists["number_barcode"] = [barcode for holding in facts.holdings for barcode in holding.barcodes]
        values += lists["number_barcode"]
    if facts.invalid_identifiers:
        lists["identifiers_invalid"] = list(chain(*facts.invalid_identifiers.values()))
        for scheme in facts.invalid_identifiers.keys() & SCHEMES:
            lists.setdefault(f"number_{scheme}", []).extend(facts.invalid_identifiers[scheme])
    if facts.related_editions or facts.web_links:
        cited = [number.partition(":")[2] for other in facts.related_editions for number in other.identifiers]
        lists["identifiers_related"] = cited + [link.url for link in facts.web_links]
    if facts.type == "Series" and entity.records:
        lists["marc_id"] = [entity.bbid]
    if entity.sources:
        lists["source"] = list(map(source_of, entity.sources))
    return lists


def _add_totals(fields: Fields, entity: Entity) -> None:
    """A work whose record has not arrived has these too, for the row that its editions make."""
    if entity.totals.count:
        fields["work_count" if entity.facts.type == "Author" else "edition_count"] = entity.totals.count
    if (year := entity.year) is not None:
        fields["year"] = year
        if (end := entity.facts.end_year) is not None and end > year:  # Solr copies the first year there.
            fields["years"] = list(range(year + 1, min(end, year + _LONGEST_SPAN) + 1))
    if languages := entity.languages:
        fields["language"] = list(languages)


def _add_single_values(fields: Fields, entity: Entity) -> None:
    facts = entity.facts
    fields["prominence"] = prominence(entity)
    if entity.disambiguation:
        fields["disambiguation"] = entity.disambiguation
    if facts.kind and (facts.type == "Edition" or (facts.type == "Series" and entity.sources)):
        fields["kind"] = kind_word(facts.kind)[:LONGEST_TEXT]
    if facts.covers:
        fields["cover"] = facts.covers[0]
    if (decade := entity.decade) is not None:
        fields["decade"] = decade
    if key := folded(facts.sort_name or facts.name):
        fields["name_sort"] = key[:_LONGEST_SORT_KEY]
    for link in entity.relationships:
        if link.type in CREATOR_ROLES:
            if key := folded(link.heading):
                fields["author_sort"] = key[:_LONGEST_SORT_KEY]
            break


def _add_links_and_facets(fields: Fields, entity: Entity) -> None:
    facts = entity.facts
    add_facets(fields, facts)
    lists = link_fields(entity) if entity.relationships else {}
    if facts.holdings:
        lists["location"] = [holding.location for holding in facts.holdings]
        lists["library"] = [holding.library for holding in facts.holdings]
    if facts.extra:
        lists["extra"] = [extra_term(name, value) for name, values in facts.extra.items() for value in values]
    if facts.type in ("Author", "Subject") and (facts.variants or facts.aliases or entity.relationships):
        lists["name_forms"] = name_forms(entity)
    _add(fields, lists)
    for name, values in facts.extra.items():
        fields[f"extra_{name}"] = list(values)


def _short_isbn(isbn: str) -> str:
    """The ISBN-10, if there is one, for applications that send Solr the number as it was typed."""
    stem = isbn[3:12]
    return stem + mod11(stem, -1) if isbn.startswith("978") and isbn.isascii() and isbn.isdecimal() else ""
