"""The last step: finishes the entities, and stores those that differ from what is published."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cache

import msgspec
import polars as pl
from polars import col
from xxhash import xxh3_64_intdigest

from pipeline.entity import EDITION_GROUP, Entity, Relationship, decode_entity
from pipeline.matching import disambiguation
from pipeline.normalize.drafts import DRAFTS, Label
from pipeline.normalize.identifiers import note_identifiers
from pipeline.normalize.linking import ANSWERS, STALE
from pipeline.normalize.node import to_json
from pipeline.steps import Bucket
from pipeline.workspace.tables import ENTITIES

_DIGEST_MASK = 2**24 - 1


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

    bodies = pl.concat([drafts["body"].drop_nulls(), requoted["body"]])
    entities = list(map(decode_entity, bodies))
    note_identifiers(bucket, map(decode_entity, old["body"].drop_nulls()), entities)
    live = [_finished(entity, relationships.get(entity.bbid, {})) for entity in entities]
    schema = {name: ENTITIES.schema[name] for name in ("bbid", "type", "name", "status", "body", "digest")}
    ended = drafts.filter(col("body").is_null()).join(old.select("bbid", "type", "name"), on="bbid", how="left")
    new = pl.concat([pl.DataFrame(live, schema=schema, orient="row"), ended], how="diagonal")

    rows = new.join(old.select("bbid", previous="body", old_redirect="redirect"), on="bbid", how="left")
    rows = rows.filter(col("body").ne_missing(col("previous")) | col("redirect").ne_missing(col("old_redirect")))
    rows = rows.with_columns(live=col("body").is_not_null(), generation=bucket.generation)
    bucket.write(ENTITIES, rows)
    return _outcome(rows.filter("live"), old.drop_nulls("body").join(rows, on="bbid", how="semi"))


def _relationships(answers: pl.DataFrame) -> dict[str, dict[tuple[str, str], Relationship]]:
    """Each entity's relationships in its record's order, one for each role and target."""
    found: dict[str, dict[tuple[str, str], Relationship]] = defaultdict(dict)
    decode_label = cache(msgspec.json.Decoder(Label).decode)
    for bbid, _, role, number, target, text in answers.filter(col("bbid") != col("entity")).sort("place").iter_rows():
        label = decode_label(text)
        if role != EDITION_GROUP:
            found[bbid].setdefault(
                (role, target), Relationship(role, target, label.name, label.type, label.heading, number)
            )
        elif group := label.edition_groups.get(number):
            found[bbid][role, group[0]] = Relationship(role, *group, "EditionGroup")
    return found


def _finished(draft: Entity, related: dict[tuple[str, str], Relationship]) -> tuple[str, str, str, str, str, int]:
    relationships = tuple(related.values())
    entity = msgspec.structs.replace(
        draft, relationships=relationships, disambiguation=disambiguation(draft.facts, relationships)
    )
    body = to_json(entity)
    digest = xxh3_64_intdigest(body.encode()) & _DIGEST_MASK
    return entity.bbid, entity.facts.type, entity.name, entity.status, body, digest


def _outcome(new: pl.DataFrame, old: pl.DataFrame) -> Outcome:
    created = new["previous"].null_count()
    growth = Counter(new["type"])
    growth.subtract(old["type"])
    updated = new.height - created
    return Outcome(created, updated, old.height - updated, growth, int(new["digest"].sum()) - int(old["digest"].sum()))
