"""The Solr document of an entity, and the queries on it."""

from pipeline.search.browsing import browse, records_under, shelf
from pipeline.search.collection import NeedsRebuildError
from pipeline.search.completion import suggest
from pipeline.search.cql.errors import CqlError
from pipeline.search.filters import FACETS
from pipeline.search.links import LINK_FIELDS as LINK_FILTERS
from pipeline.search.marking import Marker, marker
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
from pipeline.search.searching import search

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
    "records_under",
    "search",
    "shelf",
    "suggest",
]
