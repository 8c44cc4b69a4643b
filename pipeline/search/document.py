"""The Solr document of an entity: a pure function of it. solr/configset/schema.xml has the fields."""

from collections.abc import Iterable
from typing import Any

from mappings.keys import public_key, source_of
from mappings.model import CREATOR_ROLES, Description
from mappings.text import fold
from pipeline.entity import Entity
from pipeline.search.filing import LONGEST_TEXT
from pipeline.search.headings import browse_fields, is_contributor, is_series
from pipeline.search.ranking import prominence, whole_names

DOCUMENT_VERSION = 1
"""Raise it with any change to what `document` gives, so that loaded collections get the new documents."""

STEMMED_FIELDS = {language: f"stemmed_{language}" for language in ("eng", "ger", "fre", "spa", "por")}

_LONGEST_SORT_KEY = 100
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def document(entity: Entity) -> dict[str, Any]:
    """All the fields but `digest`, which is the loader's."""
    facts = entity.facts
    fields: dict[str, Any] = {"bbid": entity.bbid, "type": facts.type, "status": entity.status, "name": entity.name}
    lists = {
        "identifiers_value": _identifiers(entity),
        "identifiers_invalid": [number for numbers in facts.invalid_identifiers.values() for number in numbers],
        "source": [source_of(key) for key in entity.sources],
    }
    if facts.name:
        fields |= _single_values(entity) | browse_fields(entity)
        fields |= {f"extra_{name}": list(values) for name, values in facts.extra.items()}
        lists |= _texts(entity) | _distinct_tiers(whole_names(entity))
    else:
        fields["unnamed"] = True
    for name, values in lists.items():
        if values and (distinct := _distinct(values)):
            fields[name] = distinct
    return fields


def _single_values(entity: Entity) -> dict[str, Any]:
    facts = entity.facts
    creator = next((link.heading for link in entity.relationships if link.type in CREATOR_ROLES), "")
    values = {
        "disambiguation": entity.disambiguation,
        "format": facts.format,
        "year": facts.year,
        "prominence": prominence(entity),
        "name_sort": fold(facts.sort_name or facts.name)[:_LONGEST_SORT_KEY],
        "author_sort": creator and fold(creator)[:_LONGEST_SORT_KEY],
    }
    return {name: value for name, value in values.items() if value not in ("", None)}


def _texts(entity: Entity) -> dict[str, list[str]]:
    facts = entity.facts
    names = [facts.name, *facts.aliases]
    if facts.type != "Work":  # A work's headings hold its author's name, which is no word of its title.
        names += (facts.heading, *facts.variants)
    authors, subjects, publishers, series = [], [], [], []
    # Part of a name must not score more for the books of a person than for the person.
    contributors = [facts.name] if facts.type == "Author" else []
    stemmed = [] if facts.type in ("Author", "Publisher") else names.copy()
    for link in entity.relationships:
        if not link.heading:
            continue
        if link.type == "subject":
            subjects.append(link.heading)
            if link.target_type == "Subject":
                stemmed.append(link.heading)
        elif is_series(link):
            series.append(link.name)
        elif is_contributor(link) and facts.type != "Author":
            contributors.append(link.name)
            if link.type in CREATOR_ROLES:
                authors.append(link.name)
        elif link.target_type == "Publisher":
            publishers.append(link.name)
    return {
        "aliases_name": names,
        "aliases_autocomplete": [] if facts.name.isascii() else _spelled_out(facts.name),
        "authors": authors,
        "authors_search": contributors,
        "subject": subjects,
        "publisher": publishers,
        "series_search": series,
        "language": list(facts.languages),
        **{STEMMED_FIELDS[language]: stemmed for language in _languages(entity) if language in STEMMED_FIELDS},
    }


def _languages(entity: Entity) -> tuple[str, ...]:
    """Authorities and most of Open Library's works state no language."""
    if entity.facts.languages:
        return entity.facts.languages
    return ("ger",) if "gnd" in entity.facts.identifiers else ("eng",)


def _spelled_out(name: str) -> list[str]:
    """Lets "muel" complete to "Müller". Folding "ue" in prefixes would complete "poe" to "Portugal"."""
    lower = name.lower()
    return [word for word in lower.translate(_UMLAUTS).split() if word not in lower]


def _identifiers(entity: Entity) -> list[str]:
    facts = entity.facts
    values = [*entity.former_bbids, *map(public_key, entity.sources), *facts.call_numbers, *facts.dewey_numbers]
    for numbers in facts.identifiers.values():
        values += numbers
    return values + _short_isbns(facts)


def _short_isbns(facts: Description) -> list[str]:
    """ISBN-10s, for applications that send Solr the number as it was typed."""
    stems = [isbn[3:12] for isbn in facts.identifiers.get("isbn", ()) if isbn.startswith("978") and isbn.isdecimal()]
    return [stem + "0123456789X"[sum(place * int(digit) for place, digit in enumerate(stem, 1)) % 11] for stem in stems]


def _distinct_tiers(tiers: dict[str, list[str]]) -> dict[str, list[str]]:
    """Only the best tier scores, so a name need not be indexed again in a lower one."""
    if "whole_alias" in tiers:
        tiers["whole_alias"] = [name for name in tiers["whole_alias"] if name not in tiers["whole_name"]]
    return tiers


def _distinct(values: Iterable[str]) -> list[str]:
    return list({value[:LONGEST_TEXT]: None for value in values if value})
