"""The ASGI application: all routes, and how each kind of client is told of an error."""

from typing import Any

from litestar import Litestar, Request, Response
from uvicorn.middleware.proxy_headers import ProxyHeadersMiddleware

from pipeline.web import limits
from pipeline.web.api import decisions, entities, monitoring, openapi, queries
from pipeline.web.guards.middleware import Middleware
from pipeline.web.oai import routes as oai
from pipeline.web.pages import home, login
from pipeline.web.pages.reading import browse, entity, runs, search
from pipeline.web.pages.reviewing import deciding, pairs, queues
from pipeline.web.pages.reviewing.unsent import refused_page
from pipeline.web.reconcile import routes as reconcile
from pipeline.web.refusal import RefusalError, refusal_of
from pipeline.web.routing import read_body, routes_in, visit_of
from pipeline.web.site import Site
from pipeline.web.sru import routes as sru
from pipeline.web.visit import Visit

_PAGES = home, search, entity, browse, runs, login, queues, pairs, deciding
_FOR_PROGRAMS = queries, entities, decisions, openapi, monitoring, reconcile, sru, oai
_ANSWERED_IN_JSON = "/api/", "/reconcile", "/sru", "/oai", "/health", "/metrics"


def create_app(site: Site) -> Middleware:
    app: Any = Litestar(
        routes_in(*_PAGES, *_FOR_PROGRAMS),
        before_request=read_body,
        request_max_body_size=limits.BODY_BYTES,
        exception_handlers={Exception: _answer_error},
        openapi_config=None,
        logging_config=None,
    )
    return Middleware(site, ProxyHeadersMiddleware(app, list(map(str, site.proxies))), _answer_refusal)


def _answer_error(request: Request[Any, Any, Any], error: Exception) -> Response[Any]:
    return _answer_refusal(visit_of(request), refusal_of(error))


def _answer_refusal(visit: Visit, refusal: RefusalError) -> Response[Any]:
    if visit.path.startswith(_ANSWERED_IN_JSON):
        return Response(refusal.problem, status_code=refusal.status, headers=refusal.headers)
    return refused_page(visit, refusal)
