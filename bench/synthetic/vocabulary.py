"""Endless lists of words, the commonest first: the seeds' own, and after them words coined from those."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache

from bench.synthetic import seeds

_WORD = re.compile(r"(?:[^\W\d_]|[\u0300-\u036f])+")
_SYLLABLES = [consonant + vowel for consonant in "bdfgklmnprstvz" for vowel in "aeiou"]


class Vocabulary:
    def __init__(self, texts: Iterable[str], shortest: int = 1) -> None:
        counts = Counter(word.lower() for text in texts for word in _WORD.findall(text) if len(word) >= shortest)
        self._words: list[str] = [word for word, _ in counts.most_common()]

    def __getitem__(self, rank: int) -> str:
        """
        >>> words = Vocabulary(["The end of the world"])
        >>> words[0], words[1], words[5]
        ('the', 'end', 'endbe')
        """
        lap, place = divmod(rank, len(self._words))
        word = self._words[place]
        while lap:
            lap, syllable = divmod(lap, len(_SYLLABLES))
            word += _SYLLABLES[syllable]
        return word


@cache
def title_words() -> Vocabulary:
    return Vocabulary(_values("245", codes="ab"))


@cache
def topic_words() -> Vocabulary:
    return Vocabulary(_values("650", "651"), shortest=4)


@cache
def surnames() -> Vocabulary:
    return Vocabulary((name.partition(",")[0] for name in _values("100", "700")), shortest=3)


@cache
def forenames() -> Vocabulary:
    return Vocabulary((name.partition(",")[2] for name in _values("100", "700")), shortest=3)


def _values(*tags: str, codes: str = "a") -> Iterator[str]:
    for record in seeds.marc_books():
        for field in record.get_fields(*tags):
            yield from field.get_subfields(*codes)
