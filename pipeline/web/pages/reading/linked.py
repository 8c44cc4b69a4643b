"""The lists on an entity's page: its editions, its works, the books about it."""

import math
from dataclasses import dataclass

from pipeline.entity import Entity
from pipeline.lookup.listing import Kind, Listing
from pipeline.web.labels import worded
from pipeline.web.pages.paging import SIZE, Paging
from pipeline.web.pages.rows import Row, row_of_entity
from pipeline.web.visit import Visit

_TITLES = {
    Kind("author", "Work"): "Works",
    Kind("work", "Edition"): "Editions",
    Kind("edition_group", "Edition"): "Editions",
    Kind("publisher", "Edition"): "Editions",
    Kind("series", "Edition"): "Volumes",
    Kind("series", "Work"): "Works",
    Kind("part_of", "Edition"): "Volumes",
    Kind("author", "Edition"): "Editions",
    Kind("author", "Series"): "Series",
    Kind("subject", "Edition"): "Editions on this subject",
    Kind("subject", "Work"): "Works on this subject",
    Kind("genre", "Edition"): "Editions in this genre",
    Kind("genre", "Work"): "Works in this genre",
    Kind("work", "EditionGroup"): "By language",
}
"""In the order of their tabs. Other kinds follow, the largest first."""
_SEEN_FROM_HERE = {
    "broader": "Narrower terms",
    "narrower": "Broader terms",
    "pseudonym": "Real names",
    "real_name": "Pseudonyms",
    "earlier_name": "Later names",
    "later_name": "Earlier names",
    "related": "Related",
    "related_work": "Related",
    "earlier_title": "Later titles",
    "later_title": "Earlier titles",
    "translation_of": "Translations",
    "contains": "Contained in",
    "has_part": "Part of",
    "other_edition": "Other editions",
    "other_form": "Other forms",
}
_EXAMPLES = 4
_SEARCHED_BY = {"Author": "author_id", "Work": "work_id", "Subject": "subject_id", "Series": "series_id"}
_SEARCHED_BY |= {"Publisher": "publisher_id", "EditionGroup": "edition_group_id"}


@dataclass(frozen=True)
class Tab:
    title: str
    total: int
    link: str
    is_open: bool


@dataclass(frozen=True)
class Linked:
    tabs: list[Tab]
    rows: list[Row]
    paging: Paging
    search: str
    """The address of a search among them, if there is one."""


def linked_to(visit: Visit, entity: Entity) -> Linked | None:
    listing = Listing(visit.workspace, entity)
    if not (kinds := _in_order(counts := listing.counts())):
        return None
    shown = next((kind for kind in kinds if _name(kind) == visit.query.get("list")), kinds[0])
    paging = Paging(visit, counts[shown])
    entities = listing.of_kind(shown, paging.offset, SIZE)
    if paging.last == 1 and not any(link.number for link in entities):  # Only a list that is at hand has its years.
        entities.sort(key=lambda link: (link.entity.status, link.entity.year or math.inf))
    tabs = [Tab(_title(kind), counts[kind], visit.url(visit.path, list=_name(kind)), kind == shown) for kind in kinds]
    return Linked(
        tabs, [row_of_entity(link.entity, link.number) for link in entities], paging, _search(visit, entity, shown)
    )


def examples(visit: Visit, entity: Entity) -> list[Row]:
    """A few of its books, which tell more of a name than its own fields do."""
    listing = Listing(visit.workspace, entity)
    first = _in_order(listing.counts())[:1]
    return [row_of_entity(link.entity) for kind in first for link in listing.of_kind(kind, 0, _EXAMPLES)]


def _in_order(counts: dict[Kind, int]) -> list[Kind]:
    others = (kind for kind in counts if kind not in _TITLES and kind.type != "EditionGroup")
    return [*(kind for kind in _TITLES if kind in counts), *sorted(others, key=lambda kind: (-counts[kind], kind))]


def _name(kind: Kind) -> str:
    return f"{kind.role}.{kind.type}"


def _title(kind: Kind) -> str:
    """
    >>> _title(Kind("translator", "Edition")), _title(Kind("editor", "Work"))
    ('As translator', 'Works as editor')
    """
    things = {"Edition": "As", "Series": "Series as"}.get(kind.type, f"{worded(kind.type)}s as")
    return _TITLES.get(kind) or _SEEN_FROM_HERE.get(kind.role) or f"{things} {worded(kind.role).lower()}"


def _search(visit: Visit, entity: Entity, kind: Kind) -> str:
    name = f"{kind.role}_id" if kind.role in ("subject", "genre") else _SEARCHED_BY.get(entity.facts.type)
    if not name or kind.type not in ("Work", "Edition"):
        return ""
    editions = {"type": "Edition", "ungrouped": "1"} if name in ("work_id", "edition_group_id") else {}
    return visit.url("/search", {name: entity.bbid, **editions})
