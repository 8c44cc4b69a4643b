"""The names in a query: other forms of an authority, and an author with a title, in either order, as one whole match.

The query is tried with its first and with its last few words as the author, so the index needs nothing for that.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pipeline.search.collection import Collection
from pipeline.search.documents.name_forms import LONGEST_FORM
from pipeline.search.queries.syntax import all_of, either, quoted, whole_clause
from pipeline.search.scripts import unified
from pipeline.search.words import Word, form_key, without_stop_words, words_of

BY = ("by", "von", "par", "por", "de", "di")

_LONGEST_QUERY = 12
_MOST_AUTHORITIES = 8
_LONGEST_NAME = 4
_MOST_NAME_TOKENS = 6


class Authority(NamedTuple):
    """An author or subject, and the words of the query that are one of its other forms."""

    bbid: str
    type: str
    name: str
    words: list[Word]


def authorities_in(collections: Sequence[Collection], words: list[Word]) -> list[Authority]:
    """The best known authorities that any run of the words is a form of. Longer runs go first."""
    if len(words) > _LONGEST_QUERY:
        return []
    ends = range(len(words) + 1)
    runs = (words[start:end] for start in ends for end in ends if 0 < end - start <= LONGEST_FORM)
    keyed = {key: run for run in runs if (key := " ".join(form_key(word.text for word in run)))}
    if not keyed:
        return []
    clauses = (f"name_forms:{quoted(key)}^={len(run)}" for key, run in keyed.items())
    params = {"q": "{!maxscore}" + " ".join(clauses), "fl": "bbid,type,name,name_forms", "rows": _MOST_AUTHORITIES}
    found = [one for collection in collections for one in collection.find(params)["response"]["docs"]]
    return [
        Authority(
            one["bbid"], one["type"], one["name"], max((keyed.get(key, []) for key in one["name_forms"]), key=len)
        )
        for one in found[:_MOST_AUTHORITIES]
    ]


def author_title_clauses(text: str, authorities: Sequence[Authority], *, is_cut_off: bool = False) -> Iterator[str]:
    words = words_of(text)
    for name, title in _readings(words):
        cut_off = words[-1] if is_cut_off else None
        if not (named := _named("authors_search", name, cut_off)) or cut_off in title:
            continue
        typed = unified(text[title[0].start : title[-1].end])
        titled = _titled(typed)
        forms = [f"author_id:{quoted(one.bbid)}" for one in authorities if one.words == without_stop_words(name)]
        # "King Lear" is also a book called "Lear" by one King. With a longer title, such a chance is small.
        score = 4100 if len(without_stop_words(title)) > 1 else 4000
        credited = either([credit_clause(name, cut_off), *forms])
        yield f"(+{titled}^={score - 1} +{credited}^=0 {whole_clause('whole_name', typed)}^=1)"
        yield f"(+{titled} +{all_of(named)})^=450"


def title_with_contributor(text: str) -> Iterator[str]:
    """A clause for each way in which the text may be a whole title and the name of anyone who had a part in it."""
    for name, title in _readings(words_of(text)):
        if named := _named("authors_search", name, None):
            yield all_of([_titled(unified(text[title[0].start : title[-1].end])), *named])


def credit_clause(name: list[Word], cut_off: Word | None = None) -> str:
    """All the words are in the contributors' names, and one is a creator's surname. Empty if they can be no name."""
    named = _named("authors_search", name, cut_off)
    return all_of([*named, either(_named("creators_search", name, cut_off))]) if named else ""


def _readings(words: list[Word]) -> Iterator[tuple[list[Word], list[Word]]]:
    """Each way to take the words as a name and a title."""
    for length in range(1, min(_LONGEST_NAME + 1, len(words))):
        yield words[:length], words[length:]
        name, title = words[-length:], words[:-length]
        yield name, title
        if len(title) > 1 and title[-1].key in BY:
            yield name, title[:-1]


def _titled(title: str) -> str:
    return either(whole_clause(field, title) for field in ("whole_name", "whole_alias"))


def _named(field: str, name: list[Word], cut_off: Word | None) -> list[str]:
    needed = [word for word in name if not word.is_stop_word]
    if sum(word.tokens for word in needed) > _MOST_NAME_TOKENS or not any(word.key[:2].isalpha() for word in needed):
        return []
    return [f"{field}:{word.key}*" if word == cut_off and word.key.isalpha() else _word(field, word) for word in needed]


def _word(field: str, word: Word) -> str:
    """In "Shakespeare's Hamlet", the name is without its "s"."""
    parts = word.parts[:-1] if word.parts[1:] == ["s"] else word.parts
    return either(f"{field}:{quoted(form)}" for form in dict.fromkeys((" ".join(parts), word.joined)))
