"""The Solr document of an entity, and the queries on it."""

from pipeline.search.browsing import browse
from pipeline.search.completion import suggest
from pipeline.search.results import BrowseResult, Heading, Hit, Reference, SearchResult, Suggestions
from pipeline.search.searching import search

__all__ = ["BrowseResult", "Heading", "Hit", "Reference", "SearchResult", "Suggestions", "browse", "search", "suggest"]
