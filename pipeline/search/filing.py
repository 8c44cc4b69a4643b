"""Filing keys, and the terms that carry a browse list in Solr.

A term of `browse_<index>` is a filing key, a role, a heading and perhaps the heading it refers to, with tabs between
them, so Solr's term order is filing order. Solr reads terms forwards only; `backwards_<index>` holds the keys in a
form that sorts the other way.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Literal, NamedTuple, get_args

from mappings.call_numbers import dewey_key, mark_key, nlm_key, shelf_key, sudoc_key
from mappings.text import fold
from mappings.values.titles import guessed_article

Index = Literal["author", "subject", "title", "series", "call-number", "dewey", "sudoc", "shelf-mark"]
INDEXES: tuple[Index, ...] = get_args(Index)

SHELVES: dict[Index, Callable[[str], str | None]] = {
    "call-number": lambda mark: shelf_key(mark) or nlm_key(mark),
    "dewey": dewey_key,
    "sudoc": sudoc_key,
    "shelf-mark": mark_key,
}
"""The indexes that are in shelf order, each with what makes its keys."""

Role = Literal["", "established", "see", "see_also", "to_broader", "to_narrower"]
"""What a term says of its heading. With no role, the document is one of the records under it."""

SEPARATOR = "\t"
"""Sorts before every character of a key, so a heading stands before all that begin with it."""

LONGEST_TEXT = 1000
"""Characters of a heading or name. Even three of them, at four bytes each, fit in one of Solr's terms."""

NEIGHBOURS = 2**10
"""The size of a cache for what documents share with those made beside them, as an edition does with its work."""

_LONGEST_KEY = 250
_THE = ("The ", "the ", "THE ")
# A series must file in one place whatever the language of each book in it.
_SERIES_LANGUAGES = ("unknown", "ger")
_COMPLEMENT = bytes(range(255, -1, -1))
_AFTER_ANY_BYTE = "\u0100"


class Term(NamedTuple):
    key: str
    role: str
    heading: str
    target: str = ""

    @classmethod
    def parse(cls, text: str) -> "Term":
        return cls(*text.split(SEPARATOR))


def term(key: str, heading: str = "", role: Role = "", target: str = "") -> str:
    r"""The text that `Term.parse` reads. Of a key alone, it is how the terms of all its records begin.

    >>> term("twain mark", "Twain, Mark"), term("twain mark")
    ('twain mark\t\tTwain, Mark', 'twain mark\t\t')
    """
    text = SEPARATOR.join((key, role, heading[:LONGEST_TEXT].replace(SEPARATOR, " ")))
    return text + SEPARATOR + target[:LONGEST_TEXT].replace(SEPARATOR, " ") if target else text


folded = lru_cache(maxsize=NEIGHBOURS)(fold)
"""A title or a name is folded for sorting and for filing, in an edition and again in its work."""


@lru_cache(maxsize=NEIGHBOURS)
def filing_key(index: Index, heading: str) -> str:
    """What a heading is ordered by; empty if it has no place in the index. Titles come without their articles.

    >>> filing_key("author", "The Beatles"), filing_key("series", "Die Andere Bibliothek")
    ('beatles', 'andere bibliothek')
    >>> filing_key("subject", "Art -- History") < filing_key("subject", "Art deco")
    True
    """
    if index in SHELVES:
        return (SHELVES[index](heading[:LONGEST_TEXT]) or "")[:_LONGEST_KEY]
    if index == "series":
        heading = without_article(heading, _SERIES_LANGUAGES)
    elif heading.startswith(_THE):
        heading = heading[4:].strip() or heading
    if index == "subject" and "--" in heading:
        key = " - ".join(filter(None, map(fold, heading.split("--"))))
    else:
        key = folded(heading)
    return key[:_LONGEST_KEY]


def without_article(text: str, languages: Iterable[str]) -> str:
    """Drop what is a leading article in one of the languages.

    >>> without_article("L’étranger", ["eng", "fre"]), without_article("The", ["eng"])
    ('étranger', 'The')
    """
    straight = text.replace("’", "'")
    return text[max(len(guessed_article(straight, language)) for language in languages) :]


def mirrored(key: str) -> str:
    """A form of the key that sorts in the opposite order.

    >>> mirrored("b") < mirrored("ab") < mirrored("a")
    True
    """
    return key.encode().translate(_COMPLEMENT).decode("latin-1") + _AFTER_ANY_BYTE


def unmirrored(text: str) -> str:
    """The key that `mirrored` was given."""
    return text[:-1].encode("latin-1").translate(_COMPLEMENT).decode()


def forwards_field(index: Index) -> str:
    return "browse_" + index.replace("-", "_")


def backwards_field(index: Index) -> str:
    return "backwards_" + index.replace("-", "_")
