"""Autocomplete over names and titles."""

from mappings.text import clean, fold
from pipeline.errors import UsageError
from pipeline.search import first_release
from pipeline.search.collection import Collection, Document, Params, of_any_release
from pipeline.search.filing import LONGEST_TEXT
from pipeline.search.filters import Filters, filter_queries
from pipeline.search.links import BOOK_TYPES
from pipeline.search.order import sort_keys
from pipeline.search.results import HIT_FIELDS, Hit, Suggestions
from pipeline.search.syntax import NOTHING, all_of, quoted
from pipeline.search.text_query import start_bonus, whole_clauses
from pipeline.search.word_clauses import WordClauses
from pipeline.search.words import first_words, words_of
from pipeline.search.works import grouped
from pipeline.settings import Settings

MOST_SUGGESTIONS = 1000

_ASKED_FOR_EACH = 4


def suggest(settings: Settings, prefix: str, *, filters: Filters | None = None, limit: int = 10) -> Suggestions:
    """Entities with words that start as the words of `prefix` do. A work and its editions are suggested once."""
    if not 1 <= limit <= MOST_SUGGESTIONS:
        raise UsageError(f"The limit must be from 1 to {MOST_SUGGESTIONS:,}.")
    text = clean(prefix)[:LONGEST_TEXT].strip()

    def found(collections: list[Collection]) -> list[Document]:
        [collection] = collections
        clauses = filter_queries(filters or {}, first_release=collection.is_first_release)
        page = {"fq": list(clauses.values()), "rows": limit * _ASKED_FOR_EACH}
        if collection.is_first_release:
            answer = collection.ask("suggest", first_release.text_query(text, identifiers=False) | page)
        else:
            page |= _query(text) | {"fl": ",".join([*HIT_FIELDS, "work_group"])}
            answer = collection.find(page)
        documents = collection.documents(answer)
        # Whoever asks for one type is picking an entity, and needs to see them all.
        if "type" in clauses:
            return documents
        distinct = _distinct(documents)
        if len(distinct) >= limit or len(documents) == answer["response"]["numFound"] or collection.is_first_release:
            return distinct
        # Grouping in Solr costs more, and is needed only where the editions of a few works fill the answer.
        return _distinct(collection.documents(collection.find(grouped(page, sort_keys(())))))

    return Suggestions([Hit.of(one) for one in of_any_release([Collection.of(settings)], found)[:limit]])


def _query(text: str) -> Params:
    words = first_words(words_of(text))
    if not words:
        return {"q": NOTHING}
    clauses = WordClauses()
    starting = all_of(clauses.each(words, "aliases_autocomplete").values())
    in_order = f"(aliases_name:{quoted(text[: words[-1].end])})^=20"
    ways = [f"(+{starting}^=1 {start_bonus(text, None)} {in_order})", *whole_clauses(text)[:2]]
    return {"q": "{!maxscore}" + " ".join(ways)} | clauses.params


def _distinct(documents: list[Document]) -> list[Document]:
    """The first of each work, and of those that a reader could not tell apart."""
    seen: set[object] = set()
    distinct = []
    for one in documents:
        if one["type"] in BOOK_TYPES:
            looks = fold(one["name"]), fold("".join(one.get("authors", ())[:1]))
        else:
            looks = f"{one['type']} {fold(one['name'])}", one.get("disambiguation", "")
        keys = {looks, one.get("work_group", one["bbid"])}
        if seen.isdisjoint(keys):
            distinct.append(one)
        seen |= keys
    return distinct
