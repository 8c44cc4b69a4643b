"""Which HTTP status an error gets, and what the client may be told of it."""

import logging
import re
import traceback
from http import HTTPStatus
from itertools import takewhile

from litestar.exceptions import HTTPException, ValidationException
from msgspec import Struct

from pipeline.errors import BibmillError, DamagedFileError, TryLaterError, UsageError
from pipeline.lookup.entities import NotFoundError
from pipeline.lookup.feed import ExpiredError
from pipeline.search import NeedsRebuildError
from pipeline.solr import faults
from pipeline.web.accounts.sessions import WINDOW_SECONDS, TooManyFailuresError

log = logging.getLogger(__name__)

_RETRY_SECONDS = "10"
_SEARCH_IS_AWAY = "Search is not available at the moment. Try again in a little while."
_NOT_READY = "The catalogue is not ready. The server's log says why."
_SENTENCE_END = re.compile(r"(?<=[.?])\s+|\n")
_COMMAND = re.compile(r"`bibmill |(?<!\S)--[a-z]+")
_OF_DECISIONS = "pipeline.review", "pipeline.decisions.decision"
# An error's words reach the client only from the modules that judge requests. All others name files and hosts.
_OF_THE_REQUEST = "pipeline.web", "pipeline.search", "pipeline.lookup", *_OF_DECISIONS
_OF_THEIR_FILES = "pipeline.web.accounts.database", "pipeline.search.synonyms"


class Problem(Struct):
    status: int
    error: str


class RefusalError(Exception):
    """Its `problem` is for programs. As text it is for a page, whose readers have no command line."""

    def __init__(self, status: int, message: str, headers: dict[str, str] | None = None) -> None:
        super().__init__(_without_commands(message))
        self.status, self.headers = status, headers or {}
        self.problem = Problem(status, message)


def refusal_of(error: Exception) -> RefusalError:
    """Messages that may name the server's files or its Solr go to the log alone."""
    match error:
        case RefusalError():
            return error
        case HTTPException(status_code=status) if status < HTTPStatus.INTERNAL_SERVER_ERROR:
            return RefusalError(status, _detail(error), error.headers)
        case NotFoundError():
            return RefusalError(HTTPStatus.NOT_FOUND, str(error))
        case ExpiredError():
            return RefusalError(HTTPStatus.GONE, str(error))
        case TooManyFailuresError():
            return RefusalError(HTTPStatus.TOO_MANY_REQUESTS, str(error), {"Retry-After": str(WINDOW_SECONDS)})
        case NeedsRebuildError():
            return _later(error, str(error))
        case faults.BadRequestError():
            log.warning("Solr refused a query: %s", error)
            return RefusalError(HTTPStatus.BAD_REQUEST, "This query cannot be answered. Try a simpler one.")
        case BibmillError() if _is_from(error, "pipeline.solr"):  # Its wrong password is a UsageError too.
            return _later(error, _SEARCH_IS_AWAY)
        case TryLaterError() | DamagedFileError():
            return _later(error, "The catalogue cannot be read at the moment. Try again in a little while.")
        case UsageError() if _is_from(error, *_OF_THE_REQUEST) and not _is_from(error, *_OF_THEIR_FILES):
            return RefusalError(HTTPStatus.BAD_REQUEST, str(error))
        case BibmillError() if _is_from(error, *_OF_DECISIONS):  # The entity's state does not allow it.
            return RefusalError(HTTPStatus.CONFLICT, str(error))
        case BibmillError():
            return _later(error, _NOT_READY)
    log.error("A request failed.\n%s", "".join(traceback.format_exception(error)))
    return RefusalError(HTTPStatus.INTERNAL_SERVER_ERROR, "Something went wrong. The server's log says what.")


def _without_commands(message: str) -> str:
    """The sentences before the first that names a command or an option.

    >>> _without_commands("It is discarded. `bibmill review restore` brings it back.")
    'It is discarded.'
    """
    first, *rest = _SENTENCE_END.split(message)
    if re.match("--[a-z-]+ ", first):
        return "These options do not go together."
    return " ".join([first, *takewhile(lambda each: not _COMMAND.search(each), rest)])


def _later(error: Exception, message: str) -> RefusalError:
    log.warning("%s", error)
    return busy(message)


def busy(message: str) -> RefusalError:
    return RefusalError(HTTPStatus.SERVICE_UNAVAILABLE, message, {"Retry-After": _RETRY_SECONDS})


def _is_from(error: BibmillError, *packages: str) -> bool:
    """Whether it was raised in one of these packages or modules."""
    modules = [frame.f_globals["__name__"] for frame, _ in traceback.walk_tb(error.__traceback__)]
    return bool(modules) and f"{modules[-1]}.".startswith(tuple(f"{package}." for package in packages))


def _detail(error: HTTPException) -> str:
    if isinstance(error, ValidationException) and isinstance(error.extra, list):
        return " ".join(f"{each.get('key', 'The body')}: {each['message']}." for each in error.extra)
    return "There is nothing at this address." if error.status_code == HTTPStatus.NOT_FOUND else error.detail
