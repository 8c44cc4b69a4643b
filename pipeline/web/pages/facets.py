"""The facets beside a list of results, and the choices that narrow it."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from pipeline.lookup.entities import entities_by_id
from pipeline.search import LINK_FILTERS
from pipeline.web.labels import language_name, source_name, worded
from pipeline.web.pages.paging import changed_url
from pipeline.web.visit import Visit

_SHOWN = "type", "author", "language", "decade", "subject", "format", "location", "publisher", "source", "status"
_WORDING: dict[str, Callable[[str], str]] = {"language": language_name, "source": source_name, "decade": "{}s".format}
_TERMS = "type", "format", "status"


class Choice(NamedTuple):
    facet: str
    label: str
    link: str
    """It adds the value, or takes a chosen one away."""
    is_chosen: bool = True
    total: int | None = None


def facet_lists(visit: Visit, counts: dict[str, dict[str, int]]) -> dict[str, list[Choice]]:
    lists = {}
    for facet in _SHOWN:
        chosen = list(filter(None, visit.query.all(facet)))
        values = dict.fromkeys(chosen) | counts.get(facet, {})
        order = sorted(values, key=lambda value: value.zfill(5), reverse=True) if facet == "decade" else values
        if values:
            lists[worded(facet)] = [_choice(visit, facet, value, values[value]) for value in order]
    return lists


def chosen_values(visit: Visit, filters: dict[str, list[str]]) -> Iterator[Choice]:
    bbids = [value for name in LINK_FILTERS for value in filters.get(name, ())]
    linked = entities_by_id(visit.workspace, bbids) if bbids else {}
    for facet, values in filters.items():
        for value in values:
            choice = _choice(visit, facet, value)
            yield choice._replace(label=linked[value].name) if value in linked else choice
    if any(years := (visit.query.get("from"), visit.query.get("to"))):
        yield Choice("Year", " – ".join(years).strip(), changed_url(visit, **{"from": [], "to": []}))


def _choice(visit: Visit, facet: str, value: str, total: int | None = None) -> Choice:
    chosen = list(filter(None, visit.query.all(facet)))
    toggled = [each for each in chosen if each != value] if value in chosen else [*chosen, value]
    label = _WORDING.get(facet, worded if facet in _TERMS else str)(value)
    link = changed_url(visit, **{facet: toggled})
    return Choice(worded(facet.removesuffix("_id")), label, link, value in chosen, total)
