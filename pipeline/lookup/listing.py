"""What links to an entity, for a process that is asked again and again.

A few links are put in order in Python, which is quicker for them. A hub's are read once, and kept while they last.
"""

from collections import Counter
from threading import Lock
from typing import NamedTuple

import polars as pl
from cachetools import LRUCache, cached

from mappings.model import EntityType
from pipeline.entity import Entity
from pipeline.errors import UsageError
from pipeline.lookup import inverse
from pipeline.lookup.inverse import InversePage, Linking
from pipeline.workspace.ids import short_id
from pipeline.workspace.manifest import Part
from pipeline.workspace.store import Store
from pipeline.workspace.tables import LINKS
from pipeline.workspace.workspace import Workspace

DEEPEST = 10_000

_FEW = 80
_KEPT_ROWS = 1_000_000
_ROWS_FOR_A_HUB = 500
"""What one weighs beside its rows."""
_KEPT_ENTITIES = 20_000
_IN_ORDER_AT_ONCE = 500
"""Sorting so many links takes hardly longer than sorting a page of them."""


class Kind(NamedTuple):
    """The entities of one type that link to another in one role."""

    role: str
    type: EntityType


class _Hub(NamedTuple):
    parts: tuple[Part, ...]
    links: pl.DataFrame
    sections: pl.DataFrame


_hubs = LRUCache[tuple[Store, bytes], _Hub](_KEPT_ROWS, lambda hub: min(_KEPT_ROWS, hub.links.height + _ROWS_FOR_A_HUB))
_hubs_lock = Lock()


class Listing:
    """The order is that of `inverse_relationships`."""

    def __init__(self, workspace: Workspace, entity: Entity) -> None:
        self._workspace, self._target = workspace, short_id(entity.bbid)
        self._found = _read(workspace.store, inverse.parts_with(workspace, entity), self._target)

    def counts(self) -> Counter[Kind]:
        counts = Counter[Kind]()
        if isinstance(self._found, _Hub):
            for _, role, type_, _, count in self._found.sections.iter_rows():
                counts[Kind(role, type_)] += count
        else:
            counts.update(kind for kind, _, _ in self._found)
        return counts

    def page(self, offset: int, limit: int) -> InversePage:
        """A page of all kinds, as `show` gives it."""
        return inverse.inverse_page(self.counts().total(), offset, self.of_kind(None, offset, limit))

    def of_kind(self, kind: Kind | None, offset: int, limit: int) -> tuple[Linking, ...]:
        if offset + limit > DEEPEST:
            raise UsageError(f"Links are listed down to the {DEEPEST:,}th. A search finds the others.")
        if isinstance(self._found, _Hub):
            return _page_of(self._found, self._workspace, self._target, kind, offset, limit)
        chosen = [(own.role, id_, number) for own, id_, number in self._found if kind in (None, own)]
        return tuple(sorted(inverse.with_entities(self._workspace, chosen), key=inverse.order_of)[offset:][:limit])


def _read(store: Store, parts: tuple[Part, ...], target: bytes) -> _Hub | list[tuple[Kind, bytes, str]]:
    with _hubs_lock:
        hub = _hubs.get((store, target))
    if hub and hub.parts != parts:
        # Each publish of decisions adds a small file, which seldom has a link to this hub.
        added = [part for part in parts if part not in hub.parts]
        is_little = set(hub.parts) <= set(parts) and all(part.rows <= LINKS.group_rows for part in added)
        is_same = is_little and inverse.rows_as_written(store, added, target).is_empty()
        hub = hub._replace(parts=parts) if is_same else None
    if not hub:
        if (few := _few_links(store, parts, target)) is not None:
            return few
        links = inverse.rows_as_written(store, parts, target)
        sections = inverse.sections_of(links)
        hub = _Hub(parts, inverse.foremost(links, sections, DEEPEST) if links.height > DEEPEST else links, sections)
    with _hubs_lock:
        _hubs[store, target] = hub
    return hub


def _few_links(store: Store, parts: tuple[Part, ...], target: bytes) -> list[tuple[Kind, bytes, str]] | None:
    """None for a hub."""
    counts, seen = Counter[tuple[Kind, bytes, str]](), 0
    for rows in LINKS.at(store, parts, target):
        if (seen := seen + len(rows)) > _FEW:
            return None
        for link in rows.to_pylist():
            if link["target"] == target:
                counts[Kind(link["role"], link["type"]), link["id"], link["number"]] += link["count"]
    return [link for link, count in counts.items() if count > 0 and link[0].role]


def _page_key(_: _Hub, workspace: Workspace, *page: object) -> tuple[object, ...]:
    return workspace.store, workspace.manifest.id, workspace.manifest.normalized, *page


@cached(LRUCache(_KEPT_ENTITIES, lambda page: len(page) + 1), _page_key, Lock())
def _page_of(
    hub: _Hub, workspace: Workspace, target: bytes, kind: Kind | None, offset: int, limit: int
) -> tuple[Linking, ...]:
    starts = range(offset - offset % _IN_ORDER_AT_ONCE, offset + limit, _IN_ORDER_AT_ONCE)
    chosen = [link for start in starts for link in _in_order(hub, workspace, target, kind, start)]
    return tuple(inverse.with_entities(workspace, chosen[offset % _IN_ORDER_AT_ONCE :][:limit]))


@cached(LRUCache(_KEPT_ROWS // 10, lambda links: len(links) + 1), _page_key, Lock())
def _in_order(hub: _Hub, workspace: Workspace, target: bytes, kind: Kind | None, start: int) -> inverse.Chosen:
    sections = hub.sections.filter(role=kind.role, type=kind.type) if kind else hub.sections
    return inverse.choose_links(workspace, hub.links, sections, start, _IN_ORDER_AT_ONCE)
