"""What to search for instead of a query that finds nothing."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from math import ceil, log2

from pipeline.search.collection import Collection, Document, Params
from pipeline.search.queries.syntax import either, quoted
from pipeline.search.queries.word_clauses import WordClauses
from pipeline.search.results import Relaxed
from pipeline.search.scripts import unified
from pipeline.search.searching.spelling import MANY_WORDS, did_you_mean
from pipeline.search.words import Word, first_words, words_of

# Words with which people ask for a book or cite it. They are seldom part of its title.
_FILLERS = {
    *("book", "books", "novel", "novels", "about", "by", "with", "written", "edited", "translated", "trans"),
    *("edition", "ed", "eds", "edn", "vol", "pp", "isbn", "pdf", "ebook", "paperback", "hardcover", "al"),
    *("buch", "bücher", "roman", "über", "von", "zu", "zum", "thema", "auflage", "aufl", "ausgabe", "hrsg"),
    *("livre", "livres", "sur", "par", "libro", "libros", "sobre", "por"),
}
_FIELDS = (
    "creators_search^12 main_search^11 authors_search^7 aliases_search^7 subjects_search^5 other_titles_search^4 "
    "series_search^3 stemmed_eng^3 stemmed_ger^3 publishers_search^3 disambiguation_search^2 notes_search"
)
_COUNTED_FIELDS = ("aliases_name", "authors_search", "subjects_search")
# A citation begins with the author and the title. Its place and publisher fit many books.
_EARLY_WORDS = 4
_SLIGHT = 0.3
_WHOLE_FILLER = 4
_WHOLE_TITLE_WEIGHT = 5
_MOST_TITLES = 60


def relaxations(
    collections: Sequence[Collection],
    text: str,
    respelling: Callable[[], str | None],
    finds: Callable[[Relaxed], bool],
) -> Iterator[Relaxed]:
    """The smallest change first. Each is worked out only when those before it have found nothing.

    The first two are guesses, and are tried with `finds`. The others come from what the collection has.
    """
    if not (words := first_words(words_of(text))):
        return
    plain = [word for word in words if word.text not in _FILLERS]
    has_fillers = len(plain) < len(words) and not all(word.is_stop_word for word in plain)
    last = words[-1]
    # The "book" in "dune book" is no start of "bookshop".
    if last.key.isalpha() and (last.text not in _FILLERS or len(last.text) < _WHOLE_FILLER or not has_fillers):
        yield from filter(finds, [Relaxed("prefix", text[: last.end])])
    if has_fillers:
        yield from filter(finds, [_only(plain, words, text)])
    # So long a query with such words is a citation, which no respelling makes a title of.
    if not (has_fillers and len(words) > MANY_WORDS) and (respelled := respelling()):
        yield Relaxed("spelling", respelled)
    if has_fillers:
        shorter = _only(plain, words, text)
        if respelled := did_you_mean(collections, shorter.query, 0):
            yield Relaxed("spelling", respelled, shorter.dropped)
    if len(words) > 1 and (kept := _of_the_best_match(collections, text, words)):
        yield _only(kept, words, text)


def _only(kept: list[Word], words: list[Word], text: str) -> Relaxed:
    """A stop word goes with the word after it, or with a filler before it. An ampersand stays within a title."""
    kept = list(kept)
    for place, word in reversed(list(enumerate(words))):
        follows_filler = place and words[place - 1].text in _FILLERS and words[place - 1] not in kept
        if word.is_stop_word and (follows_filler or (place + 1 < len(words) and words[place + 1] not in kept)):
            kept.remove(word)
    gaps = {word: text[before.end : word.start] for before, word in pairwise(words) if before in kept}
    query = "".join((" & " if "&" in gaps.get(word, "") else " ") + word.text for word in kept).strip()
    return Relaxed("dropped", query, tuple(dict.fromkeys(word.text for word in words if word not in kept)))


def _of_the_best_match(collections: Sequence[Collection], text: str, words: list[Word]) -> list[Word]:
    """The words that one entity has: the one that has the rarest and the most, in the fields that tell most."""
    searched = {word.key: word for word in words if not word.is_stop_word}
    telling = [word for word in searched.values() if word.text not in _FILLERS and not _is_slight(word)]
    if not telling:
        return []
    weights = _weights(collections, telling)
    clauses = WordClauses()
    each = clauses.each(list(searched.values()), _FIELDS)
    named = {f"word{number}": word for number, word in enumerate(each)}
    params: Params = {name: f"{each[word]}^{weights.get(word.key, _SLIGHT):.2f}" for name, word in named.items()}
    params["early"] = either(each[word] for word in telling[:_EARLY_WORDS]) if len(telling) > _EARLY_WORDS else "*:*"
    needed = " ".join(f"should=${name}" for name, word in named.items() if word in telling)
    optional = " ".join(f"should=${name}" for name, word in named.items() if word not in telling)
    params |= {
        "q": f"{{!bool must=$enough filter=$early should=$titles {optional}}}",
        "enough": f"{{!bool mm={max(ceil(len(telling) / 4), min(len(telling) - 1, 2))} {needed}}}",
        "titles": "{!maxscore}" + " ".join(_whole_titles(text, words, weights)),
        "fl": ",".join(["score", *(f"{name}:query(${name})" for name in named)]),
    }
    answers = (one.find(params | clauses.params | {"rows": 1}) for one in collections)
    best: Document = max(
        (one for answer in answers for one in answer["response"]["docs"]), key=lambda one: one["score"], default={}
    )
    found = {word.key for name, word in named.items() if best.get(name)}
    return [word for word in words if word.key in found or word.is_stop_word] if found else []


def _is_slight(word: Word) -> bool:
    """An initial, a page or a year helps to choose among books, but does not find one."""
    return word.key[0].isdigit() or (len(word.key) == 1 and word.key.isascii())


def _weights(collections: Sequence[Collection], words: list[Word]) -> dict[str, float]:
    """From about 3 for a word that one entity has, down towards 1. The late words of a long query count less."""
    params = {"terms.fl": _COUNTED_FIELDS, "terms.list": ",".join(word.key for word in words), "json.nl": "map"}
    frequencies: Counter[str] = Counter()
    for collection in collections:
        for counts in collection.ask("browse", params)["terms"].values():
            frequencies.update(counts)
    rarities = {word.key: 1 + 4 / log2(frequencies[word.key] + 4) for word in words}
    return {key: rarity / (1 if place < _EARLY_WORDS else 2) for place, (key, rarity) in enumerate(rarities.items())}


def _whole_titles(text: str, words: list[Word], weights: dict[str, float]) -> Iterator[str]:
    """A bonus for a title that is a run of the words. A run begins and ends near an end, or at punctuation."""
    breaks = [place for place in range(1, len(words)) if text[words[place - 1].end : words[place].start].strip()]
    starts, ends = {0, 1, 2, *breaks}, {*range(len(words) - 2, len(words) + 1), *breaks}
    runs = [words[start:end] for start in sorted(starts) for end in sorted(ends) if start < end]
    for run in runs[:_MOST_TITLES]:
        title = quoted(unified(text[run[0].start : run[-1].end]))
        bonus = _WHOLE_TITLE_WEIGHT * sum(weights.get(word.key, 0) for word in run)
        yield f"{either(f'{field}:{title}' for field in ('whole_name', 'whole_alias'))}^={bonus:.2f}"
