"""Figures and Roman numerals, each as the other."""

import re
from collections.abc import Iterator

from pipeline.search.words import Word

_VALUES = dict(
    zip(
        ("m", "cm", "d", "cd", "c", "xc", "l", "xl", "x", "ix", "v", "iv", "i"),
        (1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1),
        strict=True,
    )
)
# These are far more often words, names, initials or units.
_NO_NUMERALS = {
    *("l", "c", "d", "m", "li", "ci", "di", "mi", "cc", "cd", "cl", "cm", "cv", "dc", "dl", "mc", "md", "ml", "mm"),
    *("liv", "civ", "div", "dix", "mix"),
}
_LARGEST = 2100
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th)$")


def _roman(number: int) -> str:
    numeral = ""
    for letters, value in _VALUES.items():
        times, number = divmod(number, value)
        numeral += letters * times
    return numeral


_ROMAN = {str(number): numeral for number in range(1, _LARGEST) if (numeral := _roman(number)) not in _NO_NUMERALS}
_FIGURES = {numeral: figure for figure, numeral in _ROMAN.items()}


def other_numeral(key: str) -> str:
    """The Roman numeral for a figure, or the figure for a Roman numeral. Empty for any other word.

    >>> [other_numeral(key) for key in ("2", "xiv", "8th", "mcmxiv", "mix", "c", "iiii", "007")]
    ['ii', '14', 'viii', '1914', '', '', '', '']
    """
    return _FIGURES.get(key) or _ROMAN.get(_ORDINAL.sub("", key), "")


def other_numerals(words: list[Word]) -> Iterator[tuple[Word, str]]:
    """Each number with a phrase that may stand for it. I, V and X are also words and initials, and need a neighbour.

    >>> from pipeline.search.words import words_of
    >>> [phrase for _, phrase in other_numerals(words_of("henry 5 part ii"))]
    ['henry v', 'v part', '2']
    """
    for place, word in enumerate(words):
        if not (other := other_numeral(word.key)):
            continue
        if {word.key, other}.isdisjoint("ivx"):
            yield word, other
            continue
        before = [one for one in words[:place] if not one.is_stop_word][-1:]
        yield from ((word, " ".join([*one.parts, other])) for one in before)
        yield from ((word, " ".join([other, *one.parts])) for one in words[place + 1 :][:1] if not one.is_stop_word)
