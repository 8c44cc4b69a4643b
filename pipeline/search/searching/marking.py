"""Which words of a result a query has matched, so that a page can mark them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

from mappings.text import clean
from pipeline.search.filing import LONGEST_TEXT
from pipeline.search.numerals import other_numeral
from pipeline.search.results import Relaxed
from pipeline.search.scripts import UNSPACED, unified
from pipeline.search.words import Word, first_words, root, without_stop_words, word_key, words_of

_UMLAUT = re.compile("(?<=[aou])e")
_SHORTEST_ROOT = 3
_SHORTEST_COMPOUND_END = 5


@dataclass(frozen=True)
class Marker:
    keys: frozenset[str]
    start: str = ""
    """A last word that was searched as the start of longer ones."""

    def pieces(self, text: str) -> list[tuple[str, bool]]:
        """The text in pieces, each with whether it is a match.

        >>> marker("the whale müller").pieces("The whales of Mueller")
        [('The ', False), ('whales', True), (' of ', False), ('Mueller', True)]
        """
        if not (marked := {place for word in words_of(text) for span in self._spans(word) for place in span}):
            return [(text, False)] if text else []
        runs = groupby(enumerate(text), lambda pair: pair[0] in marked)
        return [("".join(char for _, char in run), is_marked) for is_marked, run in runs]

    def _spans(self, word: Word) -> Iterator[range]:
        if UNSPACED.search(word.text):
            characters = "".join(unified(char)[0] for char in word.text)
            for key in self.keys:
                for found in re.finditer(re.escape(key), characters):
                    yield range(word.start + found.start(), word.start + found.end())
        elif self._matches(word.key):
            yield range(word.start, word.end)
        elif not word.text.isalnum():
            start = word.start
            for typed, part in zip(word.typed_parts, word.parts, strict=True):
                if self._matches(word_key(part)):
                    yield range(start, start + len(typed))
                start += len(typed) + 1

    def _matches(self, key: str) -> bool:
        return bool(self.start and key.startswith(self.start)) or any(_is_form_of(key, typed) for typed in self.keys)


def marker(query: str, relaxed: Relaxed | None = None) -> Marker:
    """For a search's query, and the `relaxed` of its result."""
    words = first_words(words_of(clean(relaxed.query if relaxed else query)[:LONGEST_TEXT]))
    needed = without_stop_words(words)
    parts = {key for word in needed for part in word.parts if len(key := word_key(part)) > 1}
    parts |= {other for word in needed if (other := other_numeral(word.key))}
    is_cut_off = words and relaxed and relaxed.how == "prefix"
    return Marker(frozenset(parts | {word.key for word in needed}), words[-1].key if is_cut_off else "")


def _is_form_of(key: str, typed: str) -> bool:
    (key, own_roots), (typed, typed_roots) = _with_roots(key), _with_roots(typed)
    if key == typed or (len(typed) >= _SHORTEST_COMPOUND_END and key[3:].endswith(typed)):
        return True
    return not own_roots.isdisjoint(typed_roots)


@lru_cache(maxsize=16384)
def _with_roots(key: str) -> tuple[str, frozenset[str]]:
    key = _UMLAUT.sub("", key)
    return key, frozenset(form for form in (key, root(key)) if len(form) >= _SHORTEST_ROOT)
