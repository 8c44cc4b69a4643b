"""The last steps: finish the entities, store those that differ from what is published, and index them."""

from collections import Counter

import polars as pl
from polars import Binary, Int64, col
from xxhash import xxh3_64_intdigest

from pipeline.entity import decode_entity
from pipeline.normalize.drafts import COMPARISONS, DRAFTS, identifier_hashes
from pipeline.normalize.entity_json import with_bodies
from pipeline.normalize.likely import LIKELY_CHANGES, store_likely
from pipeline.normalize.linking import LINK_CHANGES, RESOLVED_LINKS
from pipeline.normalize.totals import HAS_TOTALS, TOTAL_CHANGES, given_by, given_by_drafts, with_totals, without_totals
from pipeline.tasks.steps import Steps, copy_rows
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.ids import short_id, short_ids
from pipeline.workspace.members import find_anchors
from pipeline.workspace.table import Table, added_up
from pipeline.workspace.tables import ANCHORS, DIVERGED, ENTITIES, IDENTIFIERS, LIKELY, LINKS, TOTALS

IDENTIFIER_CHANGES = Table("identifier-changes", IDENTIFIERS.schema, scratch=True, work=400)
ENTRY_CHANGES = LINK_CHANGES, IDENTIFIER_CHANGES, TOTAL_CHANGES

DIFFERS = col("body").ne_missing(col("body_old")) | col("redirect").ne_missing(col("redirect_old"))

_DIGEST_MASK = 2**24 - 1
_OLD = "type", "name", "body", "digest", "redirect"
_FINISHED = Table(
    "finished",
    {"id": Binary, **{name: ENTITIES.schema[name] for name in ("bbid", "type", "name", "status", "body", "redirect")}}
    | {f"{name}_old": ENTITIES.schema[name] for name in _OLD},
    scratch=True,
    work=1000,
)
"""Entities that lack only their totals, each beside the row that it replaces."""


def write_entities(steps: Steps) -> Counter[str]:
    """Counts those "created", "updated" and "deleted", and the change in each type and in the "checksum"."""
    steps.run("Finishing entities", _assemble, DRAFTS, RESOLVED_LINKS, reads=[ENTITIES, ANCHORS])
    return steps.run("Writing entities", _write, _FINISHED, TOTAL_CHANGES, reads=[ENTITIES, TOTALS])


def index_entities(steps: Steps) -> None:
    changes = LINK_CHANGES, IDENTIFIER_CHANGES, COMPARISONS, LIKELY_CHANGES
    steps.run("Indexing", _store_entries, *changes, reads=[DIVERGED, LIKELY])


def entries(bodies: pl.Series, count: int) -> tuple[pl.DataFrame, pl.DataFrame, pl.DataFrame]:
    """The rows of LINKS, of IDENTIFIERS and of TOTALS for stored entities."""
    links, identifiers, totals = [], [], []
    for entity in map(decode_entity, bodies.drop_nulls()):
        id_, own = short_id(entity.bbid), (entity.facts.type, entity.status, count)
        links += [(short_id(link.target), id_, link.type, link.number, *own) for link in entity.relationships]
        identifiers += [(hash_, id_, count) for hash_ in identifier_hashes(entity.facts)]
        totals += given_by(entity, count)
    return LINKS.frame(links), IDENTIFIERS.frame(identifiers), TOTALS.frame(totals)


def _assemble(bucket: Bucket) -> None:
    drafts = bucket.read(DRAFTS)
    _store_anchors(bucket, drafts)
    # In its record's order, one for each role and target.
    links = bucket.read(RESOLVED_LINKS).join(drafts.select("id", "round"), on=["id", "round"], how="semi")
    links = links.sort("place").unique(["id", "role", "target"], keep="first", maintain_order=True)

    rows = with_bodies(drafts, links).join(_as_old(bucket.find(ENTITIES, drafts["bbid"], _OLD)), on="bbid", how="left")
    changed = col("body").ne_missing(without_totals(col("body_old")))
    _note_entries(bucket, rows.filter(changed), links)
    bucket.write(_FINISHED, rows.filter(DIFFERS | HAS_TOTALS))


