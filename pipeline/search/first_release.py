"""Documents and queries for a collection that the first release created, until it is rebuilt."""

from pipeline.entity import Entity
from pipeline.search.collection import Params
from pipeline.search.document import Fields, document
from pipeline.search.ranking import prominence
from pipeline.search.syntax import NOTHING, all_words, identifier_clause, starts_with, words

DOCUMENT_VERSION = 1

CITING_FIELDS = ("identifiers_invalid",)

_FIELDS = {
    *("bbid", "name", "disambiguation", "type", "status", "format", "year", "language", "source", "subject"),
    *("publisher", "unnamed", "prominence", "name_sort", "author_sort", "aliases_name", "aliases_search"),
    *("aliases_autocomplete", "authors_search", "subjects_search", "publishers_search", "series_search", "authors"),
    *("identifiers_value", "identifiers_invalid"),
}
_FIELD_STARTS = ("stemmed_", "whole_", "extra_", "browse_", "backwards_")
_COPIED_BY_SOLR = ("aliases_search", "aliases_autocomplete")
# Solr allows 1,024 clauses, and each word, or each character of Chinese or Japanese, makes one in every field.
_MOST_TOKENS = 50
_FIRST_CJK = "\u1100"
_SHORTEST_START = 3


def has_field(name: str) -> bool:
    return name in _FIELDS or name.startswith(_FIELD_STARTS)


def first_document(entity: Entity) -> Fields:
    """Today's document, without what that schema would refuse."""
    fields = {name: value for name, value in document(entity).items() if has_field(name)}
    if "prominence" in fields:
        fields["prominence"] = prominence(entity, counted=False)
    for name in fields.keys() & _COPIED_BY_SOLR:
        fields[name] = [text for text in fields[name] if text not in fields["aliases_name"]]
    return fields


def text_query(text: str, *, identifiers: bool = True) -> Params:
    """All the words, or the whole of a name or identifier. The weights are in that release's solrconfig.xml."""
    plain = plain_words(text)
    if not plain:
        return {"q": NOTHING}
    starts = starts_with(text, ("whole_name", "whole_alias")) if len(plain) >= _SHORTEST_START else NOTHING
    return {
        "q": "{!bool must=$match should=$starts}",
        "match": "{!bool should=$words should=$phrase should=$best}",
        "best": "{!maxscore}({!query v=$whole}) ({!query v=$numbers})",
        "starts": f"{starts}^=1000",
        "numbers": identifier_clause(text, CITING_FIELDS) if identifiers else NOTHING,
        "words": all_words("plain"),
        "text": text,
        "plain": plain,
    }


def plain_words(text: str) -> str:
    """As many of the words as Solr will take."""
    plain = " ".join(words(text))
    tokens = 0
    for place, char in enumerate(plain):
        tokens += char == " " or char >= _FIRST_CJK
        if tokens > _MOST_TOKENS:
            return plain[:place]
    return plain
