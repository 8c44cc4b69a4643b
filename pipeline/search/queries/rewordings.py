"""Other ways in which a query may be a whole title: without a word for a material or an 's, or with other numerals."""

from collections.abc import Iterator
from itertools import dropwhile, islice, product

from pipeline.search.materials import Material
from pipeline.search.numerals import other_numeral
from pipeline.search.queries.author_title import title_with_contributor
from pipeline.search.queries.syntax import either, whole_clause
from pipeline.search.scripts import unified
from pipeline.search.words import Word

# Each is tried with every split into a title and a name, and Solr takes only so many clauses.
_MOST_REWORDINGS = 3
_MOST_TOKENS_WITH_A_NAME = 16
_YEAR = 4


def reworded_clauses(words: list[Word], materials: list[Material]) -> Iterator[str]:
    """They score less than a title that starts with the words as typed, so that "X-Men" is before "10 men"."""
    rewordings = [(rest, f"+{one.clause}") for one in materials if (rest := _without(one, words))]
    rewordings += ((text, "") for text in islice(with_other_numerals(words), _MOST_REWORDINGS))
    if owning := next((word for word in words[:-1] if word.owner), None):
        rewordings.append((" ".join(word.owner if word == owning else word.text for word in words), ""))
    for text, condition in rewordings[:_MOST_REWORDINGS]:
        if sum(word.tokens for word in words) <= _MOST_TOKENS_WITH_A_NAME:
            yield f"(+{either(title_with_contributor(text))} {condition})^=950"
        for field, score in (("whole_name", 900), ("whole_alias", 850)):
            yield f"(+{whole_clause(field, unified(text))} {condition})^={score}"


def _without(material: Material, words: list[Word]) -> str:
    """Of "hamlet on dvd" and "map of france", one word is left."""
    before, after = words[: words.index(material.words[0])], words[words.index(material.words[-1]) + 1 :]
    before = list(dropwhile(lambda word: word.is_stop_word, reversed(before)))[::-1]
    after = list(dropwhile(lambda word: word.key == "of", after))
    return " ".join(word.text for word in (*before, *after))


def with_other_numerals(words: list[Word]) -> Iterator[str]:
    """With all numerals changed, and then with some. A title seldom differs by how its year is written."""
    forms = [
        (other, word.text) if (other := other_numeral(word.key)) and not _is_year(word) else (word.text,)
        for word in words
    ]
    typed = tuple(word.text for word in words)
    return (" ".join(texts) for texts in product(*forms) if texts != typed)


def _is_year(word: Word) -> bool:
    return word.key.isdecimal() and len(word.key) == _YEAR
