"""One page of a query's matches, with their total and facets, from one collection or several."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from pipeline.search.collection import Collection, Document, Params
from pipeline.search.listing.collapsing import best_of_each_work
from pipeline.search.listing.facets import Faceting
from pipeline.search.listing.matches import Matches
from pipeline.search.listing.works import ROW_FIELDS, WINDOW, rows_needed, with_editions, work_rows
from pipeline.search.queries.order import Key, in_order, solr_sort, sort_keys
from pipeline.search.queries.text_query import Query
from pipeline.search.results import HIT_FIELDS, Hit, SearchResult


@dataclass(frozen=True)
class Listing:
    """All that is asked of a search beside its query."""

    collections: Sequence[Collection]
    filters: dict[str, str]
    keys: Sequence[Key]
    offset: int
    limit: int
    facets: Sequence[str]
    facet_limit: int
    by_work: bool
    exact_facets_up_to: int

    def of(self, query: Query) -> SearchResult:
        filtered = self._filtered(query)
        matches = self._matches(filtered)
        faceting = Faceting(matches, self.facets, self.facet_limit, self.by_work, self.exact_facets_up_to)
        counting = faceting.begin()

        first, end = self.offset, self.offset + self.limit
        if self.by_work:
            first, end = rows_needed(first, end)
        # Tenants can hold the same bbid, which Solr would take for one document, so their answers are merged here.
        start = first if len(matches) == 1 else 0
        needed = [*HIT_FIELDS, *(key.field for key in self.keys), *(ROW_FIELDS if self.by_work else ())]
        fields = ",".join(dict.fromkeys(needed))
        page = filtered | {"start": start, "rows": end - start, "sort": solr_sort(self.keys), "fl": fields}
        best_works = partial(best_of_each_work, keys=self.keys, front_runners=query.front_runners)
        found = [(best_works if self.by_work else _best_entities)(own, page) for own in matches if own.entities]

        documents = in_order([one for own, _ in found for one in own], self.keys)[first - start : end - start]
        hits = self._works(documents, first, query.params, fields) if self.by_work else list(map(Hit.of, documents))
        total = sum(count for _, count in found)
        hidden = replace(self.unfiltered(), limit=0).of(query).total if self.filters and not total else 0
        facets, is_estimate = faceting.counts(counting), faceting.one_in > 1
        return SearchResult(total, hits, facets, None, facets_estimated=is_estimate, without_filters=hidden)

    def unfiltered(self) -> "Listing":
        """The best row and the total, as they are in the whole catalogue."""
        return replace(self, filters={}, keys=sort_keys(()), offset=0, limit=1, facet_limit=0)

    def finds(self, query: Query) -> bool:
        """Much quicker than listing."""
        return any(own.entities for own in self._matches(self._filtered(query)))

    def _matches(self, filtered: Params) -> list[Matches]:
        return [Matches.of(collection, filtered) for collection in self.collections]

    def _filtered(self, query: Query) -> Params:
        return query.params | {"fq": [*query.params.get("fq", ()), *self.filters.values()]}

    def _works(self, best: list[Document], first: int, query: Params, fields: str) -> list[Hit]:
        rows = work_rows(self.collections, best, fields, self.keys)
        if not first:
            rows[:WINDOW] = in_order(rows[:WINDOW], self.keys)
        return with_editions(self.collections, rows[self.offset - first :][: self.limit], query, self.filters)


def _best_entities(matches: Matches, query: Params) -> tuple[list[Document], int]:
    if not query["rows"]:
        return [], matches.entities
    # With no need of a total, Solr skips the matches that cannot be among the best.
    answer = matches.collection.find(query | {"minExactCount": query["rows"]})
    return matches.collection.documents(answer), matches.entities
