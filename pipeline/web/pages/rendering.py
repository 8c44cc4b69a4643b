"""Pages from templates, and the redirects between them."""

from contextlib import suppress
from http import HTTPStatus
from importlib.resources import files
from typing import Any, TypeAlias

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from litestar import Response
from xxhash import xxh3_64_hexdigest

from pipeline.errors import BibmillError
from pipeline.report.page import FILTERS
from pipeline.web.labels import language_name, source_name, worded
from pipeline.web.pages.differences import linked, marked_words
from pipeline.web.refusal import RefusalError
from pipeline.web.visit import Visit

Page: TypeAlias = Response[str]

ASSETS = {each.name: each.read_bytes() for each in files(__package__).joinpath("static").iterdir()}

_ASSETS_VERSION = xxh3_64_hexdigest(b"".join(ASSETS[name] for name in sorted(ASSETS)))[:8]

# The report's own templates give the page of a run.
_loader = ChoiceLoader([PackageLoader(__package__), PackageLoader("pipeline.report")])
_templates = Environment(
    loader=_loader, autoescape=True, undefined=StrictUndefined, lstrip_blocks=True, auto_reload=False
)
_templates.filters.update(FILTERS, worded=worded, source_name=source_name, language=language_name, linked=linked)
_templates.globals.update(marked_words=marked_words)


def page(visit: Visit, template: str, status: int = HTTPStatus.OK, /, **values: Any) -> Page:
    known = {"visit": visit, "url": visit.url, "here": visit.here, "assets": _ASSETS_VERSION}
    known |= {"identity": None, "is_editor": False}
    with suppress(RefusalError, BibmillError):  # The page may be the one that tells of this very fault.
        known |= {"identity": visit.identity, "is_editor": visit.is_editor}
    html = _templates.get_template(template).render(known | values)
    return Response(html, status_code=status, media_type="text/html")


def redirect(visit: Visit, path: str, status: int = HTTPStatus.SEE_OTHER, /, **parameters: str | list[str]) -> Page:
    return Response("", status_code=status, headers={"Location": visit.url(path, parameters)}, media_type="text/html")


def error_page(visit: Visit, refusal: RefusalError, **values: Any) -> Page:
    if refusal.status == HTTPStatus.UNAUTHORIZED and "authorization" not in visit.headers:
        return redirect(visit, "/login", next=visit.here if visit.method == "GET" else "")
    shown = page(visit, "error.html", refusal.status, **{"refusal": refusal, "discarded": None, **values})
    shown.headers.update(refusal.headers)
    return shown
