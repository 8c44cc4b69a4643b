"""Names and title words that repeat as real ones do, by Zipf's law."""

from functools import cache
from itertools import count
from unicodedata import normalize

from bench.synthetic.chance import Chance
from bench.synthetic.vocabulary import Vocabulary, forenames, surnames, title_words, topic_words

_PARTICLES = frozenset({"von", "van", "der", "den", "del", "dos", "des", "della"})
_FUNCTION_WORDS = 60
"""The commonest title words are articles and the like, which the patterns of titles supply."""


class Words:
    """A vocabulary in which no two words differ only in their accents, so that another rank is another word."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._source = (vocabulary[rank] for rank in count())
        self._words: list[str] = []
        self._taken = set(_PARTICLES)

    def __getitem__(self, rank: int) -> str:
        while rank >= len(self._words):
            word = normalize("NFC", next(self._source))
            plain = unaccented(word.casefold())
            if plain.isascii() and len(plain) > 2 and plain not in self._taken:
                self._taken.add(plain)
                self._words.append(word.capitalize())
        return self._words[rank]


def unaccented(text: str) -> str:
    return "".join(letter for letter in normalize("NFD", text) if not "\u0300" <= letter <= "\u036f")


@cache
def family_names() -> Words:
    return Words(surnames())


@cache
def topics() -> Words:
    return Words(topic_words())


@cache
def _given_names() -> Words:
    return Words(forenames())


@cache
def _title_words() -> Words:
    return Words(title_words())


def surname(chance: Chance) -> str:
    """As in the corpus's MARC headings, the commonest has 0.6% and the hundredth 0.08%."""
    return family_names()[chance.rank(500_000, 15)]


def forename(chance: Chance) -> str:
    """As in the corpus's MARC headings, the commonest has 3% and the hundredth 0.12%."""
    return _given_names()[chance.rank(10_000, 4)]


def noun(chance: Chance) -> str:
    return _title_words()[_FUNCTION_WORDS + chance.rank(50_000, 20)]


def mistyped(text: str, chance: Chance) -> str:
    """With one letter left out."""
    places = [place for place, letter in enumerate(text) if letter.islower()]
    place = places[chance.below(len(places))] if places else len(text)
    return text[:place] + text[place + 1 :]
