"""Free text as a query. An entity scores the best of the ways in which it matches; docs/search.md has the table."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from mappings.text import fold
from pipeline.search.collection import Params
from pipeline.search.materials import Material, materials_in
from pipeline.search.queries.author_title import Authority, author_title_clauses, credit_clause
from pipeline.search.queries.call_numbers import call_number_clauses
from pipeline.search.queries.rewordings import reworded_clauses, with_other_numerals
from pipeline.search.queries.syntax import (
    NOTHING,
    WHOLE_FIELDS,
    all_of,
    either,
    identifier_clause,
    quoted,
    starts_with,
    whole_clause,
)
from pipeline.search.queries.word_clauses import WordClauses
from pipeline.search.scripts import UNSPACED, unified
from pipeline.search.synonyms import Synonyms
from pipeline.search.words import Word, first_words, without_stop_words, words_of

NAME_SCORE = 500
"""The least that an entity scores if the text is the whole or the start of one of its names."""

START_SCORE = 1000
"""For a name that starts with the text. Words alone never score as much."""

BOOKS_FIRST = "(*:* -type:Subject)^=100"
"""A topic has many headings, which would fill the first screen."""

# Fewer letters are the start of too many names to go through.
_SHORTEST_START = 3
_MOST_RANKED_TOKENS = 16
_LONGEST_HEADING = 100


class Query(NamedTuple):
    params: Params
    front_runners: str = ""
    """A narrower `q`. It finds every match that scores `START_SCORE` or more, and gives it the same score."""


@dataclass(frozen=True)
class TextQuery:
    text: str
    synonyms: Synonyms
    authorities: Sequence[Authority] = ()
    is_cut_off: bool = False
    """The last word may be the start of a longer one."""

    def query(self) -> Query:
        words = first_words(words_of(self.text))
        if not words:
            return Query({"q": NOTHING})
        clauses = WordClauses(self.synonyms)
        materials = materials_in(words)
        each = clauses.each(words)
        each |= {word: either([each[word], f"{one.clause}^=12"]) for one in materials for word in one.words}
        # A long word is likely to be rare, and so to end the search of a segment early.
        longest_first = sorted(without_stop_words(words), key=lambda word: -len(word.text))
        needed = [either([each[word], *self._others(word, words)]) for word in longest_first]
        by_words = " ".join([f"+{all_of(needed)}", *self._bonuses(words), *_material_bonus(words, materials)])
        starts = start_bonus(self.text, None if self.is_cut_off else words[-1])
        ways = [identifier_clause(self.text), *whole_clauses(self.text), *self._by_the_author(words)]
        ways += call_number_clauses(self.text)
        ways += author_title_clauses(self.text, self.authorities, is_cut_off=self.is_cut_off)
        ways += reworded_clauses(words, materials)
        every, front = (f"{{!maxscore}}({by_words} {start}) {' '.join(ways)}" for start in (starts, f"+{starts}"))
        return Query({"q": every} | clauses.params, front)

    def _others(self, word: Word, words: list[Word]) -> Iterator[str]:
        """What else may stand for the word."""
        if forms := [one for one in self.authorities if word in one.words]:
            yield f"{_linked('author_id', forms)}^=8"
            # "Motion pictures -- History" is another entity than "Motion pictures", so the words are looked for too.
            headings = [unified(one.name[:_LONGEST_HEADING]) for one in forms if one.type == "Subject"][:2]
            on_it = [_linked("subject_id", forms), _linked("genre_id", forms)]
            on_it += (f"subjects_search:{quoted(one)}" for one in headings)
            yield f"{either(on_it)}^=4"
        if word.owner and len(words) > 1:
            yield f"authors_search:{quoted(unified(word.owner))}^=9"
        if self.is_cut_off and word == words[-1]:
            yield f"aliases_autocomplete:{quoted(word.joined)}^=9"
            if len(word.key) >= _SHORTEST_START and word.key.isalnum():
                yield from (f"authors_search:{word.key}*^=9", f"subjects_search:{word.key}*^=4")

    def _bonuses(self, words: list[Word]) -> Iterator[str]:
        yield BOOKS_FIRST
        if sum(word.tokens for word in words) > _MOST_RANKED_TOKENS:
            return
        phrase = quoted(" ".join(part for word in words for part in word.parts))
        yield f"(aliases_search:{phrase})^=15 (aliases_name:{quoted(self.text[: words[-1].end])})^=5"
        yield from (f"(aliases_search:{quoted(text)})^=14" for text in islice(with_other_numerals(words), 1))
        needed = [quoted(" ".join(word.parts)) for word in without_stop_words(words)]
        # A book about "Huckleberry Finn" must not score twice, and so pass the novel.
        yield f"(+{all_of(f'(subjects_search:{word})' for word in needed)} -(aliases_search:{phrase}))^=15"
        yield f"{either(f'main_search:{word}' for word in needed)}^=3"
        if credit := credit_clause(words):
            yield f"{credit}^=25"

    def _by_the_author(self, words: list[Word]) -> Iterator[str]:
        """For an author's full name, the books by that author come before those that only start with the name."""
        if len(needed := without_stop_words(words)) > 1:
            surname, _, forenames = self.text.partition(",")
            natural = quoted(f"{forenames} {surname}")
            if forenames:
                yield f"(+whole_name:{natural} +type:Author)^=3999"
            names = [f"authors:{quoted(self.text)}", f"authors:{natural}"]
            forms = [one for one in self.authorities if one.type == "Author" and one.words == needed]
            yield f"{_linked('bbid', forms)}^=3000"
            yield f"{either([*names, _linked('author_id', forms)])}^=1500"


def _material_bonus(words: list[Word], materials: list[Material]) -> Iterator[str]:
    """For what is of that kind. "Film noir" is a phrase of titles and subjects too, and those lose nothing."""
    if materials:
        phrase = quoted(" ".join(part for word in words for part in word.parts))
        phrased = [
            f"{field}:{phrase}" for field in ("aliases_search", "subjects_search") if words != materials[0].words
        ]
        yield f"{either([*(one.clause for one in materials), *phrased])}^=50"


def whole_clauses(text: str) -> list[str]:
    """The whole names have no blanks, so a point is for the same words: "A part" is not "Apart"."""
    text = unified(text)
    words = words_of(text)
    phrases = (
        f"({field}:{quoted(text)})" for field in ("aliases_name", "aliases_search") if first_words(words) == words
    )
    same_words = f"{either(phrases)}^=1"
    name, alias, topic = (whole_clause(field, text) for field in WHOLE_FIELDS)
    return [f"(+{name}^=3999 {same_words})", f"{alias}^=3000", f"{topic}^={NAME_SCORE}"]


def start_bonus(text: str, last: Word | None) -> str:
    """For names that start with the text. With a `last` word, one of their words must end where that does."""
    text = unified(text)
    if len(key := fold(text)) < _SHORTEST_START:
        return NOTHING
    starts = starts_with(text, ("whole_name", "whole_alias"))
    if last and not UNSPACED.match(key[-1]):
        # The whole names have no blanks. The sort key has them, but is only that of the main name.
        goes_on = f"name_sort:[{quoted(key + '!')} TO {quoted(key + chr(0x10FFFD))}]"
        has_word = either(f"aliases_search:{quoted(form)}" for form in (last.parts[-1], last.joined))
        starts = f"(+{starts} +{has_word} -{goes_on})"
    return f"{starts}^={START_SCORE}"


def _linked(field: str, authorities: Sequence[Authority]) -> str:
    return either(f"{field}:{quoted(one.bbid)}" for one in authorities)
