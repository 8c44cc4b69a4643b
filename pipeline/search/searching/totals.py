"""How much some searches without words would find, for links that name their number."""

from collections.abc import Sequence

from pipeline.search.collection import collections_of
from pipeline.search.queries.filters import Filters, filter_queries
from pipeline.search.queries.syntax import NAMED, all_of
from pipeline.settings import Settings


def totals(settings: Settings, searches: Sequence[Filters]) -> list[int]:
    """The number of entities under each set of filters. Solr keeps them as filters, so this is quick at any size."""
    clauses = [all_of(filter_queries(filters).values()) for filters in searches]
    params = {"q": "*:*", "fq": NAMED, "rows": 0, "sort": "_docid_ asc", "facet": "true", "facet.query": clauses}
    counts = collections_of(settings)[0].find(params)["facet_counts"]["facet_queries"]
    return [counts[clause] for clause in clauses]
