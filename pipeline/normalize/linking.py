"""Resolves the links of drafts to entities, and finds the entities that quote something that changed."""

from functools import partial

import polars as pl
from polars import Binary, Boolean, Int32, List, String, Struct, col

from pipeline.entity import EDITION_GROUP
from pipeline.normalize.drafts import DRAFTS, LINK_REQUESTS
from pipeline.normalize.phases import EDITIONS
from pipeline.tasks.steps import Steps
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.ids import short_ids
from pipeline.workspace.members import find_anchors, find_memberships
from pipeline.workspace.table import Table
from pipeline.workspace.tables import ANCHORS, LINKS, MEMBERS

RELABELLED = Table("relabelled", {"id": Binary}, scratch=True, work=2000)
"""Entities that those who link to them must now quote differently."""

RESOLVED_LINKS = Table(
    "resolved-links",
    {
        "id": Binary,
        "round": Int32,
        "place": Int32,
        "role": String,
        "number": String,
        "target": Binary,
        "bbid": String,
        "name": String,
        "type": String,
        "heading": String,
        "kind": String,
        "is_corrected": Boolean,
        "via": String,
    },
    scratch=True,
    work=400,
)
"""The links of drafts, each with the entity that it leads to."""

LINK_CHANGES = Table("link-changes", LINKS.schema, scratch=True, work=800)

_GROUP_REQUESTS = LINK_REQUESTS.called("group-requests")
"""The links from editions to those of BookBrainz's groups that their works have named."""
_STALE = Table("stale", {"id": Binary}, scratch=True)
_GROUPS = List(Struct(dict.fromkeys(("language", "bbid", "name"), String)))
_LABEL = Struct(
    {"type": String, "name": String, "heading": String, "groups": _GROUPS, "kind": String, "is_corrected": Boolean}
)
_POSITION = col("target").bin.head(4).bin.encode("hex")
_AFTER_ALL_OTHERS = 2**30


def find_stale(steps: Steps) -> None:
    """Mark as dirty the entities that quote a relabelled one, unless they have a draft already."""
    if not steps.rows(LINKS):
        steps.drop(RELABELLED)
    steps.run("Finding who quotes changes", _find_quoting, RELABELLED, reads=[LINKS])
    if steps.rows(_STALE):
        steps.run(
            "Finding who quotes changes",
            _mark_dirty,
            _STALE,
            reads=[DRAFTS, ANCHORS],
            weight=steps.weight(_STALE, DRAFTS),
        )


def resolve_links(steps: Steps) -> None:
    """Turn each link to a node into one to that node's entity, with the entity's name and heading."""
    for requests in LINK_REQUESTS, _GROUP_REQUESTS:
        steps.run("Resolving links", partial(_resolve, requests), requests, reads=[MEMBERS])


def _find_quoting(bucket: Bucket) -> None:
    bucket.write(_STALE, bucket.find(LINKS, bucket.read(RELABELLED)["id"]).select("id").unique())


def _mark_dirty(bucket: Bucket) -> None:
    stale = bucket.read(_STALE).join(bucket.read(DRAFTS, ["id"]), on="id", how="anti")
    anchors = find_anchors(bucket, stale["id"]).select(id="anchor")
    bucket.write(EDITIONS.dirty, anchors.filter(col("id") != b""))


def _resolve(table: Table, bucket: Bucket) -> None:
    for requests in bucket.batches(table):
        members = find_memberships(bucket, requests["target"], ["label"])
        members = members.select("bbid", "entity", col("label").cast(String).str.json_decode(_LABEL), target="id")
        # Only the links of a title are traced back to its fields, and it has one work.
        via = pl.when(col("target") != col("entity"), col("role") != "work").then(_POSITION)
        links = requests.join(members.unnest("label"), on="target").with_columns(target="entity", via=via)
        links = links.filter(col("target") != col("id"))
        links = links.with_columns(col("heading", "kind").fill_null(""), col("is_corrected").fill_null(False))
        bucket.write(RESOLVED_LINKS, links.drop_nulls("name"))
        groups = _to_edition_groups(links)
        bucket.write(RESOLVED_LINKS, groups.filter(col("name") != ""))
        bucket.write(_GROUP_REQUESTS, groups.filter(name="").with_columns(language=None))
        bucket.write(LINK_CHANGES, waiting_links(links.filter(col("name").is_null())))


def waiting_links(links: pl.DataFrame) -> pl.DataFrame:
    """Rows of LINKS without a role, for links to discarded entities. They bring the link back after a restore."""
    blanks = dict.fromkeys(("role", "number", "type", "status"), pl.lit(""))
    return links.select("target", "id").unique().with_columns(count=1, **blanks)


def _to_edition_groups(links: pl.DataFrame) -> pl.DataFrame:
    """The link from each edition to its group, which is found in its work's label."""
    groups = links.drop_nulls(["language", "groups"]).select("id", "round", "place", "groups", wanted="language")
    groups = groups.explode("groups").unnest("groups").filter(col("language") == col("wanted"))
    return groups.with_columns(
        place=col("place") + _AFTER_ALL_OTHERS,
        role=pl.lit(EDITION_GROUP),
        number=pl.lit(""),
        target=short_ids(col("bbid")),
        type=pl.lit("EditionGroup"),
        heading=pl.lit(""),
        kind=pl.lit(""),
        is_corrected=False,
        via=None,
    )
