"""Pages from templates, and the redirects between them."""

import re
from contextlib import suppress
from http import HTTPStatus
from importlib.resources import files
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined
from litestar import Response
from xxhash import xxh3_64_hexdigest

from mappings.model import CREATOR_ROLES
from pipeline.errors import BibmillError
from pipeline.report.page import FILTERS
from pipeline.web.labels import language_name, source_name, worded
from pipeline.web.pages.word_diff import marked_words
from pipeline.web.refusal import RefusalError
from pipeline.web.visit import Visit

ASSETS = {each.name: each.read_bytes() for each in files(__package__).joinpath("static").iterdir()}

_ASSETS_VERSION = xxh3_64_hexdigest(b"".join(ASSETS[name] for name in sorted(ASSETS)))[:8]
_LINK = re.compile(r"(.*) \[([0-9a-f-]{36})\]", re.DOTALL)

# The report's own templates give the page of a run.
_loader = ChoiceLoader([PackageLoader(__package__), PackageLoader("pipeline.report")])
_templates = Environment(
    loader=_loader, autoescape=True, undefined=StrictUndefined, lstrip_blocks=True, auto_reload=False
)


def page(visit: Visit, template: str, status: int = HTTPStatus.OK, /, **values: Any) -> Response[str]:
    known = {"visit": visit, "url": visit.url, "here": visit.here, "assets": _ASSETS_VERSION}
    known |= {"identity": None, "is_editor": False}
    with suppress(RefusalError, BibmillError):  # The page may be the one that tells of this very fault.
        known |= {"identity": visit.identity, "is_editor": visit.is_editor}
    return Response(
        _templates.get_template(template).render(known | values), status_code=status, media_type="text/html"
    )


def redirect(visit: Visit, path: str, status: int = HTTPStatus.SEE_OTHER, **parameters: str) -> Response[str]:
    return Response("", status_code=status, headers={"Location": visit.url(path, parameters)}, media_type="text/html")


def error_page(visit: Visit, refusal: RefusalError, **values: Any) -> Response[str]:
    if refusal.status == HTTPStatus.UNAUTHORIZED and "authorization" not in visit.headers:
        return redirect(visit, "/login", next=visit.here if visit.method == "GET" else "")
    shown = page(visit, "error.html", refusal.status, **{"refusal": refusal, "discarded": None, **values})
    shown.headers.update(refusal.headers)
    return shown


def _linked(text: str) -> tuple[str, str]:
    """The name and the bbid in a relationship as review shows it."""
    found = _LINK.fullmatch(text)
    return (found[1], found[2]) if found else (text, "")


_templates.filters.update(FILTERS, worded=worded, source_name=source_name, language=language_name, linked=_linked)
_templates.globals.update(marked_words=marked_words, creator_roles=CREATOR_ROLES)
