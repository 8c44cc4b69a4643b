"""Read a query as a request for one entity: where its title and its author stand, and which words are slips."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import nlargest
from itertools import chain, groupby, pairwise, product

from msgspec.structs import replace

from mappings.values.titles import guessed_article
from pipeline.search.numerals import other_numeral
from pipeline.search.queries.author_title import BY
from pipeline.search.results import Relaxed
from pipeline.search.searching.candidates import Candidate, Finder
from pipeline.search.searching.sentence import Sentence
from pipeline.search.searching.spelling import is_slip
from pipeline.search.words import Word, without_stop_words, words_of

Match = dict[Word, str]
"""Words of the query, each with the word that it should be if it is a slip, and else with nothing."""

_END_OF_TITLE = re.compile(r"\s*(?:$|[^\w\s&'’\"])")
# Their articles are not all stop words.
_LANGUAGES = ("ger", "por", "ita", "dut")
_LONGEST_NAME = 300
_MOST_MATCHES = 6
_MOST_SLIPS = 2
# What a word counts that is mended, and one that is outside the title and author.
_SLIP = 0.7
_UNNAMED = 0.5
# The share of the telling words, by weight, that a candidate needs.
_ENOUGH = 0.7
_ENOUGH_WITH_A_NAME = 0.6


@dataclass(frozen=True)
class Reading:
    sentence: Sentence
    weights: Mapping[Word, float]
    candidate: Candidate
    title: Match
    """A whole title or name of the candidate, with or without its subtitle. It may be empty, as may the author."""
    author: Match

    @cached_property
    def slips(self) -> Match:
        return {word: right for word, right in (self.title | self.author).items() if right}

    @cached_property
    def missing(self) -> list[Word]:
        """The telling words that the candidate lacks."""
        found = {*self.title, *self.author, *self.candidate.has}
        return [word for word in self.sentence.telling if word not in found]

    @property
    def score(self) -> float:
        """How much of the query it explains."""
        named = {*self.title, *self.author}
        others = self._weight(self.candidate.has - named) * _UNNAMED
        return self._weight(named) - self._weight(set(self.slips)) * (1 - _SLIP) + others + self.has_title_and_author

    @cached_property
    def has_title_and_author(self) -> bool:
        """Whether both are there, and not by chance, as "History" by Jones is in "the history of tom jones"."""
        if not (self.title and self.author):
            return False
        telling = self.sentence.telling
        first, second = sorted((self.title, self.author), key=lambda match: min(word.start for word in match))
        start, end = max(word.start for word in first), min(word.start for word in second)
        between = [word for word in self.sentence.words if start < word.start < end]
        if all(word.is_stop_word or word in self.sentence.asking for word in self.title):
            return all(word.key in BY for word in between)
        named = sum(word in self.title or word in self.author for word in telling)
        return named - len(self.slips) > 2 or len(self.missing) <= 1 or not any(word in telling for word in between)

    @property
    def is_only_a_title(self) -> bool:
        """Whether the rest of the query tells nothing."""
        return bool(self.title) and all(word in self.title for word in self.sentence.telling)

    @property
    def is_sure(self) -> bool:
        """Whether it goes before all other guesses. "Books about whales" asks for more than the book "About whales"."""
        return self.has_title_and_author or (self.is_only_a_title and not (self.slips or self.sentence.topic))

    @property
    def fits(self) -> bool:
        """Whether the candidate has enough of the query to be shown for it."""
        if self.has_title_and_author or self.is_only_a_title:
            return True
        if self.slips:
            return False
        prominent = {*self.title, *self.author, *self.candidate.has_prominently}.intersection(self.sentence.telling)
        if self.title and prominent and (self._is_set_off or (len(self.missing) == 1 and self.candidate.editions > 1)):
            return True
        share = _ENOUGH_WITH_A_NAME if self.title or self.author else _ENOUGH
        # To have a small word proves little, but to lack one counts as much as to lack a common one.
        has, lacks = self._weight(prominent), sum(max(self.weights[word], 1) for word in self.missing)
        return bool(prominent) and has >= share * (has + lacks)

    @property
    def _is_set_off(self) -> bool:
        """Whether a title of several words stands apart in a sentence, so that it is no piece of a longer one."""
        words = without_stop_words(self.sentence.words)
        beside = {other for pair in pairwise(words) for word, other in (pair, pair[::-1]) if word in self.title}
        return len(self.sentence.plain.intersection(self.title)) > 1 and beside.isdisjoint(self.missing)

    def searches(self) -> list[Relaxed]:
        """For the words that the candidate has, and first with the material, which another edition may be."""
        kept = {*self.title, *self.author, *self.candidate.has}
        return [self._search(kept | self.sentence.for_materials), self._search(kept)]

    def _search(self, kept: set[Word]) -> Relaxed:
        names = {word: word.typed_parts[0] for word in self.author if word.parts[1:] == ["s"]}
        shorter = self.sentence.cut_to(kept if self.title else self.sentence.with_stop_words(kept), names | self.slips)
        return replace(shorter, how="spelling") if self.slips else shorter

    def _weight(self, words: set[Word]) -> float:
        return sum(self.weights[word] for word in words)


def best_reading(finder: Finder, near: Mapping[str, Sequence[str]]) -> Reading | None:
    """The one that fits and explains most. A title with its author goes before a citation's long publisher."""
    sentence = finder.sentence
    readings = []
    for candidate in finder.candidates(near):
        titles = (title for name in candidate.names for title in _titles(sentence, name[:_LONGEST_NAME]))
        for title in [{}, *nlargest(_MOST_MATCHES, titles, key=len)]:
            names = (author for name in candidate.authors for author in _authors(sentence, name, title))
            authors = [{}, *nlargest(_MOST_MATCHES, names, key=len)]
            readings += [Reading(sentence, finder.weights, candidate, title, author) for author in authors]
    fitting = (one for one in readings if len(one.slips) <= _MOST_SLIPS and one.fits)
    return max(fitting, key=lambda one: (one.has_title_and_author or one.is_only_a_title, one.score), default=None)


