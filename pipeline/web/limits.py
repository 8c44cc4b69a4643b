"""What a request may ask for. docs/http-api.md states these."""

URL_BYTES = 8192
BODY_BYTES = 1 << 20
BODY_SECONDS = 30
FIELDS = 1000
"""Of a query string or a form."""
QUERY_CHARACTERS = 1000
FILTER_VALUES = 20
"""For each facet."""
PAGE = 100
FEED_PAGE = 1000
DEPTH = 10_000
"""The last row that paging reaches."""
QUERIES_IN_A_BATCH = 50
IDS_TO_EXTEND = 500
SOLR_SECONDS = 10
WAITING_SECONDS = 20
"""For a thread to come free."""
