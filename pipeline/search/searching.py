"""Search, in one collection or across tenants."""

from collections.abc import Sequence

from pipeline.errors import UsageError
from pipeline.search.collection import Params, collections_of
from pipeline.search.facets import Filters, facet_params, filter_queries, summed_facets
from pipeline.search.order import in_order, solr_sort, sort_keys
from pipeline.search.results import HIT_FIELDS, Hit, SearchResult
from pipeline.search.spelling import FEW_HITS, did_you_mean
from pipeline.search.syntax import NAMED
from pipeline.search.syntax import starts_with as starts_clause
from pipeline.search.text_query import NAME_SCORE, text_query
from pipeline.settings import Settings

DEEPEST = 100_000


def search(
    settings: Settings,
    query: str = "",
    *,
    cql: bool = False,
    starts_with: bool = False,
    filters: Filters | None = None,
    sort: str | Sequence[str] = (),
    offset: int = 0,
    limit: int = 10,
    facet_limit: int = 10,
    tenants: Sequence[str] = (),
) -> SearchResult:
    """Find entities by free text, by the start of a name or title, or by CQL. An empty query finds them all.

    `sort` names relevance, name, author or year, reversed by a leading minus. `facet_limit=0` leaves facets out.
    """
    if min(offset, limit, facet_limit) < 0 or max(offset + limit, facet_limit) > DEEPEST:
        raise UsageError(f"Offset and limits must be from 0 to {DEEPEST:,}. To get every entity, use `bibmill export`.")
    params, own_sort = _parsed(query, cql, starts_with)
    params["fq"] = [*params.get("fq", ()), *filter_queries(filters or {})]
    keys = sort_keys(([sort] if isinstance(sort, str) else sort) or own_sort)
    collections = collections_of(settings, tenants)

    # Tenants can hold the same bbid, which Solr would take for one document, so their answers are merged here.
    start = offset if len(collections) == 1 else 0
    page = {"start": start, "rows": offset + limit - start, "sort": solr_sort(keys)}
    page |= {"fl": ",".join(dict.fromkeys([*HIT_FIELDS, *(key.field for key in keys)]))}
    page |= facet_params(facet_limit, len(collections))
    answers = [(collection, collection.ask("search", params | page)) for collection in collections]
    documents = in_order([one for collection, answer in answers for one in collection.documents(answer)], keys)

    hits = [Hit.of(one) for one in documents[offset - start :][:limit]]
    total = sum(answer["response"]["numFound"] for _, answer in answers)
    is_doubtful = not (cql or starts_with) and total <= FEW_HITS and all(hit.score < NAME_SCORE for hit in hits)
    respelled = did_you_mean(collections, query, total, params["fq"]) if is_doubtful else None
    return SearchResult(total, hits, summed_facets(answers, params, facet_limit), respelled)


def _parsed(query: str, cql: bool, starts_with: bool) -> tuple[Params, Sequence[str]]:
    """The query's parameters, and the order that it asks for itself."""
    if cql and starts_with:
        raise UsageError('--cql and --starts-with exclude each other. In CQL, write title = "^the start".')
    if cql:
        from pipeline.search.cql import translate

        return translate(query)
    if not query.strip():
        return {"q": "*:*", "fq": [NAMED]}, ()
    if starts_with:
        return {"q": starts_clause(query) + "^=1"}, ["name"]
    return text_query(query), ()
