"""Words as clauses of Solr's syntax, each with its other spellings and its synonyms."""

from collections import defaultdict
from dataclasses import dataclass, field

from pipeline.search.collection import Params
from pipeline.search.signs import with_signs_spelled
from pipeline.search.synonyms import Synonyms, synonyms_in
from pipeline.search.syntax import either
from pipeline.search.words import MOST_TOKENS, Word

_SYNONYM_WEIGHT = 0.5
# In these, a phrase would take any word for a stop word. Other fields have the same text.
_WITHOUT_STOP_WORDS = ("main_search", "creators_search")


@dataclass
class WordClauses:
    """Writes the clauses of one query. Texts travel in parameters of their own, which collect in `params`.

    `fields` are as edismax takes them. Without any, a clause looks in all that a plain search does.
    """

    synonyms: Synonyms = field(default_factory=dict)
    params: Params = field(default_factory=dict)

    def each(self, words: list[Word], fields: str = "") -> dict[Word, str]:
        """A clause for each word. "E-mail" is both its parts, or "email"."""
        others: dict[Word, list[str]] = defaultdict(list)
        spare = MOST_TOKENS - sum(word.tokens for word in words)
        for run, synonym in synonyms_in(words, self.synonyms):
            spare -= len(run) * sum(word.tokens for word in synonym)
            for word in run if spare >= 0 else ():
                others[word].append(f"{self.phrase(synonym, fields)}^{_SYNONYM_WEIGHT}")
        return {word: either([self.text(_spellings(word), fields), *others[word]]) for word in words}

    def phrase(self, words: list[Word], fields: str = "") -> str:
        """The words next to each other, in order."""
        fields = " ".join(field for field in fields.split() if not field.startswith(_WITHOUT_STOP_WORDS))
        apart = with_signs_spelled(" ".join(part for word in words for part in word.parts))
        joined = with_signs_spelled(" ".join(word.joined for word in words))
        return self.text(" OR ".join(f'"{text}"' for text in dict.fromkeys((apart, joined))), fields)

    def text(self, text: str, fields: str = "") -> str:
        """All that a text in the syntax of edismax asks for. In named fields, stop words count."""
        name = f"text{len(self.params)}"
        self.params[name] = text
        where = f"qf='{fields}' stopwords=false" if fields else ""
        return f"({{!edismax {where} q.op=AND uf=-* v=${name}}})"


def _spellings(word: Word) -> str:
    parts = list(map(with_signs_spelled, word.parts))
    if len(parts) == 1:
        return parts[0]
    # The Arabic article is optional in Latin letters too.
    needed = parts[1:] if parts[0] == "al" else parts
    return f"({' '.join(needed)}) OR {''.join(parts)}"
