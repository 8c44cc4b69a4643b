"""Autocomplete over names and titles."""

from pipeline.errors import UsageError
from pipeline.search.collection import Collection
from pipeline.search.facets import Filters, filter_queries
from pipeline.search.results import Hit, Suggestions
from pipeline.search.text_query import text_query
from pipeline.settings import Settings

MOST_SUGGESTIONS = 1000

_BOOK_TYPES = ("Work", "Edition", "EditionGroup")
_ASKED_FOR_EACH = 4


def suggest(settings: Settings, prefix: str, *, filters: Filters | None = None, limit: int = 10) -> Suggestions:
    """Entities with words that start as the words of `prefix` do. A work stands for its editions of the same name."""
    if not 1 <= limit <= MOST_SUGGESTIONS:
        raise UsageError(f"The limit must be from 1 to {MOST_SUGGESTIONS:,}.")
    filters = filters or {}
    collection = Collection.of(settings)
    params = text_query(prefix, identifiers=False) | {"fq": filter_queries(filters), "rows": limit * _ASKED_FOR_EACH}
    distinct: dict[object, Hit] = {}
    for hit in map(Hit.of, collection.documents(collection.ask("suggest", params))):
        # Whoever asks for one type is picking an entity, and needs to see them all.
        is_folded = hit.type in _BOOK_TYPES and not filters.get("type")
        distinct.setdefault((hit.name.casefold(), hit.authors[:1]) if is_folded else hit.bbid, hit)
    return Suggestions(list(distinct.values())[:limit])
