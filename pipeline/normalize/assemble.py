"""The last steps: fill in the drafts, store the entities that differ from what is published, and index them."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice, starmap

import polars as pl
from polars import Binary, Int64, String, col
from xxhash import xxh3_64_intdigest

from pipeline.entity import Relationship
from pipeline.matching.disambiguation import disambiguation
from pipeline.normalize.drafts import COMPARISONS, DRAFTS, INDEXED, indexed
from pipeline.normalize.items import note_items, store_items
from pipeline.normalize.likely import LIKELY_CHANGES, store_likely
from pipeline.normalize.linking import LINK_CHANGES, RESOLVED_LINKS
from pipeline.normalize.node import to_json
from pipeline.normalize.totals import HAS_TOTALS, TOTAL_CHANGES, contributions, summed_up
from pipeline.tasks.steps import Steps, copy_rows
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.entities import CONTENT, entities_of, whole_json
from pipeline.workspace.ids import short_ids
from pipeline.workspace.members import find_anchors
from pipeline.workspace.rows import Rows, tuples
from pipeline.workspace.table import Table, added_up
from pipeline.workspace.tables import ANCHORS, DIVERGED, ENTITIES, IDENTIFIERS, LIKELY, LINKS, TOTALS

IDENTIFIER_CHANGES = Table("identifier-changes", IDENTIFIERS.schema, scratch=True, work=400)
ENTRY_CHANGES = LINK_CHANGES, IDENTIFIER_CHANGES, TOTAL_CHANGES

COMPARED = "type", "name", "status", *CONTENT, "redirect", "digest"
"""The columns that are carried for both an entity's new row and, with the suffix `_old`, the row that it replaces."""

_BEFORE_TOTALS = [name for name in COMPARED if name not in ("totals", "digest")]
_DIGEST_MASK = 2**24 - 1
_FOR_MARC_ALONE = {
    "body": r',"records":\{("([^"\\]|\\.)*":\d+,?)*\}',
    "relationships": r',"(kind|via)":"[^"]*"|,"is_corrected":true',
}
"""The parts of the stored JSON that only the merged MARC record shows. A change in them is not counted as an update."""
_REPLACED = Table(
    "replaced", {"bbid": String} | {name: ENTITIES.schema[name] for name in COMPARED}, scratch=True, work=1000
)
"""The published rows of the drafted entities, so that they are looked up only once."""


def differs() -> pl.Expr:
    """Whether a row differs from the one that it replaces."""
    return pl.any_horizontal(col(name).ne_missing(col(f"{name}_old")) for name in (*CONTENT, "redirect"))


def write_entities(steps: Steps) -> Counter[str]:
    """Store the drafts as entities. Counts "created", "updated", "deleted", each type's change and the "checksum"'s."""
    drafted = DRAFTS, RESOLVED_LINKS
    steps.run("Noting entries", _note_entries, reads=[*drafted, ENTITIES, ANCHORS], weight=steps.weight(*drafted))
    return steps.run("Writing entities", _write, *drafted, _REPLACED, TOTAL_CHANGES, reads=[ENTITIES, TOTALS])


def index_entities(steps: Steps) -> None:
    """Store the links, identifiers, likely pairs, pending updates and items that the earlier steps have noted."""
    changes = LINK_CHANGES, IDENTIFIER_CHANGES, COMPARISONS, LIKELY_CHANGES
    steps.run("Indexing", _store_entries, *changes, reads=[DIVERGED, LIKELY])
    store_items(steps)


def store_entities(bucket: Bucket, rows: pl.DataFrame) -> Counter[str]:
    """Write rows that have both sides of the COMPARED columns, and count as `write_entities` does."""
    are_all_new = rows["body_old"].is_null().all()
    rows = rows.with_columns(
        type=pl.coalesce("type", "type_old"),
        name=pl.coalesce("name", "name_old"),
        previous=None if are_all_new else pl.Series(whole_json(_old(rows)), dtype=Binary),
        live=col("body").is_not_null(),
        generation=bucket.generation,
    )
    bucket.write(ENTITIES, rows)
    note_items(bucket, rows)
    return _outcome(rows.filter("live"), rows.drop_nulls("previous"))


def stored_entries(rows: pl.DataFrame) -> list[pl.DataFrame]:
    """The index entries of rows of ENTITIES, as `_entries` gives them for drafts."""
    entities = Rows({"bbid": String, "status": String, **INDEXED})
    links = Rows(dict.fromkeys(("bbid", "role", "number", "target", "type"), String))
    for entity in entities_of(rows):
        entities.values += entity.bbid, entity.status, *indexed(entity.facts)
        for link in entity.relationships:
            links.values += entity.bbid, link.type, link.number, link.target, link.target_type
    id_, target = short_ids(col("bbid")).alias("id"), short_ids(col("target"))
    return _entries(entities.frame().with_columns(id_), links.frame().with_columns(id_, target=target))


def _entries(entities: pl.DataFrame, links: pl.DataFrame) -> list[pl.DataFrame]:
    """The rows that entities with these links give to each of ENTRY_CHANGES."""
    entities = entities.select("id", "status", *INDEXED)
    inverse = links.select("target", "id", "role", "number").join(entities.select("id", "type", "status"), on="id")
    identifiers = entities.select("id", hash="identifiers").explode("hash").drop_nulls()
    entries = zip(ENTRY_CHANGES, (inverse, identifiers, contributions(entities, links)), strict=True)
    return [table.shaped(rows.with_columns(count=1)) for table, rows in entries]


