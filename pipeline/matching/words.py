"""The vocabulary in words.toml, and text as words that can be compared."""

import re
import tomllib
from collections.abc import Iterable
from functools import lru_cache
from importlib.resources import files
from itertools import filterfalse

from rapidfuzz.distance import OSA

from mappings.text import fold

Words = tuple[str, ...]

_TABLES = tomllib.loads(files(__package__).joinpath("words.toml").read_text(encoding="utf-8"))


def vocabulary(name: str) -> frozenset[str]:
    return frozenset(_TABLES[name].split())


def spellings(name: str) -> dict[str, str]:
    """Each word of a table, with the one that it is listed under."""
    return {word: usual for usual, words in _TABLES[name].items() for word in words.split()}


SMALL = vocabulary("small")

CACHED = 4096
"""How many values a cache of forms keeps: the common names and publishers, and the members of the blocks in hand."""

_is_small = SMALL.__contains__
_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_ROMAN = {"x" * (n // 10) + _UNITS[n % 10]: str(n) for n in range(1, 40)}
_NUMBERS = _ROMAN | spellings("numbers")
_SIGN = re.compile(r"(?<=\b[A-Za-z])(?:\+\+|#)(?!\d)")  # C, C++ and C# are three words.
_FIRST_IDEOGRAPH = "\u2e80"
_OTHER_SCRIPT = re.compile("[\u0370-\u1dff\u2e80-\ufdff]")
_DIGITS = re.compile(r"\d+")
_ORDINAL = re.compile(r"0*(\d+)(?:st|nd|rd|th|d|e|er|re|eme|te|a|o)?")
_AFTER_DIGITS = ":"


@lru_cache(CACHED)
def significant(text: str) -> Words:
    """The folded words without articles and the like. The last always counts: it may be the A of "Vitamin A".

    >>> significant("The Wind in the Willows"), significant("Series A")
    (('wind', 'willows'), ('series', 'a'))
    """
    if "+" in text or "#" in text:
        text = _SIGN.sub(lambda sign: "sharp" if sign[0] == "#" else "plusplus", text)
    words = fold(text).split()
    if SMALL.isdisjoint(words):
        return tuple(words)
    last = words.pop()
    return (*filterfalse(_is_small, words), last)


def in_figures(words: Words) -> Words:
    """Folded words, with each number written one way.

    >>> in_figures(("2nd", "ed", "vol", "iv", "dritter", "teil", "07"))
    ('2', 'ed', 'vol', '4', '3', 'teil', '7')
    """
    for word in words:
        if word < _AFTER_DIGITS or word in _NUMBERS:
            return tuple(map(_in_figures, words))
    return words


def _in_figures(word: str) -> str:
    return found[1] if word < _AFTER_DIGITS and (found := _ORDINAL.fullmatch(word)) else _NUMBERS.get(word, word)


def numbers(words: Iterable[str]) -> Words:
    """The runs of digits in the words."""
    return tuple(_DIGITS.findall(" ".join(words)))


def is_latin(text: str) -> bool:
    """Whether it is in Latin letters, but for a sign or two.

    >>> is_latin("The α-helix"), is_latin("Java 编程思想")
    (True, False)
    """
    return text.isascii() or 4 * len(_OTHER_SCRIPT.findall(text)) <= len(text)


def alike(a: str, b: str) -> bool:
    """Whether two words differ by no more than a slip or a spelling.

    >>> alike("colour", "color"), alike("mueller", "muller"), alike("cat", "car"), alike("19981", "19991")
    (True, True, False, False)

    In a long word, the second letter is often the one that counts:

    >>> alike("microeconomics", "macroeconomics"), alike("phenomenology", "fhenomenology")
    (False, True)
    """
    if a == b:
        return True
    if a[0] >= _FIRST_IDEOGRAPH:  # A character is a word there, and no letter.
        return False
    is_long = len(a) >= 10 and len(b) >= 10
    if (a[1] != b[1] if is_long else a[0] != b[0]) or a[0].isdigit() or b[0].isdigit():
        return False
    slips = min(max(len(a), len(b)) // 5, 2)
    return OSA.distance(a, b, score_cutoff=slips) <= slips


def abbreviates(a: str, b: str) -> bool:
    """Whether the words are alike, or one is the start of the other."""
    return a.startswith(b) or b.startswith(a) or alike(a, b)
