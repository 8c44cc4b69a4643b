"""One page of a query's matches, with their total and facets, from one collection or several."""

from collections.abc import Sequence
from dataclasses import dataclass

from pipeline.search import works
from pipeline.search.collection import Collection, Document, Params
from pipeline.search.facets import Faceting
from pipeline.search.order import Key, in_order, solr_sort
from pipeline.search.results import HIT_FIELDS, Hit, SearchResult, WorkHit


@dataclass(frozen=True)
class Listing:
    """All that is asked of a search beside its query."""

    collections: Sequence[Collection]
    filters: dict[str, str]
    keys: Sequence[Key]
    offset: int
    limit: int
    facet_limit: int
    by_work: bool

    def of(self, query: Params) -> SearchResult:
        is_grouped = self.by_work and not self.collections[0].is_first_release
        filtered = self._filtered(query)
        faceting = Faceting(self.collections, self.facet_limit, is_grouped)
        fields = [*HIT_FIELDS, *(key.field for key in self.keys)]
        first, end = self.offset, self.offset + self.limit
        if is_grouped:
            # Facets count all that matches, and not only the document that stands for each work.
            params, counted = works.grouped(filtered, self.keys), faceting.begin(filtered)
            fields += works.ROW_FIELDS
            first, end = works.rows_needed(first, end)
        else:
            params, counted = filtered | faceting.params(), None
        # Tenants can hold the same bbid, which Solr would take for one document, so their answers are merged here.
        start = first if len(self.collections) == 1 else 0
        listed = ",".join(dict.fromkeys(fields))
        page = {"start": start, "rows": end - start, "sort": solr_sort(self.keys), "fl": listed}
        answers = [collection.find(params | page) for collection in self.collections]

        each = map(Collection.documents, self.collections, answers)
        documents = in_order([one for own in each for one in own], self.keys)[first - start : end - start]
        total = sum(answer["response"]["numFound"] for answer in answers)
        hits = self._works(documents, first, query, listed) if is_grouped else self._entities(documents)
        # Without a match there is nothing to count, and no need to wait for it.
        return SearchResult(
            total, hits, faceting.counts(list(counted if counted and total else answers), filtered), None
        )

    def finds(self, query: Params) -> bool:
        """Much quicker than listing."""
        params = self._filtered(query) | {"rows": 0, "sort": "bbid asc", "fl": "bbid"}
        return any(collection.find(params)["response"]["numFound"] for collection in self.collections)

    def _filtered(self, query: Params) -> Params:
        return query | {"fq": [*query.get("fq", ()), *self.filters.values()]}

    def _entities(self, documents: list[Document]) -> list[Hit]:
        return [(WorkHit if self.by_work else Hit).of(one) for one in documents]

    def _works(self, best: list[Document], first: int, query: Params, fields: str) -> list[Hit]:
        rows = works.work_rows(self.collections, best, fields)
        if not first:
            rows[: works.WINDOW] = in_order(rows[: works.WINDOW], self.keys)
        return works.with_editions(self.collections, rows[self.offset - first :][: self.limit], query, self.filters)
