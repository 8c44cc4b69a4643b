"""Respellings from the index for "did you mean", each tried under the search's own filters."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, product

from mappings.text import fold
from pipeline.search.collection import Collection, Params
from pipeline.search.text_query import all_words, plain_words

FEW_HITS = 10
"""A search that finds more than this is taken to be spelled as meant."""

_CLEARLY_MORE = 5
_MOST_TRIES = 40


def did_you_mean(collections: Sequence[Collection], text: str, total: int, filters: list[str]) -> str | None:
    """The nearest respelling that finds at least five times as much."""
    words = plain_words(text).split()
    # A number that is one digit off is another number.
    doubtful = [word for word in words if not any(map(str.isdigit, word))]
    if not doubtful:
        return None
    options, unknown = _options(collections, doubtful)
    tries = [" ".join(one) for one in islice(_respellings(words, options, unknown), _MOST_TRIES)]
    if not tries:
        return None
    found = [_totals(collection, tries, filters) for collection in collections]
    enough = max(1, _CLEARLY_MORE * total)
    return next((one for one, *totals in zip(tries, *found, strict=True) if sum(totals) >= enough), None)


def _options(collections: Sequence[Collection], words: list[str]) -> tuple[dict[str, list[str]], set[str]]:
    """The indexed words near each word, nearest and then commonest first, and the words that no name has."""
    from rapidfuzz.distance import OSA

    plain = " ".join(words)
    near: dict[str, Counter[str]] = {}
    known = set()
    for collection in collections:
        params = {"q": "-*:*", "spellcheck.q": plain, "spellcheck.collate": "false", "json.nl": "arrarr"}
        for _, entry in collection.ask("spell", params).get("spellcheck", {}).get("suggestions", ()):
            word = plain[entry["startOffset"] : entry["endOffset"]]
            near.setdefault(word, Counter()).update({one["word"]: one["freq"] for one in entry["suggestion"]})
            if entry["origFreq"]:
                known.add(word)
    options = {
        word: sorted(counts.keys() - {fold(word)}, key=lambda one: (OSA.distance(fold(word), one), -counts[one], one))
        for word, counts in near.items()
        if word in words
    }
    return options, {word for word in options if word not in known and options[word]}


def _respellings(words: list[str], options: dict[str, list[str]], unknown: set[str]) -> Iterator[Sequence[str]]:
    """First all the unknown words replaced, and then any one word, since a slip may also make a real word."""
    if unknown:
        depth = max(2, int((_MOST_TRIES / 2) ** (1 / sum(word in unknown for word in words)) + 0.5))
        choices = [options[word][:depth] if word in unknown else [word] for word in words]
        yield from islice(product(*choices), _MOST_TRIES // 2)
    for rank in range(_MOST_TRIES):
        for place, word in enumerate(words):
            if rank < len(options.get(word, ())) and unknown != {word}:
                yield [*words[:place], options[word][rank], *words[place + 1 :]]


def _totals(collection: Collection, tries: list[str], filters: list[str]) -> list[int]:
    texts: Params = {f"try{number}": one for number, one in enumerate(tries)}
    clauses = [all_words(name, f"key={name} cache=false") for name in texts]
    params = {"q": "*:*", "fq": filters, "rows": 0, "facet": "true", "facet.query": clauses}
    counts = collection.ask("search", params | texts)["facet_counts"]["facet_queries"]
    return [counts[name] for name in texts]
