"""The entities that link to an entity, and their order."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import polars as pl
from msgspec import Struct
from polars import col

from mappings.model import EntityType
from pipeline.entity import Entity, Status
from pipeline.lookup.entities import entities_by_id
from pipeline.workspace.ids import short_id
from pipeline.workspace.manifest import Part
from pipeline.workspace.spans import Span, position
from pipeline.workspace.store import Store
from pipeline.workspace.table import added_up
from pipeline.workspace.tables import ENTITIES, LINKS, TOTALS
from pipeline.workspace.workspace import Workspace

MOST_BY_NAME = 1000
"""More links of one kind are ordered by id, since each name is a lookup."""

_FIGURE = "[0-9]{1,18}"

Chosen = list[tuple[str, bytes, str]]
"""The role, short id and number of each link on a page."""


class Tie(NamedTuple):
    """Links that only their entities' names or ids put in order."""

    status: Status
    role: str
    type: EntityType
    number: str
    ids: list[bytes]

    def order(self) -> tuple[object, ...]:
        figures = list(map(int, re.findall(_FIGURE, self.number)))
        return self.status, self.role, self.type, not self.number, figures, self.number


class Linking(NamedTuple):
    role: str
    entity: Entity
    number: str


class Inverse(Struct, frozen=True):
    type: str
    """What the entity in question is to this one."""
    source: str
    source_type: EntityType
    name: str
    disambiguation: str
    status: Status
    number: str


class InversePage(Struct, frozen=True):
    total: int
    offset: int
    relationships: list[Inverse]


def inverse_relationships(workspace: Workspace, entity: Entity, offset: int = 0, limit: int = 20) -> InversePage:
    """Accepted entities come first; then the order is by role, type, place in the series, and name."""
    links = rows_as_written(workspace.store, parts_with(workspace, entity), short_id(entity.bbid))
    chosen = choose_links(workspace, ties_of(links, offset + limit), offset, limit)
    return inverse_page(int(links["count"].sum()), offset, with_entities(workspace, chosen))


def inverse_page(total: int, offset: int, linking: Sequence[Linking]) -> InversePage:
    relationships = [
        Inverse(role, one.bbid, one.facts.type, one.name, one.disambiguation, one.status, number)
        for role, one, number in linking
    ]
    return InversePage(total, offset, relationships)


def editions_by_language(workspace: Workspace, work: Entity) -> Counter[str]:
    """A work's editions in each language. One in two languages counts in both, and one in none under the empty code."""
    counts: Counter[str] = Counter()
    for languages, count in workspace.find(TOTALS, [short_id(work.bbid)]).select("languages", "count").iter_rows():
        counts.update(dict.fromkeys(languages.split() or [""], count))
    return +counts


def parts_with(workspace: Workspace, entity: Entity) -> tuple[Part, ...]:
    """The files that may have links to an entity."""
    return tuple(filter(_span_of(short_id(entity.bbid)).touches, workspace.parts(LINKS)))


def rows_as_written(store: Store, parts: Sequence[Part], target: bytes) -> pl.DataFrame:
    """Adding up a hub's rows is slow, and only the page needs that. An entity links once in a role, so sums will do."""
    pieces = LINKS.pieces(store, parts, _span_of(target), list(LINKS.schema))
    return pl.concat([LINKS.frame(), *pieces]).filter(col("role") != "", target=target).drop("target")


def ties_of(links: pl.DataFrame, depth: int) -> list[Tie]:
    """The links in order. Of each role and type, those after the first `depth` may be missing."""
    depth = max(depth, MOST_BY_NAME + 1)  # A tie that is cut short must still show that it goes by id.
    if links.height > depth:
        links = pl.concat(_foremost(links, depth))
    ties = added_up(links).group_by("status", "role", "type", "number").agg(col("id").sort())
    return sorted(map(Tie._make, ties.iter_rows()), key=Tie.order)


def choose_links(workspace: Workspace, ties: Iterable[Tie], offset: int, limit: int) -> Chosen:
    """One page. Names are looked up only for the ties that reach into it."""
    reaching, passed, start = list[Tie](), 0, 0
    for tie in ties:
        if start + len(tie.ids) <= offset:
            passed += len(tie.ids)
        elif start < offset + limit:
            reaching.append(tie)
        start += len(tie.ids)
    names = _names(workspace, [id_ for tie in reaching if 1 < len(tie.ids) <= MOST_BY_NAME for id_ in tie.ids])
    links = [(tie.role, id_, tie.number) for tie in reaching for id_ in _by_name(tie.ids, names)]
    return links[offset - passed :][:limit]


def with_entities(workspace: Workspace, chosen: Chosen) -> list[Linking]:
    found = entities_by_id(workspace, [id_ for _, id_, _ in chosen]) if chosen else {}
    sources = {short_id(bbid): one for bbid, one in found.items()}
    return [Linking(role, sources[id_], number) for role, id_, number in chosen]


def _span_of(target: bytes) -> Span:
    after = int(position(target), 16) + 1
    return Span(position(target), f"{after:08x}") if after < Span().numbers[1] else Span(position(target))


def _names(workspace: Workspace, ids: list[bytes]) -> dict[bytes, str]:
    rows = workspace.find(ENTITIES, ids, ["name"]).select("bbid", "name").iter_rows() if ids else ()
    return {short_id(bbid): (name or "").lower() for bbid, name in rows}


def _by_name(ids: list[bytes], names: dict[bytes, str]) -> list[bytes]:
    return sorted(ids, key=names.__getitem__) if 1 < len(ids) <= MOST_BY_NAME else ids


def _foremost(links: pl.DataFrame, depth: int) -> Iterator[pl.DataFrame]:
    """A hub's rows without the many that are too far back to matter, so that few are left to sort."""
    first_figure = col("number").str.extract(_FIGURE, 0).cast(pl.Int64).fill_null(-1)
    for _, section in links.group_by("status", "role", "type", unnumbered=col("number") == ""):
        near = _lowest(section, first_figure, depth)
        crowded = near.group_by("number").len().filter(col("len") > depth)["number"].to_list()
        yield near.filter(~col("number").is_in(crowded))
        yield from (_lowest(near.filter(number=number), col("id"), depth) for number in crowded)


def _lowest(links: pl.DataFrame, key: pl.Expr, count: int) -> pl.DataFrame:
    """All rows up to a key that leaves so many links, or more. Rows that cancel out make it reach further."""
    rows, keys = count, pl.lit(links.select(key).to_series())
    while rows < links.height:
        lowest = links.filter(keys <= keys.bottom_k(rows).max())
        if lowest["count"].sum() >= count:
            return lowest
        rows = 8 * lowest.height
    return links
