"""The OpenAPI document of the JSON API."""

from functools import cache
from importlib.metadata import version
from typing import Any

from litestar import Litestar
from litestar.openapi import OpenAPIConfig
from litestar.openapi.spec import Components, SecurityScheme

from pipeline.search.queries.filters import ALSO, EXTRA, FILTERS, LINK
from pipeline.web import limits
from pipeline.web.api import decisions, entities, queries
from pipeline.web.routing import Visiting, route, routes_in

_FILTERED = "/api/search", "/api/suggest"


@route("/api/openapi.json")
def openapi(visit: Visiting) -> dict[str, Any]:
    return _document() | {"servers": [{"url": visit.url("") or "/"}]}


@cache
def _document() -> dict[str, Any]:
    """From an application of its own, since Litestar would add pages that load their scripts from other hosts."""
    token = SecurityScheme("http", scheme="bearer", description="From `bibmill user token NAME`.")
    config = OpenAPIConfig(
        "bibmill",
        version("bibmill"),
        use_handler_docstrings=True,
        components=Components(security_schemes={"token": token}),
        operation_id_creator=lambda handler, *_: handler.handler_name,
    )
    described = Litestar(routes_in(queries, entities, decisions), openapi_config=config, logging_config=None)
    document: dict[str, Any] = described.openapi_schema.to_schema()
    values = {"type": "array", "items": {"type": "string"}, "maxItems": limits.FILTER_VALUES}
    filters = dict.fromkeys(FILTERS, "Keep those with one of these values.")
    filters[EXTRA] = "The same for a field from the site's own rules, as NAME=VALUE."
    filters[ALSO] = "Keep those with each of these values besides, as FACET=VALUE."
    filters[LINK] = "Keep those that link to an entity in a role, as ROLE:BBID."
    for path in _FILTERED:
        document["paths"][path]["get"]["parameters"] += [
            {"name": name, "in": "query", "schema": values, "description": description}
            for name, description in filters.items()
        ]
    return document
