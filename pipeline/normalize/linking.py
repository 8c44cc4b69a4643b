"""Turns the wires of drafts into relationships, and finds the entities that quote something that changed."""

import polars as pl
from polars import Binary, Boolean, Int32, List, String, Struct, col

from pipeline.normalize.drafts import DRAFTS
from pipeline.normalize.regroup import RELABELLED
from pipeline.steps import Bucket, Steps
from pipeline.workspace.table import Table
from pipeline.workspace.tables import LINKS, MEMBERS, PLANS

STALE = Table("stale", {"bbid": String}, scratch=True)
"""Entities that link to a relabelled node."""

ANSWERS = Table(
    "answers",
    {"bbid": String, "place": Int32, "role": String, "number": String, "entity": String, "label": Binary},
    scratch=True,
)
"""For each wire of a draft or stale entity, where it leads."""

_QUESTIONS = Table("questions", {**LINKS.schema, "place": Int32, "new": Boolean}, scratch=True)
_WIRES = List(Struct({"role": String, "target": String, "number": String}))


def resolve_wires(steps: Steps) -> None:
    steps.run("Finding who quotes changes", _find_stale, RELABELLED)
    steps.run("Listing links", _ask, DRAFTS, STALE, keep=True)
    steps.run("Resolving links", _answer, _QUESTIONS)


def _find_stale(bucket: Bucket) -> None:
    bucket.write(STALE, bucket.find(LINKS, bucket.read(RELABELLED)["id"]).unique("bbid"))


def _ask(bucket: Bucket) -> None:
    drafted = bucket.read(DRAFTS, ["anchor", "wires"])
    old = bucket.find(PLANS, pl.concat([drafted["bbid"], bucket.read(STALE)["bbid"]]))
    bucket.write(PLANS, drafted.join(old, on=list(PLANS.schema), how="anti"))

    identity = list(LINKS.identity)
    before, now = _wires(old), _wires(pl.concat([drafted, old.join(drafted, on="bbid", how="anti")]))
    kept = before.select(*identity, "number", new=False)
    questions = now.join(kept, on=[*identity, "number"], how="left").with_columns(col("new").fill_null(True), live=True)
    removals = before.join(now, on=identity, how="anti").with_columns(new=True, live=False)
    bucket.write(_QUESTIONS, pl.concat([questions, removals]))


def _wires(plans: pl.DataFrame) -> pl.DataFrame:
    wires = plans.filter(col("wires") != "[]").select("bbid", col("wires").str.json_decode(_WIRES))
    wires = wires.with_columns(place=pl.int_ranges(col("wires").list.len())).explode("wires", "place").unnest("wires")
    return wires.unique(LINKS.identity, keep="first")


def _answer(bucket: Bucket) -> None:
    questions = bucket.read(_QUESTIONS)
    bucket.write(LINKS, questions.filter("new"))
    members = bucket.find(MEMBERS, questions["target"], ["bbid", "label"]).select("label", target="id", entity="bbid")
    bucket.write(ANSWERS, questions.filter("live").join(members.drop_nulls("label"), on="target"))
