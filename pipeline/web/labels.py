"""The words that people see for the model's names and codes."""

from contextlib import suppress
from functools import lru_cache

from iso639 import Lang
from iso639.exceptions import DeprecatedLanguageValue, InvalidLanguageValue

from mappings.model import FIELDS

USUAL_SCHEMES = {
    "Author": ("gnd", "viaf", "isni", "orcid", "wikidata", "lccn", "openlibrary"),
    "Edition": ("isbn", "lccn", "oclc", "dnb", "doi", "issn", "ean", "ismn", "publisher_number", "openlibrary"),
    "Work": ("gnd", "viaf", "wikidata", "lccn", "openlibrary"),
    "Series": ("issn", "gnd", "lccn", "dnb"),
    "Subject": ("gnd", "lccn", "wikidata"),
}
"""The identifiers that are offered for each type."""

_SCHEMES = {
    **{scheme: scheme.upper() for scheme in ("isbn", "issn", "lccn", "oclc", "doi", "dnb", "gnd", "viaf", "isni")},
    "orcid": "ORCID",
    "wikidata": "Wikidata",
    "openlibrary": "Open Library",
    "archive_org": "Internet Archive",
    "librarything": "LibraryThing",
    "musicbrainz": "MusicBrainz",
    "imdb": "IMDb",
    "urn": "URN",
    "zdb": "ZDB",
    "ean": "EAN",
    "ismn": "ISMN",
    "publisher_number": "Publisher's number",
}
_SOURCES = {
    "loc": "Library of Congress",
    "lcauth": "LC authorities",
    "dnb": "German National Library",
    "gnd": "GND",
    "openlibrary": "Open Library",
    "bookbrainz": "BookBrainz",
    "editor": "An editor",
}
_FIELDS = {
    **{name: each.label for name, each in FIELDS.items()},
    "part_of": "Part of",
    "EditionGroup": "Edition group",
    "ebook": "E-book",
}


def worded(name: str) -> str:
    """A field, role, type or term.

    >>> [worded(name) for name in ("identifiers.isbn", "invalid_identifiers.lccn", "relationships.issuing_body")]
    ['ISBN', 'Invalid LCCN', 'Issuing body']
    """
    table, _, key = name.rpartition(".")
    word = _SCHEMES.get(key) or _FIELDS.get(key) or key.replace("_", " ").capitalize()
    return f"Invalid {word}" if table == "invalid_identifiers" else word


def source_name(key: str) -> str:
    """Of a source, or of a record's key."""
    source = key.partition(":")[0]
    return _SOURCES.get(source, source)


@lru_cache(1024)
def language_name(code: str) -> str:
    """
    >>> [language_name(code) for code in ("ger", "gre", "q1")]
    ['German', 'Modern Greek', 'q1']
    """
    with suppress(InvalidLanguageValue, DeprecatedLanguageValue):
        return Lang(pt2b=code).name.partition(" (")[0]
    return code


def language_tag(code: str) -> str:
    """As BCP 47 has it.

    >>> language_tag("ger"), language_tag("grc")
    ('de', 'grc')
    """
    with suppress(InvalidLanguageValue, DeprecatedLanguageValue):
        return Lang(pt2b=code).pt1 or code
    return code
