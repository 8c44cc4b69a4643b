"""Gathers each dirty node with all that edges or its old group connect it to.

Every node passes the lowest id that it has heard of to its neighbours, until nobody hears a lower one. That id
then names the component, and brings its nodes into one bucket.
"""

from collections.abc import Callable
from functools import partial

import polars as pl
from polars import Binary, List, String, col

from pipeline.normalize.blocks import EDGE_CHANGES
from pipeline.normalize.update import DIRTY
from pipeline.steps import Bucket, Steps
from pipeline.workspace.table import Table
from pipeline.workspace.tables import EDGES, MEMBERS, NODES

Settle = Callable[[Bucket, pl.DataFrame], None]

_PAST = ("bbid", "active", "label", "history")
COMPONENTS = Table(
    "components",
    {"component": String, "id": String, "node": Binary, "edges": List(String), **{n: MEMBERS.schema[n] for n in _PAST}},
    scratch=True,
)

_MESSAGES = Table("messages", {"id": String, "component": String}, scratch=True)
_REACHED = Table("reached", {"id": String, "component": String, "others": List(String)}, ("id",), scratch=True)


def for_each_component(steps: Steps, settle: Settle) -> None:
    """Call `settle` with rows of COMPONENTS, each component whole in one call."""
    steps.run("Storing evidence", _store_edges, EDGE_CHANGES)
    steps.run("Following evidence", _spread, DIRTY)
    while steps.rows(_MESSAGES):
        steps.run("Following evidence", _spread, _MESSAGES)
    steps.run("Gathering groups", partial(_gather, settle), _REACHED)
    steps.run("Grouping", partial(_settle_gathered, settle), COMPONENTS)


def _store_edges(bucket: Bucket) -> None:
    changes = bucket.read(EDGE_CHANGES).with_columns(col("others").str.split(" "))
    both = changes.join(bucket.find(EDGES, changes["id"]), on=["id", "via"], how="left", suffix="_old")
    same = col("others").eq_missing(col("others_old")) & col("body").eq_missing(col("body_old"))
    changed = both.filter(pl.when("live").then(~same).otherwise(col("live_old").is_not_null()))
    bucket.write(EDGES, changed)
    bucket.write(DIRTY, changed)


def _spread(bucket: Bucket) -> None:
    heard = pl.concat([bucket.read(DIRTY).with_columns(component="id"), bucket.read(_MESSAGES)])
    heard = heard.sort("id", "component").unique("id", keep="first", maintain_order=True)
    rows = heard.join(bucket.find(_REACHED, heard["id"]), on="id", how="left", suffix="_old")
    first = rows.filter(col("component_old").is_null()).select(
        "id", component=pl.when(col("id") < col("component")).then("id").otherwise("component")
    )
    lowered = rows.filter(col("component") < col("component_old")).drop("component_old")
    news = pl.concat([first.join(_neighbours(bucket, first["id"]), on="id", how="left"), lowered])
    bucket.write(_REACHED, news)
    messages = news.select("others", "component").explode("others").drop_nulls().rename({"others": "id"})
    bucket.write(_MESSAGES, messages.unique())


def _neighbours(bucket: Bucket, ids: pl.Series) -> pl.DataFrame:
    by_edge = bucket.find(EDGES, ids, ["others"]).select("id", "others")
    by_group = bucket.find(MEMBERS, ids, ["peers"]).select("id", others="peers")
    return pl.concat([by_edge, by_group]).explode("others").drop_nulls().unique().group_by("id").agg("others")


def _gather(settle: Settle, bucket: Bucket) -> None:
    reached = bucket.read(_REACHED).select("id", "component", alone=col("others").is_null())
    ids = reached["id"]
    nodes = bucket.find(NODES, ids).select("id", node="body")
    edges = bucket.find(EDGES, ids, ["body"]).group_by("id").agg(edges="body")
    for known in nodes, edges, bucket.find(MEMBERS, ids, _PAST):
        reached = reached.join(known, on="id", how="left")
    bucket.write(COMPONENTS, reached.filter(~col("alone")))
    # Most nodes have no neighbour, and so need not travel.
    settle(bucket, reached.filter("alone").select(*COMPONENTS.schema))


def _settle_gathered(settle: Settle, bucket: Bucket) -> None:
    settle(bucket, bucket.read(COMPONENTS))
