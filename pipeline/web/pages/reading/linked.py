"""The lists on an entity's page: its editions, its works, the books about it."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from pipeline.entity import Entity
from pipeline.lookup.inverse import editions_by_language
from pipeline.lookup.listing import Kind, Listing
from pipeline.search.queries.filters import LINK
from pipeline.web.labels import language_name, worded
from pipeline.web.pages.paging import SIZE, Paging
from pipeline.web.pages.rows import Row, row_of_entity
from pipeline.web.visit import Visit

_EDITIONS, _BY_LANGUAGE = Kind("work", "Edition"), Kind("work", "EditionGroup")
_TITLES = {
    Kind("author", "Work"): "Works",
    _EDITIONS: "Editions",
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
    _BY_LANGUAGE: "By language",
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
_IN_A_FIELD_OF_ITS_OWN = "work", "edition_group", "subject", "genre"
"""The roles that have a filter to themselves."""
_MOST_GROUPS = 500


@dataclass(frozen=True)
class Tab:
    title: str
    total: int
    link: str
    is_open: bool


@dataclass(frozen=True)
class Language:
    name: str
    editions: int
    link: str
    group: Entity | None


@dataclass(frozen=True)
class Linked:
    tabs: list[Tab]
    paging: Paging
    rows: Sequence[Row] = ()
    search: str = ""
    """The address of a search among the rows."""
    languages: Sequence[Language] = ()
    """In place of the rows, under "By language"."""


def linked_to(visit: Visit, entity: Entity) -> Linked | None:
    listing = Listing(visit.workspace, entity)
    counts = {kind: count for kind, count in listing.counts().items() if kind != _BY_LANGUAGE}
    editions = editions_by_language(visit.workspace, entity) if counts.get(_EDITIONS, 0) > 1 else Counter()
    if any(editions):
        counts[_BY_LANGUAGE] = len(editions)
    if not (kinds := _in_order(counts)):
        return None
    shown = next((kind for kind in kinds if _name(kind) == visit.query.get("list")), kinds[0])
    tabs = [Tab(_title(kind), counts[kind], visit.url(visit.path, list=_name(kind)), kind == shown) for kind in kinds]
    if shown == _BY_LANGUAGE:
        return Linked(tabs, Paging(visit), languages=_languages(visit, entity, listing, editions))
    paging = Paging(visit, counts[shown])
    entities = listing.of_kind(shown, paging.offset, SIZE)
    if paging.last == 1 and not any(link.number for link in entities):  # Only a list that is at hand has its years.
        entities.sort(key=lambda link: (link.entity.status, link.entity.year or math.inf))
    rows = [row_of_entity(link.entity, link.number) for link in entities]
    return Linked(tabs, paging, rows, _search(visit, entity, shown))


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


def _search(visit: Visit, entity: Entity, kind: Kind, **more: str) -> str:
    """The address of a search that finds just those of the list."""
    is_own = kind.role in _IN_A_FIELD_OF_ITS_OWN
    link = {f"{kind.role}_id": entity.bbid} if is_own else {LINK: f"{kind.role}:{entity.bbid}"}
    return visit.url("/search", link | {"type": kind.type, "ungrouped": None if kind.type == "Work" else 1} | more)


def _languages(visit: Visit, work: Entity, listing: Listing, editions: Counter[str]) -> list[Language]:
    """The commonest first. Only two editions in a language make a group, so the groups alone would leave some out."""
    groups = {link.entity.languages[0]: link.entity for link in listing.of_kind(_BY_LANGUAGE, 0, _MOST_GROUPS)}
    return [
        Language(language_name(code), total, _search(visit, work, _EDITIONS, language=code), groups.get(code))
        if code
        else Language("Not stated", total, "", None)
        for code, total in sorted(editions.items(), key=lambda pair: (not pair[0], -pair[1], language_name(pair[0])))
    ]
