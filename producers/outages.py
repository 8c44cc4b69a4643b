"""Tells a remote file system's passing faults from lasting ones. Each client library has exceptions of its own."""

from http import HTTPStatus

_CONNECTION_FAULTS = {("botocore", "ConnectionError"), ("botocore", "HTTPClientError"), ("aiohttp", "ClientError")}
_BROKEN_TRANSFERS = "IncompleteReadError", "ResponseParserError"


def is_outage(error: BaseException) -> bool:
    """Whether the same request may work later.

    >>> is_outage(ConnectionRefusedError()), is_outage(PermissionError())
    (True, False)
    """
    if status := s3_status(error):
        busy = status in (HTTPStatus.REQUEST_TIMEOUT, HTTPStatus.TOO_MANY_REQUESTS)
        return busy or (status >= HTTPStatus.INTERNAL_SERVER_ERROR and status != HTTPStatus.NOT_IMPLEMENTED)
    kinds = {(kind.__module__.partition(".")[0], kind.__name__) for kind in type(error).__mro__}
    passing = isinstance(error, ConnectionError | TimeoutError) or type(error).__name__ in _BROKEN_TRANSFERS
    return passing or bool(kinds & _CONNECTION_FAULTS)


def s3_status(error: BaseException) -> int:
    """The status of the answer that s3fs has turned into an OSError, or 0."""
    response = getattr(error.__cause__, "response", None)
    return response.get("ResponseMetadata", {}).get("HTTPStatusCode", 0) if isinstance(response, dict) else 0
