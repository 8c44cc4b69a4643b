"""The Solr document of an entity, and the queries on it."""

from pipeline.search.browsing.window import browse, own_place, records_under, shelf
from pipeline.search.collection import NeedsRebuildError
from pipeline.search.cql.errors import CqlError
from pipeline.search.documents.links import LINK_FIELDS as LINK_FILTERS
from pipeline.search.queries.filters import FACETS
from pipeline.search.results import (
    BrowseResult,
    Heading,
    Hit,
    Records,
    Reference,
    Relaxed,
    SearchResult,
    Suggestions,
    WorkHit,
)
from pipeline.search.searching.completion import suggest
from pipeline.search.searching.marking import Marker, marker
from pipeline.search.searching.search import search
from pipeline.search.searching.totals import totals

__all__ = [
    "FACETS",
    "LINK_FILTERS",
    "BrowseResult",
    "CqlError",
    "Heading",
    "Hit",
    "Marker",
    "NeedsRebuildError",
    "Records",
    "Reference",
    "Relaxed",
    "SearchResult",
    "Suggestions",
    "WorkHit",
    "browse",
    "marker",
    "own_place",
    "records_under",
    "search",
    "shelf",
    "suggest",
    "totals",
]