def _note_entries(bucket: Bucket) -> None:
    """Exchange the index entries of the drafted entities. The totals follow from those, so this goes first."""
    drafts, links = _drafts_and_links(bucket, ["bbid", "status", "anchor", "round", *INDEXED])
    _store_anchors(bucket, drafts)
    published = bucket.find(ENTITIES, drafts["bbid"], COMPARED)
    bucket.write(_REPLACED, published)
    for table, old, new in zip(ENTRY_CHANGES, stored_entries(published), _entries(drafts, links), strict=True):
        bucket.write(table, added_up(pl.concat([old.with_columns(-col("count")), new])) if old.height else new)


def _drafts_and_links(bucket: Bucket, columns: Sequence[str] = ()) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The drafts in this range, numbered as `draft`, and their resolved links in the same order."""
    drafts = bucket.read(DRAFTS, columns).with_row_index("draft")
    owners = drafts.select("id", "round", "draft", is_title=col("type").is_in(["Edition", "Series"]))
    return drafts, _once_each(bucket.read(RESOLVED_LINKS).join(owners, on=["id", "round"]))


def _once_each(links: pl.DataFrame) -> pl.DataFrame:
    """In their records' order, one link for each role and target. That of a title has the `via` of them all."""
    alike = ["draft", "role", "target"]
    routes = links.filter("is_title", col("via").is_not_null()).select(*alike, "via").unique().sort("via")
    routes = routes.group_by(alike).agg("via").with_columns(col("via").list.join(" "))
    links = links.drop("via").sort("draft", "place").unique(alike, keep="first", maintain_order=True)
    return links.join(routes, on=alike, how="left", maintain_order="left")


def _with_links(drafts: pl.DataFrame, links: pl.DataFrame) -> pl.DataFrame:
    """Add `disambiguation` and `relationships` to drafts, given their resolved links in the same order."""
    counts = drafts.join(links.group_by("draft").len(), on="draft", how="left", maintain_order="left")
    columns = "role", "bbid", "name", "type", "heading", "number", "kind", "is_corrected", col("via").fill_null("")
    relationships = starmap(Relationship, tuples(links.select(columns)))
    added = Rows({"disambiguation": String, "relationships": Binary})
    for type_, words, comment, count in tuples(counts.select("type", "own_words", "comment", col("len").fill_null(0))):
        own = list(islice(relationships, count))
        added.values += comment or disambiguation(type_, words, own) or None, to_json(own) if own else None
    return drafts.hstack(added.frame().cast(String))


def _write(bucket: Bucket) -> Counter[str]:
    """Give each draft its links and totals, and new totals to the entities without a draft. Store what differs."""
    drafts, changes = _with_links(*_drafts_and_links(bucket)), bucket.read(TOTAL_CHANGES)
    bucket.write(TOTALS, changes)
    stored = bucket.find(ENTITIES, changes.join(drafts, on="id", how="anti")["id"], COMPARED).filter(HAS_TOTALS)
    drafts, recounted = drafts.with_columns(col("body").cast(String)), stored.with_columns(id=short_ids(col("bbid")))
    rows = pl.concat(each.select("id", "bbid", *_BEFORE_TOTALS) for each in (drafts, recounted))
    rows = _beside(rows, pl.concat([bucket.read(_REPLACED), _REPLACED.shaped(stored)]))

    earlier = bucket.find(TOTALS, rows.filter(HAS_TOTALS)["id"])
    totals = summed_up(added_up(pl.concat([earlier, changes])) if earlier.height else changes)
    rows = rows.join(totals, on="id", how="left")
    rows = rows.with_columns(totals=pl.when(HAS_TOTALS).then("totals")).filter(differs())
    digests = [whole and xxh3_64_intdigest(whole) & _DIGEST_MASK for whole in whole_json(rows)]
    return store_entities(bucket, rows.with_columns(digest=pl.Series(digests, dtype=Int64)))


def _beside(rows: pl.DataFrame, published: pl.DataFrame) -> pl.DataFrame:
    return rows.join(published.select("bbid", col(*COMPARED).name.suffix("_old")), on="bbid", how="left")


def _old(rows: pl.DataFrame) -> pl.DataFrame:
    return rows.select(col(f"{name}_old").alias(name) for name in CONTENT)


def _store_anchors(bucket: Bucket, drafts: pl.DataFrame) -> None:
    """Store the node that leads to each drafted entity's others, where that has changed."""
    anchors = drafts.select("id", anchor=pl.coalesce("anchor", "id"))
    bucket.write(ANCHORS, anchors.join(find_anchors(bucket, drafts["id"]), on=["id", "anchor"], how="anti"))


def _store_entries(bucket: Bucket) -> None:
    copy_rows(LINK_CHANGES, LINKS, bucket)
    copy_rows(IDENTIFIER_CHANGES, IDENTIFIERS, bucket)
    store_likely(bucket)
    compared = bucket.read(COMPARISONS)
    stored = bucket.find(DIVERGED, compared["id"])
    bucket.write(DIVERGED, compared.filter("live").join(stored, on=DIVERGED.identity, how="anti"))
    bucket.write(DIVERGED, compared.filter(~col("live")).join(stored, on=DIVERGED.identity, how="semi"))


def _outcome(new: pl.DataFrame, old: pl.DataFrame) -> Counter[str]:
    """Count the changes, given the written rows that are live and those that replace a live one."""
    created = new["previous"].null_count()
    shown = (col(f"^{name}(_old)?$").str.replace_all(rest, "") for name, rest in _FOR_MARC_ALONE.items())
    updated = old.filter("live").with_columns(shown).filter(differs()).height
    counts = Counter(created=created, updated=updated, deleted=old.height - new.height + created)
    counts.update(dict(new["type"].value_counts().iter_rows()))
    counts.subtract(dict(old["type_old"].value_counts().iter_rows()))
    counts["checksum"] = int(new["digest"].sum()) - int(old["digest_old"].sum())
    return counts