def _as_old(entities: pl.DataFrame) -> pl.DataFrame:
    return entities.select("bbid", col(*_OLD).name.suffix("_old"))


def _write(bucket: Bucket) -> Counter[str]:
    finished, changes = bucket.read(_FINISHED), bucket.read(TOTAL_CHANGES)
    bucket.write(TOTALS, changes)
    # Nothing else about these has changed, so their stored bodies serve.
    stored = bucket.find(ENTITIES, changes.join(finished, on="id", how="anti")["id"], ["status", *_OLD])
    stored = stored.filter(HAS_TOTALS).join(_as_old(stored), on="bbid")
    stored = stored.with_columns(id=short_ids(col("bbid")), body=without_totals(col("body")))
    rows = pl.concat([finished, _FINISHED.shaped(stored)])
    rows = with_totals(rows, bucket.find(TOTALS, rows.filter(HAS_TOTALS)["id"]), changes).filter(DIFFERS)
    digests = [body and xxh3_64_intdigest(body) & _DIGEST_MASK for body in rows["body"].cast(Binary).to_list()]
    rows = rows.with_columns(digest=pl.Series(digests, dtype=Int64))
    return store_entities(bucket, rows)


def store_entities(bucket: Bucket, rows: pl.DataFrame) -> Counter[str]:
    """Each row has the columns of the one that it replaces too, with the suffix `_old`."""
    rows = rows.with_columns(
        type=pl.coalesce("type", "type_old"),
        name=pl.coalesce("name", "name_old"),
        previous="body_old",
        live=col("body").is_not_null(),
        generation=bucket.generation,
    )
    bucket.write(ENTITIES, rows)
    return _outcome(rows.filter("live"), rows.drop_nulls("previous"))


def _store_anchors(bucket: Bucket, drafts: pl.DataFrame) -> None:
    anchors = drafts.select("id", anchor=pl.coalesce("anchor", "id"))
    bucket.write(ANCHORS, anchors.join(find_anchors(bucket, drafts["id"]), on=["id", "anchor"], how="anti"))


def _note_entries(bucket: Bucket, changed: pl.DataFrame, links: pl.DataFrame) -> None:
    new_links = links.select("target", "id", "role", "number").join(changed.select("id", "type", "status"), on="id")
    new_identifiers = changed.select("id", hash="identifiers").explode("hash").drop_nulls()
    news = new_links, new_identifiers, given_by_drafts(changed.select("id", "type", "year", "languages"), links)
    for table, old, new in zip(ENTRY_CHANGES, entries(changed["body_old"], -1), news, strict=True):
        rows = table.shaped(new.with_columns(count=1))
        bucket.write(table, added_up(pl.concat([old, rows])) if old.height else rows)


def _store_entries(bucket: Bucket) -> None:
    copy_rows(LINK_CHANGES, LINKS, bucket)
    copy_rows(IDENTIFIER_CHANGES, IDENTIFIERS, bucket)
    store_likely(bucket)
    compared = bucket.read(COMPARISONS)
    stored = bucket.find(DIVERGED, compared["id"])
    bucket.write(DIVERGED, compared.filter("live").join(stored, on=DIVERGED.identity, how="anti"))
    bucket.write(DIVERGED, compared.filter(~col("live")).join(stored, on=DIVERGED.identity, how="semi"))


def _outcome(new: pl.DataFrame, old: pl.DataFrame) -> Counter[str]:
    created = new["previous"].null_count()
    counts = Counter(created=created, updated=new.height - created, deleted=old.height - new.height + created)
    counts.update(dict(new["type"].value_counts().iter_rows()))
    counts.subtract(dict(old["type_old"].value_counts().iter_rows()))
    counts["checksum"] = int(new["digest"].sum()) - int(old["digest_old"].sum())
    return counts
