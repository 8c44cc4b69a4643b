"""The rows of the exported tables. docs/tables.md describes them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import polars as pl
import pyarrow as pa
from polars import col

from mappings.keys import public_key
from mappings.model import EntityType
from pipeline.entity import Entity
from pipeline.export.schema import SCHEMAS, TABLE_OF, arrow_schema
from pipeline.lookup.entities import work_of
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.ids import short_ids
from pipeline.workspace.members import find_anchors, find_memberships
from pipeline.workspace.parsed import read_parsed
from pipeline.workspace.spans import Span
from pipeline.workspace.tables import ENTITIES, HEADS, IS_LIVE, MEMBERS
from pipeline.workspace.workspace import Workspace


def entity_rows(entities: Sequence[Entity]) -> Iterator[tuple[str, pa.Table]]:
    """The rows that entities give to their own tables, and to those of relationships, identifiers and holdings."""
    by_type: dict[EntityType, list[Entity]] = defaultdict(list)
    for entity in entities:
        by_type[entity.facts.type].append(entity)
    for type_, own in by_type.items():
        rows = pa.Table.from_struct_array(pa.array(list(map(Entity.public, own)), pa.struct(arrow_schema(type_))))
        if type_ == "Edition":
            works = [link.target if link else None for link in map(work_of, own)]
            rows = rows.append_column("work_bbid", pa.array(works, pa.string()))
        yield TABLE_OF[type_], rows
        if "holdings" in rows.column_names:
            holdings = _items(pl.DataFrame(rows.select(["bbid", "holdings"])), "holdings").unnest("holdings")
            yield "holdings", typed("holdings", holdings.with_columns(col(pl.String).replace("", None)))
        links = _items(pl.DataFrame(rows.select(["bbid", "relationships"])), "relationships").unnest("relationships")
        place = pl.int_range(pl.len())
        first = pl.when(col("bbid").is_first_distinct()).then(place).forward_fill()
        yield "relationships", typed("relationships", links.with_columns(position=place - first + 1))
    numbers = [
        (entity.bbid, entity.facts.type, scheme, value)
        for entity in entities
        for scheme, values in entity.facts.identifiers.items()
        for value in values
    ]
    if numbers:
        yield "identifiers", pa.table(list(zip(*numbers, strict=True)), schema=SCHEMAS["identifiers"])


def nodes_of(workspace: Workspace, entities: Sequence[Entity]) -> pl.DataFrame:
    """The `id` of each node that may have a record, with its entity's `bbid`.

    `sources` cannot tell them: those of an accepted entity are as they were when it was accepted.
    """
    bbids = [e.bbid for e in entities if (e.sources or e.status == "accepted") and e.facts.type != "EditionGroup"]
    rows, index = pl.DataFrame({"bbid": bbids}, {"bbid": pl.String}), workspace.normalized()
    rows = rows.with_columns(id=short_ids(col("bbid")))
    anchors = rows.join(find_anchors(index, rows["id"]), on="id").select("bbid", id="anchor")
    peers = anchors.join(index.find(MEMBERS, anchors["id"], ["peers"]), on="id").select("bbid", id="peers")
    return pl.concat([anchors, _items(peers, "id")])


def record_rows(workspace: Workspace, nodes: pl.DataFrame) -> pa.Table:
    heads = workspace.normalized().find(HEADS, nodes["id"], ["source", "modified", "gone", "absent", "file", "row"])
    rows = read_parsed(workspace.store, heads.filter(IS_LIVE), ["key"]).join(nodes, on="id").sort("bbid", "key")
    keys = pl.Series(list(map(public_key, rows["key"].to_list())), dtype=pl.String)
    return typed("records", rows.with_columns(key=keys, modified=col("modified").str.to_date("%F", strict=False)))


def with_new_records(workspace: Workspace, run: int, span: Span) -> pl.DataFrame:
    """The `bbid` for each record that a later run has brought or deleted. Its entity need not have changed."""
    index = replace(workspace.normalized(), span=span)
    return find_memberships(index, index.read(HEADS, ["run"]).filter(col("run") > run)["id"]).select("bbid").unique()


def redirects_in(workspace: Workspace, bucket: Bucket) -> pl.DataFrame:
    """Each `bbid` that was merged away, the `target` at the end of its redirects, and their last `generation`."""
    columns = ["redirect", "generation"]
    rows = bucket.read(ENTITIES, columns).drop_nulls("redirect").rename({"redirect": "target"})
    ended = [rows.clear()]
    while rows.height:
        rows = rows.join(workspace.find(ENTITIES, rows["target"], columns), left_on="target", right_on="bbid")
        ended.append(rows.filter(col("redirect").is_null()).select(ended[0].columns))
        latest = pl.max_horizontal("generation", "generation_right")
        rows = rows.drop_nulls("redirect").select("bbid", target="redirect", generation=latest)
    return pl.concat(ended)


def typed(table: str, rows: pl.DataFrame) -> pa.Table:
    return rows.select(SCHEMAS[table].names).to_arrow().cast(SCHEMAS[table])


def _items(rows: pl.DataFrame, column: str) -> pl.DataFrame:
    """A row for each item of a list."""
    return rows.explode(column).drop_nulls(column)
