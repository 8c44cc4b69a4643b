"""The first page, and the files that all pages load."""

from collections import Counter
from http import HTTPStatus
from pathlib import PurePath

from litestar import Response
from litestar.params import FromPath

from pipeline.errors import BibmillError
from pipeline.normalize.gate import records_by_source
from pipeline.search import totals
from pipeline.search.filing import INDEXES
from pipeline.web.guards.access import anyone, readers
from pipeline.web.pages.rendering import ASSETS, Page, page
from pipeline.web.refusal import RefusalError
from pipeline.web.routing import SEARCHING, Visiting, route
from pipeline.web.visit import Visit

_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
_SOURCES_NAMED = 10
_NOT_FOR_CRAWLERS = "/search", "/browse/", "/review", "/api/", "/entity/*/", "/entity/*?"


@route("/", access=anyone, threads=SEARCHING)
def home(visit: Visiting) -> Page:
    user = visit.identity and visit.identity.user
    others = [
        each
        for each in visit.site.catalogues.values()
        if each is not visit.served and (not each.settings.private or (user and user.belongs_to(each.settings.tenant)))
    ]
    if not visit.served:
        return page(visit, "home.html", others=others)
    readers(visit)
    manifest = visit.workspace.manifest
    records = Counter({source: sum(counts.values()) for source, counts in records_by_source(manifest.fill).items()})
    links = {"type": list(manifest.entities), "source": [name for name, _ in records.most_common(_SOURCES_NAMED)]}
    return page(visit, "home.html", others=others, counts=_counted(visit, links), indexes=INDEXES)


def _counted(visit: Visit, links: dict[str, list[str]]) -> dict[str, dict[str, int | None]]:
    """What a search for each value finds, the most first. The workspace would also count stubs that no list shows."""
    pairs = [(facet, value) for facet, values in links.items() for value in values]
    found: dict[tuple[str, str], int | None]
    try:
        found = dict(zip(pairs, totals(visit.settings, [dict([pair]) for pair in pairs]), strict=True))
    except BibmillError:  # With Solr away, the page does without its numbers.
        found = dict.fromkeys(pairs)
    ranked = sorted(pairs, key=lambda pair: -(found[pair] or 0))
    return {facet: {value: found[own, value] for own, value in ranked if own == facet} for facet in links}


@route("/static/{name:str}", access=anyone)
def asset(visit: Visiting, name: FromPath[str]) -> Response[bytes]:
    """Litestar's static files would answer 500 to a name that is too long for the disk."""
    if name not in ASSETS:
        raise RefusalError(HTTPStatus.NOT_FOUND, "There is no such file.")
    headers = {"Cache-Control": "public, max-age=31536000, immutable"}  # Pages name them with a digest.
    return Response(ASSETS[name], media_type=_MEDIA_TYPES[PurePath(name).suffix], headers=headers)


@route("/robots.txt", access=anyone)
def robots(visit: Visiting) -> str:
    """Facets and browse lists are without end."""
    bases = visit.site.prefix, f"{visit.site.prefix}/t/*"
    return "User-agent: *\n" + "".join(f"Disallow: {base}{path}\n" for base in bases for path in _NOT_FOR_CRAWLERS)
