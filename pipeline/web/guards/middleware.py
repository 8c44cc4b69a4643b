"""The outermost layer: it checks the host and the address, finds the catalogue, and adds the safety headers.

Litestar's middleware and response headers pass over what matches no route, and its allowed hosts need a fixed port.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from http import HTTPStatus
from typing import Any

from litestar import Request, Response
from litestar.datastructures import MutableScopeHeaders
from litestar.response.base import ASGIResponse
from msgspec import json

from pipeline.web import limits
from pipeline.web.identity import has_credentials
from pipeline.web.refusal import RefusalError
from pipeline.web.site import Site
from pipeline.web.visit import Visit

POLICY = "Content-Security-Policy"

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([a-z0-9_.-]+))(?::([0-9]{1,5}))?")
_LAST_PORT = 65535
_TOO_LONG = (
    HTTPStatus.REQUEST_URI_TOO_LONG,
    f"This address is too long: it may have {limits.URL_BYTES:,} bytes. If it is a search, use fewer words.",
)


class Middleware:
    def __init__(self, site: Site, app: Any, answer: Callable[[Visit, RefusalError], Response[Any]]) -> None:
        self._site, self._app, self._answer = site, app, answer

    async def __call__(self, scope: Any, receive: Any, send: Any) -> None:
        visit = _visit(self._site, scope)

        async def send_with_headers(message: Any) -> None:
            if message["type"] == "http.response.start":
                headers = MutableScopeHeaders.from_message(message)
                for name, value in _default_headers(visit).items():
                    headers.setdefault(name, value)
            await send(message)

        try:
            self._check_host(visit, scope)
        except RefusalError as refusal:
            # Not as a page, which would show the catalogue to whoever owns that name.
            body = json.encode(refusal.problem)
            await ASGIResponse(body=body, status_code=refusal.status)(scope, receive, send_with_headers)
            return
        if len(scope["raw_path"]) + len(visit.query_string) > limits.URL_BYTES:
            answer = self._answer(replace(visit, query_string=b""), RefusalError(*_TOO_LONG))
            respond = answer.to_asgi_response(None, Request(scope), media_type="application/json")
            await respond(scope, receive, send_with_headers)
            return
        # The path stays encoded, since an identifier in it may have a slash.
        inner = scope | {"path": visit.path, "method": visit.method, "state": {"visit": visit}}
        await self._app(inner, receive, send_with_headers)

    def _check_host(self, visit: Visit, scope: Any) -> None:
        found = _HOST.fullmatch(visit.headers.get("host", "").lower())
        name = (found[1] or found[2]) if found and int(found[3] or 0) <= _LAST_PORT else ""
        if name != scope["server"][0] and name not in self._site.hosts:
            raise RefusalError(HTTPStatus.BAD_REQUEST, "This is not the server's name. See the setting `public_url`.")


def _visit(site: Site, scope: Any) -> Visit:
    headers: dict[str, str] = {}
    for key, text in scope["headers"]:
        name, value = key.decode("latin-1"), text.decode("latin-1")
        headers[name] = f"{headers[name]}{';' if name == 'cookie' else ','} {value}" if name in headers else value
    # A proxy may have taken the prefix off, or not.
    path = _below(site.prefix, sent := scope["raw_path"].decode("latin-1")) or sent
    own = max((each for each in site.catalogues if _below(each, path)), key=len, default="")
    method, peer = "GET" if scope["method"] == "HEAD" else scope["method"], (scope["client"] or [""])[0]
    return Visit(site, site.catalogues.get(own), method, _below(own, path), scope["query_string"], headers, peer)


def _below(prefix: str, path: str) -> str:
    """
    >>> _below("/a", "/a/b"), _below("/a", "/a"), _below("/a", "/ab")
    ('/b', '/', '')
    """
    return (path.removeprefix(prefix) or "/") if f"{path}/".startswith(f"{prefix}/") else ""


def policy(visit: Visit, *, inline_styles: bool = False, in_frames: bool = False) -> str:
    directives = {
        "default-src": "'none'",
        "script-src": "'self'",
        "style-src": "'self' 'unsafe-inline'" if inline_styles else "'self'",
        # Open Library's covers redirect to hosts that change.
        "img-src": "'self' https:" if visit.site.settings.covers else "'self'",
        "connect-src": "'self'",
        "form-action": "'self'",
        "base-uri": "'none'",
        "frame-ancestors": "*" if in_frames else "'none'",
    }
    return "; ".join(f"{name} {value}" for name, value in directives.items())


def _default_headers(visit: Visit) -> dict[str, str]:
    """The headers that keep a browser from doing more with an answer than it should."""
    headers = {
        POLICY: policy(visit),
        "X-Content-Type-Options": "nosniff",
        "Referrer-Policy": "same-origin",
        # A browser's Back shows a page that is only no-cache without asking, also after a logout.
        "Cache-Control": "no-store" if has_credentials(visit.site, visit.headers) else "private, no-cache",
    }
    if visit.path.startswith("/reconcile"):  # Its specification asks for this. No cookie is shared by it.
        headers |= {"Access-Control-Allow-Origin": "*", "Access-Control-Allow-Headers": "Authorization, Content-Type"}
    return headers