def _titles(sentence: Sentence, name: str) -> Iterator[Match]:
    """Each run of the query that is the name up to its end or to some punctuation. Stop words need not agree."""
    words = words_of(name)
    typed, own = without_stop_words(sentence.words), without_stop_words(words)
    has_article = own[:1] == words[:1] and any(guessed_article(name, one).endswith(" ") for one in _LANGUAGES)
    for start, title in product(range(len(typed)), (own, own[1:]) if has_article else (own,)):
        match: Match = {}
        for word, right in zip(typed[start:], title, strict=False):
            if (respelling := _respelling(word, right)) is None:
                break
            match[word] = respelling
            is_mostly_slips = all(match.values()) and not sentence.asking.isdisjoint(match)
            if _END_OF_TITLE.match(name, right.end) and not is_mostly_slips:
                yield _with_stop_words(sentence.words, match, words[0])


def _with_stop_words(words: list[Word], match: Match, opening: Word) -> Match:
    """With those within the match, and the one before it if the name opens with that."""
    first, last = words.index(next(iter(match))), words.index(next(reversed(match)))
    first -= bool(first and opening.is_stop_word and words[first - 1].key == opening.key)
    return dict.fromkeys(words[first : last + 1], "") | match


def _authors(sentence: Sentence, name: str, title: Match) -> Iterator[Match]:
    """Each run of the query beside the title that has only words of the name, and the surname or two others."""
    own = [word for word in words_of(name[:_LONGEST_NAME]) if not (word.is_stop_word or word.key.isdecimal())]
    surname = [word for word in own if word.end <= name.find(",")] or own[-1:]
    typed = [word for word in sentence.words if not word.is_stop_word]
    # An asking word is a name only as it is spelled, and after "by" or beside another part of the name.
    after_by = {word for before, word in pairwise(sentence.words) if before.key in BY}
    parts = {word: _part_of(word, own, exactly=word in sentence.asking) for word in typed if word not in title}
    for is_named, run in groupby(typed, lambda word: parts.get(word) is not None):
        found = {word: part for word in run if is_named and (part := parts[word])}
        telling = [word for word in found if word in sentence.telling or word in after_by]
        if telling and (len(telling) > 1 or any(part in surname for part in found.values())):
            yield {word: _respelling(word, part) or "" for word, part in found.items()}


def _part_of(word: Word, name: list[Word], *, exactly: bool) -> Word | None:
    """The word of a name that a typed one is, also as in "Whitman's"."""
    same = (part for part in name if part.key == word.key)
    near = (part for part in name if word.key == f"{part.key}s" or is_slip(word.key, part.key))
    return next(same if exactly else chain(same, near), None)


def _respelling(word: Word, right: Word) -> str | None:
    """Empty if the typed word finds the right one as it is. None if it is another word."""
    if right.key in (word.key, other_numeral(word.key)) or word.parts == [*right.parts, "s"]:
        return ""
    return right.text if word.key == f"{right.key}s" or is_slip(word.key, right.key) else None
