"""The last step: finishes the entities, and stores those that differ from what is published."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import chain, groupby
from operator import itemgetter

import msgspec
import polars as pl
from polars import col
from xxhash import xxh3_64_intdigest

from pipeline.entity import EDITION_GROUP, Entity, Relationship, decode_entity
from pipeline.matching import disambiguation
from pipeline.normalize.drafts import DRAFTS, decode_draft, decode_label
from pipeline.normalize.identifiers import identifier_entries, note_identifiers
from pipeline.normalize.linking import ANSWERS, STALE
from pipeline.steps import Bucket
from pipeline.workspace.table import Table, tuples
from pipeline.workspace.tables import ENTITIES

_DIGEST_MASK = 2**24 - 1
_FINISHED = Table(
    "finished", {**dict.fromkeys(("bbid", "type", "name", "status"), pl.String), "body": pl.Binary, "digest": pl.Int64}
)
_encode = msgspec.json.Encoder().encode


@dataclass
class Outcome:
    created: int = 0
    updated: int = 0
    deleted: int = 0
    growth: Counter[str] = field(default_factory=Counter)
    """By type."""
    checksum: int = 0
    """How the sum of digests changes."""


def assemble(bucket: Bucket) -> Outcome:
    drafts, stale = bucket.read(DRAFTS, ["body", "redirect"]), bucket.read(STALE)
    old = bucket.find(
        ENTITIES, pl.concat([drafts["bbid"], stale["bbid"]]), ["type", "name", "body", "digest", "redirect"]
    )
    requoted = old.join(drafts, on="bbid", how="anti").drop_nulls("body")
    relationships = _relationships(bucket.read(ANSWERS))

    finished, identifiers = [], set[tuple[str, str]]()
    for entity in chain(map(decode_draft, drafts["body"].drop_nulls()), map(decode_entity, requoted["body"])):
        finished.append(_finished(entity, relationships.get(entity.bbid, ())))
        identifiers.update(identifier_entries(entity))
    note_identifiers(bucket, map(decode_entity, old["body"].drop_nulls()), identifiers)
    live = _FINISHED.frame(finished)
    ended = (
        drafts.filter(col("body").is_null())
        .drop("body")
        .join(old.select("bbid", "type", "name"), on="bbid", how="left")
    )
    new = pl.concat([live.cast({"body": pl.String}), ended], how="diagonal")

    rows = new.join(old.select("bbid", previous="body", old_redirect="redirect"), on="bbid", how="left")
    rows = rows.filter(col("body").ne_missing(col("previous")) | col("redirect").ne_missing(col("old_redirect")))
    rows = rows.with_columns(live=col("body").is_not_null(), generation=bucket.generation)
    bucket.write(ENTITIES, rows)
    return _outcome(rows.filter("live"), old.drop_nulls("body").join(rows, on="bbid", how="semi"))


def _relationships(answers: pl.DataFrame) -> dict[str, tuple[Relationship, ...]]:
    """Each entity's relationships in its record's order, one for each role and target."""
    answers = answers.filter(col("bbid") != col("entity")).sort("bbid", "place")
    answers = answers.unique(["bbid", "role", "entity"], keep="first", maintain_order=True)
    rows = tuples(answers.select("bbid", "role", "number", "entity", "label"))
    return {
        bbid: tuple(filter(None, [_relationship(*row[1:]) for row in own]))
        for bbid, own in groupby(rows, itemgetter(0))
    }


def _relationship(role: str, number: str, target: str, packed: bytes) -> Relationship | None:
    label = decode_label(packed)
    if role != EDITION_GROUP:
        return Relationship(role, target, label.name, label.type, label.heading, number)
    group = label.edition_groups.get(number)
    return Relationship(role, *group, "EditionGroup") if group else None


def _finished(draft: Entity, relationships: tuple[Relationship, ...]) -> tuple[str, str, str, str, bytes, int]:
    entity = msgspec.structs.replace(
        draft, relationships=relationships, disambiguation=disambiguation(draft.facts, relationships)
    )
    body = _encode(entity)
    digest = xxh3_64_intdigest(body) & _DIGEST_MASK
    return entity.bbid, entity.facts.type, entity.name, entity.status, body, digest


def _outcome(new: pl.DataFrame, old: pl.DataFrame) -> Outcome:
    created = new["previous"].null_count()
    growth = Counter(new["type"])
    growth.subtract(old["type"])
    updated = new.height - created
    return Outcome(created, updated, old.height - updated, growth, int(new["digest"].sum()) - int(old["digest"].sum()))
