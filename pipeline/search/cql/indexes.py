"""The indexes that CQL can name, and the Solr fields behind them."""

import re
from typing import NamedTuple

from mappings.identifiers import SCHEMES
from pipeline.errors import UsageError
from pipeline.search.filing import Index
from pipeline.search.syntax import WHOLE_FIELDS


class TextIndex(NamedTuple):
    fields: str
    """Where its words are, as edismax takes them. Empty for all that a plain search looks in."""
    whole: tuple[str, ...] = ()
    """The fields that hold its values whole."""
    browsed: Index | None = None
    """The browse list that holds its headings."""
    facet: str = ""
    scope: str = ""
    equals: str = "adj"
    """What `=` means."""


_NAMES = "aliases_name^10 aliases_search^7"

TEXT_INDEXES = {
    "serverchoice": TextIndex("", WHOLE_FIELDS, equals="all"),
    "name": TextIndex(_NAMES, WHOLE_FIELDS),
    "title": TextIndex(_NAMES, WHOLE_FIELDS, scope="type:(Work OR Edition OR EditionGroup OR Series)"),
    # People type a name in either order.
    "author": TextIndex("authors_search", ("authors",), browsed="author", scope="*:* -type:Author", equals="all"),
    "subject": TextIndex("subjects_search", browsed="subject", facet="subject"),
    "series": TextIndex("series_search", browsed="series"),
    "publisher": TextIndex("publishers_search", facet="publisher"),
}
VALUE_INDEXES = ("type", "status", "language", "format", "source")
IDENTIFIER_INDEXES = ("identifier", "bbid", "callnumber", *SCHEMES)

_SYNONYMS = {
    **dict.fromkeys(("anywhere", "keyword", "keywords", "allindexes", "anyindexes"), "serverchoice"),
    **dict.fromkeys(("creator", "contributor"), "author"),
    "date": "year",
    "id": "identifier",
}
_EXTRA = re.compile(r"extra[._](\w+)")


def index_name(written: str) -> str:
    """An index's own name, whatever context set or synonym it was called by.

    >>> index_name("dc.Creator"), index_name("extra.shelfMark")
    ('author', 'extra_shelfMark')
    """
    if extra := _EXTRA.fullmatch(written):
        return f"extra_{extra[1]}"
    name = re.sub(r"^(?:cql|dc|bath|rec)\.", "", written.lower())
    return _SYNONYMS.get(name, name)


def text_index(name: str) -> TextIndex:
    if _EXTRA.fullmatch(name):
        return TextIndex(name)
    if name not in TEXT_INDEXES:
        known = ", ".join([*TEXT_INDEXES, "year", *VALUE_INDEXES, *IDENTIFIER_INDEXES, "extra.NAME", "allRecords"])
        raise UsageError(f"The CQL index {name!r} is not supported. The indexes are: {known}.")
    return TEXT_INDEXES[name]
