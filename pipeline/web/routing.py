"""Makes routes of plain functions. Each runs in a thread, after its access check."""

import asyncio
import os
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import wraps
from http import HTTPStatus
from types import ModuleType
from typing import Annotated, Any, TypeAlias
from urllib.parse import unquote

from litestar import Request
from litestar.di import NamedDependency, Provide
from litestar.exceptions import InternalServerException
from litestar.exceptions.http_exceptions import RequestEntityTooLarge
from litestar.handlers import HTTPRouteHandler
from litestar.params import PathParameter, SkipValidation

from pipeline.errors import SweptFileError
from pipeline.web import limits
from pipeline.web.guards.access import readers
from pipeline.web.refusal import RefusalError, busy
from pipeline.web.visit import Visit

Visiting: TypeAlias = NamedDependency[SkipValidation[Visit]]
Reference: TypeAlias = Annotated[str, PathParameter(description="A bbid, a record key or an identifier, URL-encoded.")]

# Each kind of waiting has its own threads, so that a Solr that hangs leaves the entities' pages alone.
READING = ThreadPoolExecutor(16, "reading")
# More searches at once only make the slow ones slower.
SEARCHING = ThreadPoolExecutor(max(4, 2 * (os.cpu_count() or 1)), "searching")
BATCHES = ThreadPoolExecutor(8, "batches")
DECIDING = ThreadPoolExecutor(4, "deciding")
HASHING = ThreadPoolExecutor(2, "hashing")

_FRESH_STARTS = 2


def route(
    path: str,
    *methods: Any,
    access: Callable[[Visit], None] = readers,
    threads: ThreadPoolExecutor = READING,
    **options: Any,
) -> Callable[[Callable[..., Any]], HTTPRouteHandler]:
    """The function's first parameter is `visit`. One named `reference` gets its part of the path decoded."""

    def decorate(function: Callable[..., Any]) -> HTTPRouteHandler:
        def answer(visit: Visit, arguments: dict[str, Any], arrived: float) -> Any:
            if time.monotonic() - arrived > limits.WAITING_SECONDS:
                raise busy("The server is busy. Try again in a little while.")
            access(visit)
            if "reference" in arguments:
                arguments["reference"] = unquote(arguments["reference"])
            for _ in range(_FRESH_STARTS):
                with suppress(SweptFileError):
                    return function(visit, **arguments)
                vars(visit).pop("workspace", None)
            return function(visit, **arguments)

        @wraps(function)
        async def handle(visit: Visit, **arguments: Any) -> Any:
            return await asyncio.get_running_loop().run_in_executor(threads, answer, visit, arguments, time.monotonic())

        options["dependencies"] = {"visit": Provide(visit_of, sync_to_thread=False)}
        return HTTPRouteHandler(path, http_method=list(methods) or "GET", status_code=200, **options)(handle)

    return decorate


def routes_in(*modules: ModuleType) -> list[HTTPRouteHandler]:
    return [each for module in modules for each in vars(module).values() if isinstance(each, HTTPRouteHandler)]


async def read_body(request: Request[Any, Any, Any]) -> None:
    """Give the visit its body, before a thread is taken for it. Litestar limits the size, but not the time."""
    try:
        async with asyncio.timeout(limits.BODY_SECONDS):
            visit_of(request).body = await request.body()
    except TimeoutError:
        raise RefusalError(HTTPStatus.REQUEST_TIMEOUT, "The body took too long to arrive.") from None
    except RequestEntityTooLarge as error:
        raise RefusalError(error.status_code, f"A body may have {limits.BODY_BYTES:,} bytes.") from None
    except InternalServerException:  # Its word for a client that has hung up.
        raise RefusalError(HTTPStatus.BAD_REQUEST, "The body breaks off.") from None
    if "data" in request.route_handler.parsed_fn_signature.parameters:  # Litestar is about to parse it as JSON.
        limits.check_nesting(await request.body())


def visit_of(request: Request[Any, Any, Any]) -> Visit:
    visit: Visit = request.scope["state"]["visit"]
    return visit
