"""The page of results. All its state is in its address."""

from functools import partial
from http import HTTPStatus

from pipeline import search as queries
from pipeline.search.queries.filters import ALSO
from pipeline.web import limits
from pipeline.web.finding import filters_of
from pipeline.web.pages.paging import SIZE, Paging, changed_url
from pipeline.web.pages.reading.facets import chosen_values, facet_lists
from pipeline.web.pages.rendering import Page, page
from pipeline.web.pages.rows import row_of_hit
from pipeline.web.routing import SEARCHING, Visiting, route

_ORDERS = {"": "Best match", "-year": "Newest", "year": "Oldest", "name": "Title", "author": "Author"}
_NO_FILTERS = "q", "sort", "ungrouped", "operators"
_FACET_VALUES = 12
_LAST_YEAR = 9999


@route("/search", threads=SEARCHING)
def search(visit: Visiting) -> Page:
    text, filters, paging = visit.query.get("q").strip(), filters_of(visit), Paging(visit)
    first, last = (visit.query.number(name, 0, -_LAST_YEAR, _LAST_YEAR) or "" for name in ("from", "to"))
    if len(text) > limits.QUERY_CHARACTERS:
        return page(visit, "refused_search.html", HTTPStatus.BAD_REQUEST, text=text, longest=limits.QUERY_CHARACTERS)
    if first and last and int(first) > int(last):
        swapped = changed_url(visit, **{"from": [str(last)], "to": [str(first)]})
        values = {"text": text, "first": first, "last": last, "swapped": swapped}
        return page(visit, "refused_search.html", HTTPStatus.BAD_REQUEST, **values)
    if first or last:
        filters.setdefault(ALSO, []).append(f"year={first}..{last}")
    found = queries.search(
        visit.settings,
        text,
        by_work=not visit.query.get("ungrouped"),
        operators=bool(visit.query.get("operators")),
        filters=filters,
        sort=visit.query.get("sort") or (),
        offset=paging.offset,
        limit=SIZE,
        facet_limit=_FACET_VALUES,
    )
    paging.total = found.total
    return page(
        visit,
        "search.html",
        text=text,
        found=found,
        rows=list(map(row_of_hit, found.results)),
        marker=queries.marker(text, found.relaxed),
        facets=facet_lists(visit, found.facets),
        chosen=list(chosen_values(visit)),
        unfiltered=visit.url("/search", {name: visit.query.get(name) for name in _NO_FILTERS}),
        paging=paging,
        orders=_ORDERS,
        changed=partial(changed_url, visit),
    )
