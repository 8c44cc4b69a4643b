"""The entities that link to an entity."""

import polars as pl
from msgspec import Struct
from polars import col

from mappings.model import EntityType
from pipeline.entity import EDITION_GROUP, Entity, Status
from pipeline.lookup.entities import entities_by_id, member_ids
from pipeline.workspace.tables import ENTITIES, LINKS
from pipeline.workspace.workspace import Workspace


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
    links = workspace.find(LINKS, member_ids(workspace, entity.bbid)).filter(col("bbid") != entity.bbid)
    if entity.facts.type == "EditionGroup":
        links = links.filter(col("role") == EDITION_GROUP, col("number") == entity.facts.languages[0])
        links = links.with_columns(number=pl.lit(""))
    else:
        links = links.filter(col("role") != EDITION_GROUP)
    links = links.sort("number", descending=True).unique(["bbid", "role"], keep="first")
    links = links.join(workspace.find(ENTITIES, links["bbid"], ["type", "name", "status"]), on="bbid")
    place = col("number").str.extract_all("[0-9]{1,18}").cast(pl.List(pl.Int64))
    order = "status", "role", "type", col("number") == "", place, "number", col("name").str.to_lowercase(), "bbid"
    page = links.sort(order).slice(offset, limit)
    sources = entities_by_id(workspace, page["bbid"])
    relationships = [
        Inverse(
            role, bbid, (source := sources[bbid]).facts.type, source.name, source.disambiguation, source.status, number
        )
        for role, bbid, number in page.select("role", "bbid", "number").iter_rows()
    ]
    return InversePage(links.height, offset, relationships)
