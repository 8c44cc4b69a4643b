"""The words of a query or a name."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple
from unicodedata import category

from mappings.text import fold
from pipeline.search.scripts import unified
from pipeline.solr import configset

MOST_TOKENS = 32
"""Solr allows 1,024 clauses, and each word, or each character of Chinese or Japanese, makes one in every field."""
FIRST_UNSPACED = "\u0e00"
"""From Thai on, Solr may cut what was typed as one word into several."""

_JOINER = re.compile("[-‐‑'’‘`´]")
# It reads a text in which every letter and digit has become "w".
_WORD = re.compile(rf"w+(?:{_JOINER.pattern}w+)*(?:\+\+w*|[♭♯]w*|(?<!ww)#)?")
_POSSESSIVE = re.compile("(?<=...)['’‘`´]s$")
_ENDING = re.compile(r"(?<=..)(?:(?<=(.))\1?(?:ings?|ed)|ies|[ao]es|ao|ux|e[nmrs]|ern|[aelosy])$")


class Word(NamedTuple):
    text: str
    """In lower case, with the hyphens, apostrophes and signs that belong to it."""
    start: int
    end: int

    @property
    def typed_parts(self) -> list[str]:
        """What stands between its hyphens and apostrophes."""
        return _JOINER.split(self.text)

    @property
    def parts(self) -> list[str]:
        """The same, as they are searched."""
        return _JOINER.split(unified(self.text).replace("#", "♯"))

    @property
    def joined(self) -> str:
        return "".join(self.parts)

    @property
    def key(self) -> str:
        """Without accents, to compare it with other words."""
        return _key_of(self.text)

    @property
    def owner(self) -> str:
        """Of "twain's" it is "twain". A word that is no possessive has none."""
        return self.text[:-2] if _POSSESSIVE.search(self.text) else ""

    @property
    def is_stop_word(self) -> bool:
        return self.key in stop_words()

    @property
    def tokens(self) -> int:
        """At most how many terms it makes in a field."""
        parts = self.parts
        return (len(parts) + sum(char >= FIRST_UNSPACED for char in self.text[1:])) * min(len(parts), 2)


def is_in_word(char: str) -> bool:
    return char.isalnum() or category(char) in ("Mn", "Mc", "Cf")


def words_of(text: str) -> list[Word]:
    """Punctuation between words is dropped, so no operator is left.

    >>> [word.text for word in words_of('E-mail, C++ & "C#": l’été -x title:y*')]
    ['e-mail', 'c++', 'c#', 'l’été', 'x', 'title', 'y']
    """
    shapes = "".join("w" if is_in_word(char) else char for char in text)
    found = (Word(text[match.start() : match.end()].lower(), *match.span()) for match in _WORD.finditer(shapes))
    return [word for word in found if word.key]


def form_key(texts: Iterable[str]) -> list[str]:
    """The words by which a form of a name is looked up. They are sorted, since a name is typed in either order."""
    words = (word for text in texts for word in fold(unified(text)).split())
    return sorted(word for word in words if not word.isdecimal() and word not in stop_words())


def first_words(words: list[Word], most_tokens: int = MOST_TOKENS) -> list[Word]:
    """As many as Solr will take. A first word that is too long by itself is cut."""
    tokens = 0
    for place, word in enumerate(words):
        tokens += word.tokens
        if tokens > most_tokens:
            return words[:place] or [word._replace(text=word.parts[0][:most_tokens])]
    return words


def without_stop_words(words: list[Word]) -> list[Word]:
    """Those that must match: all of them, if there are no others."""
    return [word for word in words if not word.is_stop_word] or words


@lru_cache(maxsize=1024)
def word_key(word: str) -> str:
    """The word without case and accents, but with its sign.

    >>> word_key("Été"), word_key("C++"), word_key("B♭")
    ('ete', 'c++', 'b♭')
    """
    return fold(word) + "".join(char for char in word if char in "+♭♯")


@lru_cache(maxsize=16384)
def _key_of(text: str) -> str:
    return word_key(Word(text, 0, 0).joined)


def root(key: str) -> str:
    """What a word's forms begin with. It is only a guess, since the stemmers are Solr's.

    >>> [root(key) for key in ("whales", "whale", "running", "cries", "chevaux", "cheval")]
    ['whal', 'whal', 'run', 'cr', 'cheva', 'cheva']
    """
    return _ENDING.sub("", key)


@cache
def stop_words() -> frozenset[str]:
    lines = (configset.FOLDER / "stopwords.txt").read_text(encoding="utf-8").splitlines()
    return frozenset(line for line in lines if line and not line.startswith("#"))
