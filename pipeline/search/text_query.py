"""Free text as a query for /search or /suggest, whose defaults in solrconfig.xml hold the weights."""

from mappings.text import clean
from pipeline.search.collection import Params
from pipeline.search.filing import LONGEST_TEXT
from pipeline.search.syntax import NOTHING, identifier_clause, starts_with, words

NAME_SCORE = 500
"""The least that an entity scores if the text is the whole or the start of one of its names."""

_STARTS_SCORE = 1000
# Solr allows 1,024 clauses, and each word, or each character of Chinese or Japanese, makes one in every field.
_MOST_TOKENS = 50
_FIRST_CJK = "\u1100"
# Fewer letters are the start of too many names to go through.
_SHORTEST_START = 3


def text_query(text: str, *, identifiers: bool = True) -> Params:
    """All the words, or the whole of a name or identifier. Among those, names that start with the text come early."""
    text = clean(text)[:LONGEST_TEXT].strip()
    plain = plain_words(text)
    if not plain:
        return {"q": NOTHING}
    starts = starts_with(text, ("whole_name", "whole_alias")) if len(plain) >= _SHORTEST_START else NOTHING
    return {
        "q": "{!bool must=$match should=$starts}",
        "match": "{!bool should=$words should=$phrase should=$best}",
        "best": "{!maxscore}({!query v=$whole}) ({!query v=$numbers})",
        "starts": f"{starts}^={_STARTS_SCORE}",
        "numbers": identifier_clause(text) if identifiers else NOTHING,
        "words": all_words("plain"),
        "text": text,
        "plain": plain,
    }


def all_words(parameter: str, options: str = "") -> str:
    """A clause that needs every word in that parameter of the request."""
    return f"{{!edismax mm=100% q.op=AND uf=-* {options} v=${parameter}}}"


def plain_words(text: str) -> str:
    """As many of the words as Solr will take."""
    plain = " ".join(words(text))
    tokens = 0
    for place, char in enumerate(plain):
        tokens += char == " " or char >= _FIRST_CJK
        if tokens > _MOST_TOKENS:
            return plain[:place]
    return plain
