"""CQL, the query language of library catalogues, translated for Solr."""

from pipeline.search.cql.errors import CqlError
from pipeline.search.cql.indexes import INDEX_NAMES
from pipeline.search.cql.translation import scan_clause, sort_name, translate

__all__ = ["INDEX_NAMES", "CqlError", "scan_clause", "sort_name", "translate"]
