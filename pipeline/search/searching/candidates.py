"""The entities that have most of a query that none has whole."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from math import log2
from typing import NamedTuple

from pipeline.search.collection import Collection, Document, Params
from pipeline.search.queries.syntax import NOTHING, either, quoted
from pipeline.search.queries.word_clauses import WordClauses
from pipeline.search.searching.sentence import Sentence
from pipeline.search.words import Word, first_words

_FIELDS = (
    "creators_search^12 main_search^11 authors_search^7 aliases_search^7 subjects_search^5 series_search^4 "
    "stemmed_eng^4 stemmed_ger^4 other_titles_search^3 publishers_search^3 disambiguation_search^2 notes_search"
)
_PROMINENT = 4
"""From this weight on, a field says what an entity is, who made it or what it is about."""
_NEAR_WEIGHT = 9
_WHOLE_TITLE_WEIGHT = 5
_CREDITED = 200
"""For a whole title with its creator, which the many words of a citation's publisher must not crowd out."""
_COUNTED_FIELDS = ("aliases_name", "authors_search", "subjects_search")
_WHOLE_FIELDS = ("whole_name", "whole_alias")
_LONGEST_WHOLE = 120
_SLIGHT = 0.3
# With its near words, each makes some 25 of the 1,024 clauses that Solr takes.
_MOST_TOKENS = 28
_MOST_TITLES = 30
_MOST_CANDIDATES = 30
_MOST_NAMES = 20


class Candidate(NamedTuple):
    names: Sequence[str]
    """Its names or titles."""
    authors: Sequence[str]
    """As headings, and in natural order."""
    editions: int
    has: set[Word]
    """The words of the query that it has in any field, but for asking words and stop words."""
    has_prominently: set[Word]


@dataclass(frozen=True)
class Finder:
    collections: Sequence[Collection]
    sentence: Sentence
    weights: dict[Word, float]
    """From about 3 for a word that one entity has, down towards 1. Words that tell nothing weigh far less."""
    titles: dict[str, list[Word]]
    """The runs of words that are some entity's whole name, by the key of that."""

    @classmethod
    def of(cls, collections: Sequence[Collection], sentence: Sentence) -> "Finder":
        words = sentence.words
        runs = (words[start:end] for end in range(len(words) + 1) for start in range(end))
        keyed = {"".join(word.key for word in run)[:_LONGEST_WHOLE]: run for run in runs}
        params = {"terms.fl": (*_COUNTED_FIELDS, *_WHOLE_FIELDS), "terms.list": ",".join(keyed), "json.nl": "map"}
        frequencies: Counter[str] = Counter()
        titles: dict[str, list[Word]] = {}
        for collection in collections:
            for field, counts in collection.ask("browse", params)["terms"].items():
                if field in _COUNTED_FIELDS:
                    frequencies.update(counts)
                else:
                    titles |= {key: keyed[key] for key in counts if key in keyed}
        weights = {word: 0 if word.is_stop_word else _SLIGHT for word in words}
        weights |= {word: 1 + 4 / log2(frequencies[word.key] + 4) for word in sentence.plain}
        return cls(collections, sentence, weights, titles)

    def candidates(self, near: Mapping[str, Sequence[str]]) -> list[Candidate]:
        """Those with the rarest words and the most, in the fields that tell most. `near` words count too."""
        clauses = WordClauses({})
        words = [word for word in self.sentence.words if not (word.is_stop_word or word in self.sentence.asking)]
        each = clauses.each(first_words(words, _MOST_TOKENS), _FIELDS)
        for material in self.sentence.materials:
            each |= {word: either([each[word], f"{material.clause}^=3"]) for word in material.words if word in each}
        named = {f"word{number}": word for number, word in enumerate(each)}
        scored = [f"{each[word]}^{self.weights[word]:.2f}" for word in each]
        scored += (self._near(word, near[word.text]) for word in each if near.get(word.text))
        surnames = (f"creators_search:{quoted(word.joined)}" for word in each if word in self.sentence.plain)
        credited = f"({either(surnames)} -type:Author)"
        params: Params = {name: each[word] for name, word in named.items()} | clauses.params
        params |= {
            "q": either([*scored, "({!maxscore v=$titles})", f"(+({{!lucene v=$titles}}) +{credited})^={_CREDITED}"]),
            "titles": " ".join(self._whole_titles()) or NOTHING,
            "fl": ",".join(
                ["aliases_name,author,authors,edition_count", *(f"{name}:query(${name})" for name in named)]
            ),
            "rows": _MOST_CANDIDATES,
            "minExactCount": _MOST_CANDIDATES,
        }
        return [_candidate(one, named) for own in self.collections for one in own.find(params)["response"]["docs"]]

    def _near(self, word: Word, others: Sequence[str]) -> str:
        clauses = (f"{field}:{quoted(other)}" for other in others for field in ("main_search", "creators_search"))
        return f"{either(clauses)}^={_NEAR_WEIGHT * self.weights[word]:.2f}"

    def _whole_titles(self) -> Iterator[str]:
        weights = {key: sum(map(self.weights.__getitem__, run)) for key, run in self.titles.items()}
        for key in sorted(weights, key=lambda key: -weights[key])[:_MOST_TITLES]:
            if bonus := _WHOLE_TITLE_WEIGHT * weights[key]:
                yield f"{either(f'{field}:{quoted(key)}' for field in _WHOLE_FIELDS)}^={bonus:.2f}"


def _candidate(document: Document, named: dict[str, Word]) -> Candidate:
    scores = {word: document.get(name, 0) for name, word in named.items()}
    return Candidate(
        document.get("aliases_name", ())[:_MOST_NAMES],
        [*document.get("author", ())[:_MOST_NAMES], *document.get("authors", ())[:_MOST_NAMES]],
        document.get("edition_count", 1),
        {word for word, score in scores.items() if score},
        {word for word, score in scores.items() if score >= _PROMINENT},
    )
