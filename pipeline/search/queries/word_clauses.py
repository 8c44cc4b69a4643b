"""Words as clauses of Solr's syntax, each with its other spellings and its synonyms."""

from collections import defaultdict
from dataclasses import dataclass, field

from mappings.text import fold
from pipeline.search.collection import Params
from pipeline.search.documents.searched_texts import STEMMED_FIELDS
from pipeline.search.numerals import other_numerals
from pipeline.search.queries.syntax import all_of, either, quoted
from pipeline.search.scripts import with_signs_spelled
from pipeline.search.synonyms import Synonyms, synonyms_in
from pipeline.search.words import FIRST_UNSPACED, MOST_TOKENS, Word, stop_words, words_of

WEIGHTS = {
    "creators_search": 12,
    "main_search": 11,
    "authors_search": 9,
    "aliases_name": 9,
    "aliases_search": 7,
    "other_titles_search": 5,
    "subjects_search": 4,
    "series_search": 4,
    **dict.fromkeys(STEMMED_FIELDS.values(), 3),
    "compound_ends": 2,
    "publishers_search": 2,
    "disambiguation_search": 2,
    "extras_search": 2,
    "notes_search": 1,
    "identifiers_value": 1,
}
"""The fields of a plain search. The `qf` in solrconfig.xml says the same."""

_SYNONYM_WEIGHT = 0.5
_NUMBERED = ("aliases_search", "authors_search", "other_titles_search", "subjects_search", "series_search")
# In these, a phrase would take any word for a stop word. Other fields have the same text.
_WITHOUT_STOP_WORDS = ("main_search", "creators_search")


@dataclass
class WordClauses:
    """Writes the clauses of one query. Texts travel in parameters of their own, which collect in `params`.

    `fields` are as edismax takes them. Without any, a clause looks in all that a plain search does.
    """

    synonyms: Synonyms | None = None
    """With none at all, a number does not find its other numeral either."""
    params: Params = field(default_factory=dict)

    def each(self, words: list[Word], fields: str = "") -> dict[Word, str]:
        """A clause for each word. "E-mail" is both its parts, or "email"."""
        others: dict[Word, list[str]] = defaultdict(list)
        spare = MOST_TOKENS - sum(word.tokens for word in words)
        for run, synonym in synonyms_in(words, self.synonyms or {}):
            spare -= len(run) * sum(word.tokens for word in synonym)
            for word in run if spare >= 0 else ():
                others[word].append(f"{self.phrase(synonym, fields)}^{_SYNONYM_WEIGHT}")
        for word, text in other_numerals(words) if self.synonyms is not None else ():
            if (spare := spare - 1) >= 0:
                others[word].append(self._numeral(text, fields))
        return {word: either([self._word(word, fields), *others[word]]) for word in words}

    def phrase(self, words: list[Word], fields: str = "") -> str:
        """The words next to each other, in order."""
        fields = " ".join(field for field in fields.split() if not field.startswith(_WITHOUT_STOP_WORDS))
        apart = with_signs_spelled(" ".join(part for word in words for part in word.parts))
        joined = with_signs_spelled(" ".join(word.joined for word in words))
        return self.text(" OR ".join(f'"{text}"' for text in dict.fromkeys((apart, joined))), fields)

    def text(self, text: str, fields: str = "") -> str:
        """All that a text in the syntax of edismax asks for. In named fields, stop words count."""
        where = f"qf='{fields}' stopwords=false" if fields else ""
        return f"({{!edismax {where} q.op=AND uf=-* v={self._reference(text)}}})"

    def _numeral(self, text: str, fields: str) -> str:
        """It scores less than the number as typed."""
        if fields:
            return f"{self.phrase(words_of(text), fields)}^{_SYNONYM_WEIGHT}"
        weighted = (f"{field}:{quoted(text)}^={WEIGHTS[field] * _SYNONYM_WEIGHT}" for field in _NUMBERED)
        return f"({{!maxscore v={self._reference(' '.join(weighted))}}})"

    def _word(self, word: Word, fields: str) -> str:
        parts = list(map(with_signs_spelled, word.parts))
        if len(parts) == 1:
            return self._part(parts[0], fields)
        # The Arabic article is optional in Latin letters too.
        needed = [part for part in parts[parts[0] == "al" :] if (key := fold(part)) and key not in stop_words()]
        apart = all_of(self._part(part, fields) for part in needed or filter(fold, parts))
        return either([apart, self._part("".join(parts), fields)])

    def _part(self, part: str, fields: str) -> str:
        """The best of the fields that have it.

        Edismax would look the word up in every segment for its statistics. With constant scores, Solr leaves a segment
        as soon as one word of the query is missing there.
        """
        key = fold(part)
        if fields or key in stop_words() or max(part) >= FIRST_UNSPACED:
            return self.text(part, fields)
        weighted = (f"{field}:{quoted(part)}^={weight}" for field, weight in WEIGHTS.items())
        return f"({{!maxscore v={self._reference(' '.join(weighted))}}})"

    def _reference(self, text: str) -> str:
        name = f"text{len(self.params)}"
        self.params[name] = text
        return f"${name}"
