"""The facets beside a list of results, and the choices that narrow it."""

from collections.abc import Callable, Iterator
from typing import NamedTuple
from urllib.parse import quote_plus

from pipeline.lookup.entities import entities_by_id
from pipeline.search import LINK_FILTERS
from pipeline.search.documents.declared import DECLARED_FACETS
from pipeline.search.queries.filters import ALSO, LINK, compared, extra_name, facet_and_value
from pipeline.web.finding import filters_of
from pipeline.web.labels import language_name, source_name, worded
from pipeline.web.pages.paging import changed_url
from pipeline.web.pages.rows import term_name
from pipeline.web.visit import Visit

_FIRST = "type", "kind", "library", "author", "language", "decade", "subject", "genre", *DECLARED_FACETS
_LAST = "location", "publisher", "source", "status"
_WORDING: dict[str, Callable[[str], str]] = {"language": language_name, "source": source_name, "type": worded}
_WORDING |= {"decade": lambda value: f"{compared('decade', value)}s"}
_TERMS = "status", "kind", *(name for name, each in DECLARED_FACETS.items() if any(map(each.terms_in, each.of)))


class Choice(NamedTuple):
    facet: str
    label: str
    link: str
    """It adds the value, or takes a chosen one away."""
    total: int | None = None
    """The number of rows that the link leads to. A chosen value has none."""

    @property
    def is_chosen(self) -> bool:
        return self.total is None


def facet_lists(visit: Visit, counts: dict[str, dict[str, int]]) -> list[list[Choice]]:
    """Each value narrows the results. A second value of one facet would widen them, and so is added as `also`."""
    chosen, here = _chosen(visit), changed_url(visit)
    lists = []
    for facet in (*_FIRST, *filter(extra_name, counts), *_LAST):
        own = chosen.get(facet, {})
        adding = f"{here}{'&' if '?' in here else '?'}" + (f"{ALSO}={facet}%3D" if own else f"{facet}=")
        choices = {key: _choice(facet, value, _without(visit, facet, key)) for key, value in own.items()}
        for value, total in counts.get(facet, {}).items():
            if (key := compared(facet, value)) in own:
                choices[key] = _choice(facet, value, choices[key].link)  # As the catalogue spells it.
            else:
                choices[key] = _choice(facet, value, adding + quote_plus(value), total)
        order = sorted(choices, key=int, reverse=True) if facet == "decade" else choices
        if choices and (facet != "status" or visit.shows_pending or list(choices) != ["pending"]):
            lists.append([choices[key] for key in order])
    return lists


def chosen_values(visit: Visit) -> Iterator[Choice]:
    chosen = _chosen(visit)
    bbids = [key.rpartition(":")[2] for facet in (LINK, *LINK_FILTERS) for key in chosen.get(facet, ())]
    linked = entities_by_id(visit.workspace, bbids) if bbids else {}
    for facet, own in chosen.items():
        for key, value in own.items():
            choice = _choice(facet, value, _without(visit, facet, key))
            role, _, bbid = key.rpartition(":")
            if bbid in linked:
                choice = choice._replace(facet=worded(role) if role else choice.facet, label=linked[bbid].name)
            yield choice
    if any(years := (visit.query.get("from"), visit.query.get("to"))):
        yield Choice("Year", " – ".join(years).strip(), changed_url(visit, **{"from": [], "to": []}))


def _chosen(visit: Visit) -> dict[str, dict[str, str]]:
    """The values of each facet that is filtered, by the form in which they are compared."""
    chosen: dict[str, dict[str, str]] = {}
    for name, texts in filters_of(visit).items():
        for facet, value in (facet_and_value(name, text) for text in texts):
            chosen.setdefault(facet, {})[compared(facet, value)] = value
    return chosen


def _without(visit: Visit, facet: str, key: str) -> str:
    """This page's address without a value, under whichever parameters it was given."""

    def stays(name: str, text: str) -> bool:
        own, value = facet_and_value(name, text)
        return (own, compared(own, value)) != (facet, key)

    kept = {name: [text for text in texts if stays(name, text)] for name, texts in filters_of(visit).items()}
    return changed_url(visit, **kept)


def _choice(facet: str, value: str, link: str, total: int | None = None) -> Choice:
    title = worded(facet.removesuffix("_id") if facet in LINK_FILTERS else facet)
    return Choice(title, _WORDING.get(facet, term_name if facet in _TERMS else str)(value), link, total)
