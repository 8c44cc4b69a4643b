"""The Solr document of an entity: a pure function of it. solr/configset/conf/schema.xml has the fields."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain
from operator import mul
from typing import Any

from mappings.keys import public_key, source_of
from mappings.model import CREATOR_ROLES
from mappings.text import fold
from pipeline.entity import Entity
from pipeline.search.filing import LONGEST_TEXT
from pipeline.search.headings import browse_fields, is_contributor, is_series
from pipeline.search.ranking import prominence, whole_names

DOCUMENT_VERSION = 1
"""Raise it with any change to what `document` gives, so that loaded collections get the new documents."""

STEMMED_FIELDS = {language: f"stemmed_{language}" for language in ("eng", "ger", "fre", "spa", "por")}

Fields = dict[str, Any]

_LONGEST_SORT_KEY = 100


def document(entity: Entity) -> Fields:
    """All the fields but `digest`, which is the loader's."""
    facts = entity.facts
    fields: Fields = {"bbid": entity.bbid, "type": facts.type, "status": entity.status, "name": entity.name}
    _add_identifiers(fields, entity)
    if not facts.name:
        fields["unnamed"] = True
        return fields
    _add_single_values(fields, entity)
    _add_texts(fields, entity)
    _add_whole_names(fields, entity)
    fields |= browse_fields(entity)
    for name, values in facts.extra.items():
        fields[f"extra_{name}"] = list(values)
    return fields


def _add(fields: Fields, name: str, values: Iterable[str]) -> None:
    """A field of several texts. It gets each once, and none that is empty or too long for a term."""
    distinct = {}
    for value in values:
        if value:
            distinct[value[:LONGEST_TEXT]] = True
    if distinct:
        fields[name] = list(distinct)


def _add_identifiers(fields: Fields, entity: Entity) -> None:
    facts = entity.facts
    values = [*entity.former_bbids, *map(public_key, entity.sources), *facts.call_numbers, *facts.dewey_numbers]
    for numbers in facts.identifiers.values():
        values += numbers
    if "isbn" in facts.identifiers:
        values += map(_short_isbn, facts.identifiers["isbn"])
    _add(fields, "identifiers_value", values)
    if facts.invalid_identifiers:
        _add(fields, "identifiers_invalid", chain(*facts.invalid_identifiers.values()))
    if entity.sources:
        _add(fields, "source", map(source_of, entity.sources))


def _add_single_values(fields: Fields, entity: Entity) -> None:
    facts = entity.facts
    fields["prominence"] = prominence(entity)
    if entity.disambiguation:
        fields["disambiguation"] = entity.disambiguation
    if facts.format:
        fields["format"] = facts.format
    if facts.year is not None:
        fields["year"] = facts.year
    if key := fold(facts.sort_name or facts.name):
        fields["name_sort"] = key[:_LONGEST_SORT_KEY]
    for link in entity.relationships:
        if link.type in CREATOR_ROLES:
            if key := fold(link.heading):
                fields["author_sort"] = key[:_LONGEST_SORT_KEY]
            break


def _add_texts(fields: Fields, entity: Entity) -> None:
    facts = entity.facts
    names = [facts.name, *facts.aliases]
    if facts.type != "Work":  # A work's headings hold its author's name, which is no word of its title.
        names += (facts.heading, *facts.variants)
    _add(fields, "aliases_name", names)
    if not facts.name.isascii():
        _add(fields, "aliases_autocomplete", _spelled_out(facts.name))
    if facts.languages:
        _add(fields, "language", facts.languages)

    stemmed = [] if facts.type in ("Author", "Publisher") else names
    # Part of a name must not score more for the books of a person than for the person.
    linked = defaultdict(list, {"authors_search": [facts.name]} if facts.type == "Author" else {})
    for link in entity.relationships:
        if not link.heading:
            continue
        if link.type == "subject":
            linked["subject"].append(link.heading)
            if link.target_type == "Subject":
                stemmed.append(link.heading)
        elif is_series(link):
            linked["series_search"].append(link.name)
        elif is_contributor(link) and facts.type != "Author":
            linked["authors_search"].append(link.name)
            if link.type in CREATOR_ROLES:
                linked["authors"].append(link.name)
        elif link.target_type == "Publisher":
            linked["publisher"].append(link.name)
    for name, values in linked.items():
        _add(fields, name, values)
    for language in _languages(entity):
        if language in STEMMED_FIELDS:
            _add(fields, STEMMED_FIELDS[language], stemmed)


def _add_whole_names(fields: Fields, entity: Entity) -> None:
    """Only the best tier scores, so a name need not be indexed again in a lower one."""
    better: list[str] = []
    for tier, names in whole_names(entity).items():
        _add(fields, tier, [name for name in names if name not in better] if better else names)
        better += names


def _languages(entity: Entity) -> tuple[str, ...]:
    """Authorities and most of Open Library's works state no language."""
    if entity.facts.languages:
        return entity.facts.languages
    return ("ger",) if "gnd" in entity.facts.identifiers else ("eng",)


def _spelled_out(name: str) -> list[str]:
    """Lets "muel" complete to "Müller". Folding "ue" in prefixes would complete "poe" to "Portugal"."""
    lower = name.lower()
    spelled = lower.replace("ä", "ae").replace("ö", "oe").replace("ü", "ue")
    return [word for word in spelled.split() if word not in lower]


def _short_isbn(isbn: str) -> str:
    """The ISBN-10, if there is one, for applications that send Solr the number as it was typed."""
    if not (isbn.startswith("978") and isbn.isdecimal()):
        return ""
    stem = isbn[3:12]
    return stem + "0123456789X"[sum(map(mul, range(1, 10), map(int, stem))) % 11]
