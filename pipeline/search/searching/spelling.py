"""Respellings from the index for "did you mean"."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, product
from typing import NamedTuple

from rapidfuzz.distance import OSA

from mappings.text import fold
from pipeline.search.collection import Collection, Params
from pipeline.search.queries.syntax import WHOLE_FIELDS, either, whole_clause
from pipeline.search.scripts import with_signs_spelled
from pipeline.search.words import Word, first_words, without_stop_words, words_of

FEW_HITS = 10
"""A search that finds more than this is taken to be spelled as meant."""

_FEW_WORDS = 2
"""So is a search that finds anything with more words than this."""

MANY_WORDS = 8
"""Among more, only unknown words are respelled. Looking for a slip in each takes long, and the others find the book."""

_DIGIT_OR_SIGN = re.compile(r"[\d+#♭♯]")
PROMINENT_FIELDS = "aliases_search authors_search subjects_search series_search"
_TRIED_FIELDS = (
    f"{PROMINENT_FIELDS} publishers_search other_titles_search disambiguation_search notes_search stemmed_eng"
)
_CLEARLY_MORE = 5
_WORDS_TRIED = 100
_FEWEST_TRIES = 5
_LENGTHS_FOR_A_SLIP = (4, 8)


@dataclass
class _Word:
    """A typed word: how many names have it, and how many have each word that is near it."""

    text: str
    frequency: int = 0
    near: Counter[str] = field(default_factory=Counter)

    def options(self, *, commoner: bool) -> list[str]:
        """The nearest first, and of those the commonest."""
        own, least = fold(self.text), self.frequency + 1 if commoner else 0
        others = [other for other, frequency in self.near.items() if other != own and frequency >= least]
        return sorted(others, key=lambda other: (OSA.distance(own, other), -self.near[other], other))


class _Test(NamedTuple):
    """What an entity must have to count for a respelling."""

    query: str
    fields: str

    @classmethod
    def of(cls, respelled: Sequence[str], words: list[_Word]) -> "_Test":
        """To change a real word takes more: some long note has the words of nearly any guess."""
        text = " ".join(respelled)
        changed = [(word, other) for word, other in zip(words, respelled, strict=True) if word.text != other]
        if not any(word.frequency for word, _ in changed):
            return cls(text, _TRIED_FIELDS)
        is_likely = all(is_slip(fold(word.text), other) for word, other in changed)
        is_long = len(without_stop_words(words_of(text))) > _FEW_WORDS
        return cls(text if is_likely and is_long else f'"{text}"~2', PROMINENT_FIELDS)


def did_you_mean(collections: Sequence[Collection], text: str, total: int) -> str | None:
    """The nearest respelling that finds at least five times as much. One that is a whole name or title goes first."""
    words = [_Word(part) for word in first_words(words_of(text)) for part in word.typed_parts]
    # A number that is one digit off is another number, and C++ is no slip.
    doubtful = [word for word in words if not _DIGIT_OR_SIGN.search(word.text)]
    if not doubtful or (total and len(words) > _FEW_WORDS):
        return None
    is_long = len(words) > MANY_WORDS
    for collection in collections:
        _look_up(collection, doubtful, only_unknown=is_long)
    most = _FEWEST_TRIES if total or is_long else max(_WORDS_TRIED // len(words), _FEWEST_TRIES)
    tries = {" ".join(one): one for one in islice(_respellings(words, most, commoner=total > 0), most)}
    if not tries:
        return None
    tests = {text: _Test.of(one, words) for text, one in tries.items()}
    totals: Counter[str] = Counter()
    named: Counter[str] = Counter()
    for collection in collections:
        _count(collection, tests, totals, named)
    good = [one for one in tries if totals[one] >= max(1, _CLEARLY_MORE * total)]
    return next((one for one in good if named[one]), good[0] if good else None)


def is_slip(typed: str, right: str) -> bool:
    """Whether one word may have been typed for the other. A long word may have two letters wrong.

    >>> is_slip("austin", "austen"), is_slip("nitsche", "nietzsche"), is_slip("fox", "for"), is_slip("1984", "1985")
    (True, True, False, False)
    """
    most = sum(max(len(typed), len(right)) >= length for length in _LENGTHS_FOR_A_SLIP)
    return 0 < OSA.distance(typed, right, score_cutoff=most) <= most and not _DIGIT_OR_SIGN.search(typed + right)


def near_words(collections: Sequence[Collection], typed: Sequence[Word]) -> dict[str, list[str]]:
    """For each word, a few words of names and titles that it may be a slip for."""
    words = [_Word(word.text) for word in typed if word.text.isalpha()]
    for collection in collections if words else ():
        _look_up(collection, words, only_unknown=len(words) > MANY_WORDS)
    options = {word.text: word.options(commoner=False)[:_FEWEST_TRIES] for word in words}
    return {text: [other for other in others if is_slip(fold(text), other)] for text, others in options.items()}


def _look_up(collection: Collection, words: list[_Word], *, only_unknown: bool) -> None:
    plain = " ".join(dict.fromkeys(word.text for word in words))
    params = {"q": "-*:*", "spellcheck.q": plain, "spellcheck.collate": "false", "json.nl": "arrarr"}
    if only_unknown:
        params["spellcheck.alternativeTermCount"] = "0"
    for _, entry in collection.ask("spell", params).get("spellcheck", {}).get("suggestions", ()):
        for word in words:
            if word.text == plain[entry["startOffset"] : entry["endOffset"]]:
                word.frequency += entry["origFreq"]
                word.near.update({other["word"]: other["freq"] for other in entry["suggestion"]})


def _respellings(words: list[_Word], most: int, *, commoner: bool) -> Iterator[Sequence[str]]:
    """First all the unknown words replaced, and then any one word, since a slip may also make a real word."""
    typed = [word.text for word in words]
    options = [word.options(commoner=commoner) for word in words]
    unknown = {place for place, word in enumerate(words) if options[place] and not word.frequency}
    if unknown:
        depth = max(2, round(most ** (1 / len(unknown))))
        choices = [options[place][:depth] if place in unknown else [text] for place, text in enumerate(typed)]
        yield from islice(product(*choices), most - most // 3)
    for rank in range(most):
        for place, others in enumerate(options):
            if rank < len(others) and unknown != {place}:
                yield [*typed[:place], others[rank], *typed[place + 1 :]]


def _count(collection: Collection, tries: dict[str, _Test], totals: Counter[str], named: Counter[str]) -> None:
    """Add how many entities each try finds, and of how many it is the whole name."""
    params: Params = {"q": "*:*", "rows": 0, "facet": "true", "facet.query": []}
    for number, (one, test) in enumerate(tries.items()):
        params[f"try{number}"] = with_signs_spelled(test.query)
        params["facet.query"] += [
            f"{{!edismax key=try{number} cache=false mm=100% q.op=AND uf=-* qf='{test.fields}' v=$try{number}}}",
            f"{{!key=name{number} cache=false}}{either(whole_clause(field, one) for field in WHOLE_FIELDS)}",
        ]
    counts = collection.find(params)["facet_counts"]["facet_queries"]
    totals.update({one: counts[f"try{number}"] for number, one in enumerate(tries)})
    named.update({one: counts[f"name{number}"] for number, one in enumerate(tries)})
