"""What links to an entity, for a process that is asked again and again. A hub's links are read once while they last."""

from threading import Lock
from typing import NamedTuple

import polars as pl
from cachetools import LRUCache, cached

from mappings.model import EntityType
from pipeline.entity import Entity
from pipeline.errors import UsageError
from pipeline.lookup.inverse import (
    Chosen,
    InversePage,
    choose_links,
    foremost,
    inverse_page,
    parts_with,
    rows_as_written,
    sections_of,
    sources_of,
)
from pipeline.workspace.ids import short_id
from pipeline.workspace.manifest import Part
from pipeline.workspace.store import Store
from pipeline.workspace.tables import LINKS
from pipeline.workspace.workspace import Workspace

DEEPEST = 10_000

_KEPT_ROWS = 1_000_000
_ROWS_FOR_AN_ENTRY = 500
"""What an entry weighs beside its rows."""
_KEPT_PAGES = 2000


class Kind(NamedTuple):
    """The entities of one type that link to another in one role."""

    role: str
    type: EntityType


class Listing:
    """Accepted entities come first, as in `inverse_relationships`."""

    def __init__(self, workspace: Workspace, entity: Entity) -> None:
        self._workspace, self._target = workspace, short_id(entity.bbid)
        parts = parts_with(workspace, entity)
        # A run that adds no link to the entity adds a file all the same, which must not cost a hub its place.
        own = tuple(part for part in parts if part.rows > LINKS.group_rows or self._has_links(part))
        self._links, self._sections = _read(workspace.store, own, self._target)

    def counts(self) -> dict[Kind, int]:
        counts: dict[Kind, int] = {}
        for _, role, type_, _, count in self._sections.iter_rows():
            counts[Kind(role, type_)] = counts.get(Kind(role, type_), 0) + count
        return counts

    def entities(self, kind: Kind, offset: int, limit: int) -> list[tuple[Entity, str]]:
        """A page of one kind, each with its place in a series."""
        chosen = _chosen(self, kind, offset, limit)
        sources = sources_of(self._workspace, chosen)
        return [(sources[id_], number) for _, id_, number in chosen]

    def page(self, offset: int, limit: int) -> InversePage:
        """A page of all kinds, as `show` gives it."""
        return inverse_page(self._workspace, self._sections, _chosen(self, None, offset, limit), offset)

    def _has_links(self, part: Part) -> bool:
        return not rows_as_written(self._workspace.store, [part], self._target).is_empty()


@cached(LRUCache(_KEPT_ROWS, lambda found: min(_KEPT_ROWS, found[0].height + _ROWS_FOR_AN_ENTRY)), lock=Lock())
def _read(store: Store, parts: tuple[Part, ...], target: bytes) -> tuple[pl.DataFrame, pl.DataFrame]:
    links = rows_as_written(store, parts, target)
    sections = sections_of(links)
    return foremost(links, sections, DEEPEST) if links.height > DEEPEST else links, sections


def _page_key(listing: Listing, *page: object) -> tuple[object, ...]:
    manifest = listing._workspace.manifest
    return listing._workspace.store, manifest.id, manifest.generation, listing._target, *page


@cached(LRUCache(_KEPT_PAGES), _page_key, Lock())
def _chosen(listing: Listing, kind: Kind | None, offset: int, limit: int) -> Chosen:
    if offset + limit > DEEPEST:
        raise UsageError(f"Links are listed down to the {DEEPEST:,}th. A search finds the others.")
    sections = listing._sections.filter(role=kind.role, type=kind.type) if kind else listing._sections
    return choose_links(listing._workspace, listing._links, sections, offset, limit)
