"""The entities that link to an entity."""

import re
from collections.abc import Iterator, Sequence
from string import ascii_letters, punctuation
from typing import NamedTuple

import polars as pl
from msgspec import Struct
from polars import col

from mappings.model import EntityType
from pipeline.entity import Entity, Status
from pipeline.lookup.entities import entities_by_id
from pipeline.workspace.ids import short_id, short_ids
from pipeline.workspace.manifest import Part
from pipeline.workspace.spans import Span, position
from pipeline.workspace.store import Store
from pipeline.workspace.table import added_up
from pipeline.workspace.tables import ENTITIES, LINKS
from pipeline.workspace.workspace import Workspace

MOST_BY_NAME = 1000
"""More links of one kind are ordered by id, since each name is a lookup."""

_SECTION = ["status", "role", "type", "unnumbered"]
_MOST_DIGITS = 18
_PLACE = f"[0-9]{{1,{_MOST_DIGITS}}}"
_CAPTION = f". {ascii_letters}{punctuation}"

Chosen = list[tuple[str, bytes, str]]
"""The role, short id and number of each link on a page."""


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
    sections = sections_of(links)
    linking = with_entities(workspace, choose_links(workspace, links, sections, offset, limit))
    return inverse_page(int(sections["len"].sum()), offset, linking)


def inverse_page(total: int, offset: int, linking: Sequence[Linking]) -> InversePage:
    relationships = [
        Inverse(role, one.bbid, one.facts.type, one.name, one.disambiguation, one.status, number)
        for role, one, number in linking
    ]
    return InversePage(total, offset, relationships)


def parts_with(workspace: Workspace, entity: Entity) -> tuple[Part, ...]:
    """The files that may have links to an entity."""
    return tuple(filter(_span_of(short_id(entity.bbid)).touches, workspace.parts(LINKS)))


def rows_as_written(store: Store, parts: Sequence[Part], target: bytes) -> pl.DataFrame:
    """Adding up a hub's rows is slow, and only the page needs that. An entity links once in a role, so sums will do."""
    pieces = LINKS.pieces(store, parts, _span_of(target), list(LINKS.schema))
    return pl.concat([LINKS.frame(), *pieces]).filter(target=target).drop("target")


def sections_of(links: pl.DataFrame) -> pl.DataFrame:
    """The number of links of each status, role and type, numbered or not, in the order in which they are listed."""
    sections = _counted(links.with_columns(unnumbered=col("number") == ""), _SECTION)
    return sections.filter(col("role") != "").sort(_SECTION)


def choose_links(workspace: Workspace, links: pl.DataFrame, sections: pl.DataFrame, offset: int, limit: int) -> Chosen:
    end = min(offset + limit, int(sections["len"].sum()))
    if offset >= end:
        return []
    return _page(workspace, links, _reaching(sections, offset, end), offset, end).select("role", "id", "number").rows()


def with_entities(workspace: Workspace, chosen: Chosen) -> list[Linking]:
    found = entities_by_id(workspace, [id_ for _, id_, _ in chosen]) if chosen else {}
    sources = {short_id(bbid): one for bbid, one in found.items()}
    return [Linking(role, sources[id_], number) for role, id_, number in chosen]


def order_of(link: Linking) -> tuple[object, ...]:
    """Where `choose_links` would put one of a few links."""
    role, one, number = link
    places = list(map(int, re.findall(_PLACE, number)))
    return one.status, role, one.facts.type, not number, places, number, one.name.lower(), short_id(one.bbid)


def foremost(links: pl.DataFrame, sections: pl.DataFrame, depth: int) -> pl.DataFrame:
    """Of each section, just the rows that a page within `depth` of its start can need."""
    kept = [links.clear()]
    for status, role, type_, unnumbered, _ in sections.iter_rows():
        own = links.filter((col("number") == "") == unnumbered, status=status, role=role, type=type_)
        kept.append(_lowest(own, own["id"] if unnumbered else _first_places(own["number"]), depth))
    return pl.concat(kept)


def _span_of(target: bytes) -> Span:
    after = int(position(target), 16) + 1
    return Span(position(target), f"{after:08x}") if after < Span().numbers[1] else Span(position(target))


def _page(workspace: Workspace, links: pl.DataFrame, sections: pl.DataFrame, offset: int, end: int) -> pl.DataFrame:
    """Sorts only the links that may reach into the page."""
    pieces: list[pl.DataFrame] = []
    for status, role, type_, unnumbered, _, start in sections.iter_rows():
        own = links.filter((col("number") == "") == unnumbered, status=status, role=role, type=type_)
        pieces += _candidates(own, start, offset, end, numbered=not unnumbered)
    chosen = added_up(pl.concat(pieces))
    names = workspace.find(ENTITIES, chosen.filter(col("len") <= MOST_BY_NAME)["id"], ["name"])
    chosen = chosen.join(names.select("name", id=short_ids(col("bbid"))), on="id", how="left")
    name = pl.when(col("len") <= MOST_BY_NAME).then(col("name").str.to_lowercase())
    chosen = chosen.sort("start", name, "id")
    return chosen.slice(offset - chosen["start"][0], end - offset)


def _candidates(section: pl.DataFrame, start: int, offset: int, end: int, *, numbered: bool) -> Iterator[pl.DataFrame]:
    """The links of a section that begins at `start`, each with the `len` and `start` of those that share its number."""
    if numbered:
        section = _lowest(section, _first_places(section["number"]), end - start)
    place = col("number").str.extract_all(_PLACE).cast(pl.List(pl.Int64))
    kinds = _reaching(_counted(section, ["number"]).sort(place, "number"), offset, end, start)
    yield section.join(kinds.filter(col("len") <= MOST_BY_NAME), on="number")
    for kind in kinds.filter(col("len") > MOST_BY_NAME).iter_slices(1):
        own = section.filter(number=kind["number"][0])
        yield _lowest(own, own["id"], end - kind["start"][0]).join(kind, on="number")


def _counted(links: pl.DataFrame, by: list[str]) -> pl.DataFrame:
    return links.group_by(by).agg(len=pl.sum("count")).filter(col("len") > 0)


def _reaching(runs: pl.DataFrame, offset: int, end: int, start: int = 0) -> pl.DataFrame:
    """Of runs of links that follow each other from `start`, those that reach into the page, with their own `start`."""
    runs = runs.with_columns(start=start + col("len").cum_sum() - col("len"))
    return runs.filter(col("start") < end, col("start") + col("len") > offset)


def _lowest(links: pl.DataFrame, keys: pl.Series, count: int) -> pl.DataFrame:
    """All rows up to a key that leaves so many links, or more. Rows that cancel out make it reach further."""
    rows = count
    while rows < links.height:
        lowest = links.filter(pl.lit(keys) <= pl.lit(keys).bottom_k(rows).max())
        if lowest["count"].sum() >= count:
            return lowest
        rows = 8 * lowest.height
    return links


def _first_places(numbers: pl.Series) -> pl.Series:
    """The first figure in each. Most have only one, after a caption, and are spared the slow pattern.

    >>> _first_places(pl.Series(["12", "Bd. 7", "v. 2, no. 5", "-3", "Ü 4", "A"])).to_list()
    [12, 7, 2, 3, 4, -1]
    """
    bare = numbers.str.strip_chars(_CAPTION)
    places = bare.cast(pl.Int64, strict=False)
    rest = (places.is_null() | (bare.str.len_bytes() > _MOST_DIGITS)).arg_true()
    return places.scatter(rest, numbers.gather(rest).str.extract(_PLACE, 0).cast(pl.Int64).fill_null(-1))
