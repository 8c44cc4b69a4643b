"""Tell the words with which a book is asked for or cited from those that say which book."""

import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise
from pathlib import Path

from pipeline.search.materials import Material, materials_in
from pipeline.search.results import Relaxed
from pipeline.search.words import Word, first_words, words_of

_THINGS = {
    *("book", "books", "novel", "novels", "anything", "something", "livre", "livres", "libro", "libros"),
    *("buch", "bucher", "roman", "etwas", "was", "irgendwas", "irgendetwas", "zum"),
}
_ABOUT = {"about", "on", "regarding", "uber", "zu", "thema", "sur", "sobre"}
_AS = {"as", "als", "auf"}
_YEAR = 4
_MOST_TOKENS = 80


@dataclass(frozen=True)
class Sentence:
    """A query, with its words sorted by what they are there for.

    >>> sentence = Sentence("any books about the library of Charles I, 2nd ed., on dvd")
    >>> sorted(word.text for word in sentence.asking), [word.text for word in sentence.telling]
    (['about', 'any', 'books', 'ed'], ['library', 'charles'])
    """

    text: str

    @cached_property
    def words(self) -> list[Word]:
        return first_words(words_of(self.text), _MOST_TOKENS)

    @cached_property
    def topic(self) -> Word | None:
        """The first word of the topic in "books about …" and the like."""
        for place, (thing, about) in enumerate(pairwise(self.words)):
            if thing.key in _THINGS and about.key in _ABOUT:
                rest = (word for word in self.words[place + 2 :] if not (word.is_stop_word or word.key in _ABOUT))
                return next(rest, None)
        return None

    @cached_property
    def asking(self) -> set[Word]:
        """The words that ask or cite. An "I" that ends a phrase is a numeral."""
        cues, others = _asking_words()
        if cues.isdisjoint(word.key for word in self.words) and not self.topic:
            starts = {one.words[0] for one in self.materials}
            return {word for word, after in pairwise(self.words) if after in starts and word.key in _AS}
        listed = {word for word in self.words if (word.key in cues or word.key in others) and not word.is_stop_word}
        numerals = {word for word in self.words[1:] if word.key == "i" and self.text[word.end : word.end + 1] != " "}
        return listed - numerals - {self.topic}

    @cached_property
    def materials(self) -> list[Material]:
        return materials_in(self.words)

    @cached_property
    def for_materials(self) -> set[Word]:
        return {word for one in self.materials for word in one.words}

    @cached_property
    def telling(self) -> list[Word]:
        """The words that say which book. An initial, a page or a year helps to choose among books, but finds none."""
        others = self.asking | self.for_materials
        return [word for word in self.words if not (word in others or word.is_stop_word or self._is_slight(word))]

    @cached_property
    def plain(self) -> set[Word]:
        """The telling words that are no pronouns, auxiliaries or the like."""
        return {word for word in self.telling if word.key not in _asking_words()[1] or word == self.topic}

    def _is_slight(self, word: Word) -> bool:
        if not word.key[0].isdigit():
            return len(word.key) == 1 and word.key.isascii()
        place = self.words.index(word)
        return len(word.key) >= _YEAR or not self.asking.isdisjoint(self.words[max(place - 1, 0) : place + 2])

    def without(self, dropped: Collection[Word]) -> Relaxed | None:
        """The search for the other words, unless that is for all or for none."""
        kept = [word for word in self.words if not (word.is_stop_word or word in dropped)]
        return self.cut_to(self.with_stop_words(kept)) if kept and dropped else None

    def with_stop_words(self, kept: Collection[Word]) -> set[Word]:
        """The kept words, and the stop words that have no dropped word beside them."""
        dropped = {word for word in self.words if not (word.is_stop_word or word in kept)}
        joined = set(kept)
        for place, word in enumerate(self.words):
            sides = (reversed(self.words[:place]), self.words[place:])
            if all(next((one for one in side if not one.is_stop_word), None) not in dropped for side in sides):
                joined.add(word)
        return joined

    def cut_to(self, kept: Collection[Word], forms: Mapping[Word, str] = {}) -> Relaxed:
        """The search for only those words, some in other `forms`. An ampersand stays within a title."""
        gaps = {word: self.text[before.end : word.start] for before, word in pairwise(self.words) if before in kept}
        query = "".join(
            (" & " if "&" in gaps.get(word, "") else " ") + forms.get(word, word.text)
            for word in self.words
            if word in kept
        )
        dropped = tuple(dict.fromkeys(word.text for word in self.words if word not in kept))
        return Relaxed("dropped", query.strip(), dropped)


@cache
def _asking_words() -> list[frozenset[str]]:
    lists = tomllib.loads(Path(__file__).with_name("asking.toml").read_text(encoding="utf-8"))
    return [frozenset(word.key for word in words_of(lists[name])) for name in ("cues", "others")]
