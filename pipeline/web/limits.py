"""What a request may ask for. docs/http-api.md states these."""

import re
from itertools import accumulate

from pipeline.errors import UsageError

URL_BYTES = 8192
HEADER_BYTES = 64 << 10
HEADER_SECONDS = 10
BODY_BYTES = 1 << 20
SOAP_BYTES = 64 << 10
BODY_SECONDS = 30
ANSWER_SECONDS = 60
"""For the client to read it."""
CONNECTIONS = 500
PIPELINED = 100
"""Requests on one connection that wait for the answer to an earlier one."""
JSON_LEVELS = 20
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

_ALL_BUT_BRACKETS = re.compile(rb'"(?:[^"\\]++|\\.)*+"?|[^"\[\]{}]++', re.DOTALL)


def check_nesting(text: bytes) -> None:
    """Refuse JSON that is nested past the limit, before a parser recurses into it. Brackets in strings do not count."""
    depths = accumulate(1 if bracket in b"[{" else -1 for bracket in _ALL_BUT_BRACKETS.sub(b"", text))
    if any(depth > JSON_LEVELS for depth in depths):
        raise UsageError(f"JSON may be nested {JSON_LEVELS} levels deep at most.")
