"""The entities that link to an entity."""

import polars as pl
from msgspec import Struct
from polars import col

from mappings.model import EntityType
from pipeline.entity import Entity, Status
from pipeline.lookup.entities import entities_by_id
from pipeline.workspace.ids import short_id, short_ids
from pipeline.workspace.tables import ENTITIES, LINKS
from pipeline.workspace.workspace import Workspace

MOST_BY_NAME = 1000
"""More links of one kind are ordered by id, since each name is a lookup."""

_KIND = ["status", "role", "type", "number"]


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
    links = workspace.find(LINKS, [short_id(entity.bbid)]).filter(col("role") != "")
    page = _page(workspace, links, offset, min(limit, links.height))
    sources = {short_id(bbid): source for bbid, source in entities_by_id(workspace, page["id"]).items()}
    relationships = [
        Inverse(role, (one := sources[id_]).bbid, one.facts.type, one.name, one.disambiguation, one.status, number)
        for role, id_, number in page.select("role", "id", "number").iter_rows()
    ]
    return InversePage(links.height, offset, relationships)


def _page(workspace: Workspace, links: pl.DataFrame, offset: int, limit: int) -> pl.DataFrame:
    """Sorts only the kinds of link that reach into the page."""
    place = col("number").str.extract_all("[0-9]{1,18}").cast(pl.List(pl.Int64))
    kinds = links.group_by(_KIND).len().sort("status", "role", "type", col("number") == "", place, "number")
    kinds = kinds.with_columns(start=col("len").cum_sum() - col("len"))
    kinds = kinds.filter(col("start") < offset + limit, col("start") + col("len") > offset)
    if kinds.is_empty():
        return links.clear()
    reach = offset + limit - kinds["start"][0]
    chosen = links.join(kinds, on=_KIND).bottom_k(reach + MOST_BY_NAME, by=["start", "id"])
    names = workspace.find(ENTITIES, chosen.filter(col("len") <= MOST_BY_NAME)["id"], ["name"])
    chosen = chosen.join(names.select("name", id=short_ids(col("bbid"))), on="id", how="left")
    name = pl.when(col("len") <= MOST_BY_NAME).then(col("name").str.to_lowercase())
    return chosen.sort("start", name, "id").slice(offset - kinds["start"][0], limit)
