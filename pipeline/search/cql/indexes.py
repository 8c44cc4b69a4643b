"""The indexes that CQL can name, and the Solr fields behind them."""

import re
from typing import NamedTuple

from pipeline.search.cql.errors import CqlError, Diagnostic
from pipeline.search.documents.declared import DECLARED_FACETS
from pipeline.search.documents.document import NUMBER_SCHEMES
from pipeline.search.filing import Index
from pipeline.search.queries.syntax import WHOLE_FIELDS


class TextIndex(NamedTuple):
    fields: tuple[str, ...]
    """Where its words are, with their weights. Empty for all that a plain search looks in."""
    whole: tuple[str, ...] = ()
    """The fields that hold its values whole."""
    browsed: Index | None = None
    """The browse list that holds its headings."""
    facet: str = ""
    scope: str = ""
    equals: str = "adj"
    """What `=` means."""
    is_stemmed: bool = False


_NAMES = ("main_search^11", "aliases_name^10", "aliases_search^7")

TEXT_INDEXES = {
    "serverchoice": TextIndex((), WHOLE_FIELDS, equals="all"),
    "name": TextIndex(_NAMES, WHOLE_FIELDS, is_stemmed=True),
    "title": TextIndex(
        (*_NAMES, "other_titles_search^5", "series_search^4"),
        WHOLE_FIELDS,
        scope="type:(Work OR Edition OR EditionGroup OR Series)",
        is_stemmed=True,
    ),
    # People type a name in either order.
    "author": TextIndex(
        ("creators_search^2", "authors_search"), ("authors",), browsed="author", scope="*:* -type:Author", equals="all"
    ),
    "subject": TextIndex(("subjects_search",), browsed="subject", facet="subject", is_stemmed=True),
    "series": TextIndex(("series_search",), browsed="series", is_stemmed=True),
    "publisher": TextIndex(("publishers_search",), facet="publisher"),
    "notes": TextIndex(("notes_search",), equals="all"),
}
VALUE_INDEXES = (
    *("type", "status", "language", *DECLARED_FACETS, "source"),
    *("decade", "location", "kind", "library", "genre"),
)
NUMBER_INDEXES = ("barcode", *NUMBER_SCHEMES)
IDENTIFIER_INDEXES = ("identifier", "bbid", "callnumber", *NUMBER_INDEXES)
INDEX_NAMES = (*TEXT_INDEXES, "year", *VALUE_INDEXES, *IDENTIFIER_INDEXES)

# Most are FOLIO's.
_OTHER_NAMES = {
    "serverchoice": ("anywhere", "keyword", "keywords", "allindexes", "anyindexes", "all", "allinstances"),
    "author": ("creator", "contributor", "contributors", "contributors.name"),
    "year": ("date", "normalizeddate1", "dates.date1", "publication.dateofpublication"),
    "identifier": ("id", "identifiers", "identifiers.value", "hrid"),
    "title": ("indextitle", "uniformtitle", "alternativetitles", "alternativetitles.alternativetitle"),
    "subject": ("subjects", "subjects.value"),
    "series": ("series.value",),
    "publisher": ("publication.publisher",),
    "language": ("languages",),
    "notes": ("note", "notes.note", "publicnotes"),
    "barcode": ("item.barcode", "items.barcode"),
    "callnumber": (
        *("classifications.classificationnumber", "normalizedclassificationnumber"),
        *("holdings.fullcallnumber", "holdingsfullcallnumbers", "holdingsnormalizedcallnumbers"),
        *("itemfullcallnumbers", "itemnormalizedcallnumbers"),
    ),
}
_OF_BATH_AND_DC = {
    "serverchoice": ("any",),
    "author": ("personalname", "corporatename", "conferencename"),
    "title": ("keytitle",),
    "subject": ("topicalsubject", "geographicname"),
    "series": ("seriestitle",),
    "notes": ("description",),
    "genre": ("genreform",),
    "library": ("possessinginstitution",),
    "identifier": ("standardidentifier",),
    "publisher_number": ("publishernumber", "musicpublishernumber"),
    "callnumber": ("lccallnumber", "deweyclassification"),
}
_SYNONYMS = {
    other: name for names in (_OTHER_NAMES, _OF_BATH_AND_DC) for name, others in names.items() for other in others
}
ANY_NAME = "bath.name"
"""Library clients expect it to find a name's books, and not only the entity of that name."""
_EXTRA = re.compile(r"(?i:extra)[._](\w+)")


def index_name(written: str) -> str:
    """An index's own name, whatever context set or synonym it was called by.

    >>> index_name("dc.Creator"), index_name("contributors.name"), index_name("EXTRA.shelfMark")
    ('author', 'author', 'extra_shelfMark')
    """
    if extra := _EXTRA.fullmatch(written):
        return f"extra_{extra[1]}"
    if written.lower() == ANY_NAME:
        return ANY_NAME
    name = re.sub(r"^(?:cql|srw|dc|bath|rec)\.", "", written.lower())
    return _SYNONYMS.get(name, name)


def text_index(name: str) -> TextIndex:
    if _EXTRA.fullmatch(name):
        return TextIndex((name,))
    if name not in TEXT_INDEXES:
        known = ", ".join([*INDEX_NAMES, "extra.NAME", "allRecords"])
        raise CqlError(f"The CQL index {name!r} is not supported. The indexes are: {known}.", Diagnostic.INDEX, name)
    return TEXT_INDEXES[name]
