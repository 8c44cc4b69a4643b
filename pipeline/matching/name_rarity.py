"""How rare a personal name is, by a table that ships with bibmill and not by what is loaded."""

from functools import cache
from math import log10
from pathlib import Path

from pipeline.matching.words import Words, vocabulary

COUNTS = Path(__file__).with_name("name_counts.tsv")
FEWEST_LISTED = 4

_FEWEST_PARTS = 3
_COMMON_SHARE, _RARE = 0.01, 3
"""A part that one name in 100 has weighs nothing, and one in 1,000 weighs 1. Parts of one language go together, so a
rare name must be far less likely than one in all the world's authors."""
_COMMON_ELSEWHERE = vocabulary("common_names")
_PATRONYMIC = ("ovich", "evich", "ovic", "evic", "ovych", "ovna", "evna", "ivna", "ович", "евич", "овна", "евна")
_LONGEST_SYLLABLE, _SYLLABLE = 4, 0.7
"""Chinese, Korean and Vietnamese names draw on a few hundred syllables, of which the table has seen too little."""


def full_parts(name: Words) -> list[str]:
    return [part for part in name if len(part) > 1 and part.isalpha()]


def is_rare(name: Words) -> bool:
    """Whether a name has three or more full parts, and hardly a second bearer.

    >>> [is_rare(tuple(name.split())) for name in ("odile maud vantreece", "john henry smith", "odile m vantreece")]
    [True, False, False]
    """
    parts = full_parts(name)
    return len(parts) >= _FEWEST_PARTS and sum(map(_weight, parts)) >= _RARE


def _weight(part: str) -> float:
    if part in _COMMON_ELSEWHERE or part.endswith(_PATRONYMIC):
        return 0
    counts = _counts()
    weight = log10(_COMMON_SHARE * counts["*"] / counts.get(part, FEWEST_LISTED - 1))
    # The table has too few names in other scripts to tell their common parts.
    return min(weight, _SYLLABLE) if len(part) <= _LONGEST_SYLLABLE or not part.isascii() else weight


@cache
def _counts() -> dict[str, int]:
    """The key "*" has the number of names."""
    lines = COUNTS.read_text(encoding="utf-8").splitlines()
    return {part: int(count) for part, count in (line.split("\t") for line in lines if not line.startswith("#"))}
