"""The vocabulary in words.toml, and text as words that can be compared."""

import re
import tomllib
from importlib.resources import files

from rapidfuzz.distance import OSA

from mappings.text import fold

_TABLES = tomllib.loads(files(__package__).joinpath("words.toml").read_text(encoding="utf-8"))
SMALL, COLLECTIVE, GENERIC, FIRM, HONORIFICS, REVISED = (
    frozenset(_TABLES[name].split()) for name in ("small", "collective", "generic", "firm", "honorifics", "revised")
)

_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_ROMAN = {"x" * (n // 10) + _UNITS[n % 10]: str(n) for n in range(1, 40)}
_NUMBERS = _ROMAN | {word: number for number, words in _TABLES["numbers"].items() for word in words.split()}
_DIGITS = re.compile(r"\d+")

Words = tuple[str, ...]


def significant(text: str) -> Words:
    """The folded words without articles and the like, unless there is nothing else.

    >>> significant("The Wind in the Willows"), significant("Und")
    (('wind', 'willows'), ('und',))
    """
    words = fold(text).split()
    return tuple([word for word in words if word not in SMALL] or words)


def numbers(words: Words | list[str]) -> Words:
    """The numbers among folded words, however they are written.

    >>> numbers(["2nd", "ed", "vol", "iv", "dritter", "teil", "07"])
    ('2', '4', '3', '7')
    """
    spelled = " ".join([_NUMBERS.get(word, word) for word in words])
    return tuple(digits.lstrip("0") or "0" for digits in _DIGITS.findall(spelled))


def alike(a: str, b: str) -> bool:
    """Whether two words differ by no more than a slip or a spelling.

    >>> alike("colour", "color"), alike("mueller", "muller"), alike("cat", "car"), alike("19981", "19991")
    (True, True, False, False)
    """
    if a == b:
        return True
    if a[0] != b[0] or a[0].isdigit():
        return False
    slips = min(max(len(a), len(b)) // 5, 2)
    return OSA.distance(a, b, score_cutoff=slips) <= slips


def abbreviates(a: str, b: str) -> bool:
    """Whether the words are alike, or one is the start of the other."""
    return a.startswith(b) or b.startswith(a) or alike(a, b)
