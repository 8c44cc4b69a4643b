"""CQL, the query language of library catalogues, translated for Solr."""

from pipeline.search.cql.translation import translate

__all__ = ["translate"]
