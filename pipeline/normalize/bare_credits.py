"""Keeps what records credit to each person's bare name, so that a work in common can settle its own credits.

A name learns of its works by one claim. Grouping then says which of its titles are a namesake's, and each edition and
work with such a title learns by a claim who is meant.
"""

import polars as pl
from polars import Binary, Int32, Int64, String, col

from mappings.model import Description
from pipeline.matching.names import is_undated
from pipeline.matching.shared_works import credited_keys, original_form, title_form
from pipeline.normalize.node import Kind
from pipeline.normalize.phases import NAMES, WORKS
from pipeline.tasks.steps import Steps
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.rows import Rows
from pipeline.workspace.table import Table, added_up
from pipeline.workspace.tables import BARE_CREDITS, CLAIMS, SETTLED_CREDITS, SETTLEMENTS

BARE_CREDIT_CHANGES = Table("bare-credit-changes", BARE_CREDITS.schema, counted=True, scratch=True, work=800)
SETTLEMENT_CHANGES = Table("settlement-changes", SETTLEMENTS.schema, ("id",), scratch=True, work=1000)
RECREDITED = Table("recredited", {"id": Binary}, scratch=True, work=1000)
"""The names whose credits have changed."""

_MOST_WORKS = 200
"""A name with more gets the same claim whatever they are, so that one more book does not regroup it."""


class BareCredits:
    """Collects the rows of BARE_CREDITS that records give, until they are written."""

    def __init__(self) -> None:
        self._rows = Rows(
            {"name": String, "node": String, "title": String, "work": String, "year": Int32, "count": Int64}
        )

    def add(self, node: str, facts: Description, year: int | None, count: int) -> None:
        """A name that is only a subject, or the like, gets a row for a work without a title."""
        names = set()
        for link in facts.links:
            if link.target.type == "Author" and is_undated(link.key, link.target):
                names.add(link.key)
            if link.target.links:
                self.add(link.key, link.target, year, count)
        if names:
            credited = credited_keys(facts) if facts.type in ("Edition", "Work") else ()
            work = next((link.target for link in facts.links if link.role == "work" and link.target.title), facts)
            title = title_form(facts)
            row = node, title, (title if work.title == facts.title else title_form(work)) or title or work.title, year
            for name in names:
                self._rows.values += name, *(row if name in credited else ("", "", "", None)), count
            if facts.original_script and (original := original_form(facts)) not in ("", title):
                for name in names.intersection(credited):
                    self._rows.values += name, node, original, *row[2:], count

    def write(self, bucket: Bucket) -> None:
        if self._rows:
            rows = added_up(self._rows.frame())
            bucket.write(BARE_CREDIT_CHANGES, rows.with_columns(id=bucket.node_ids(rows["name"])))


def list_works(steps: Steps) -> None:
    """Store the changed credits, and exchange the WORKS claim of each name whose works are now others."""
    steps.run("Listing works by name", _list_works, BARE_CREDIT_CHANGES, reads=[BARE_CREDITS, CLAIMS, SETTLEMENTS])


def settle_credits(steps: Steps) -> None:
    """Store the changed settlements, and exchange the SETTLED claims of the editions and works that they concern."""
    reads = BARE_CREDITS, SETTLEMENTS, SETTLED_CREDITS
    steps.run("Settling credits", _settle_credits, SETTLEMENT_CHANGES, RECREDITED, reads=reads)


def _list_works(bucket: Bucket) -> None:
    changes = bucket.read(BARE_CREDIT_CHANGES)
    bucket.write(BARE_CREDITS, changes)
    bucket.write(RECREDITED, bucket.find(SETTLEMENTS, changes["id"], ["id"]))
    credits = added_up(pl.concat([bucket.find(BARE_CREDITS, changes["id"]), changes]))
    works = credits.group_by("id", "work").agg(pl.min("year"), titles=col("title").unique().sort())
    works = works.with_columns(col("titles").list.filter(pl.element() != ""))
    listed = works.sort("work").group_by("id").agg(pl.len(), body=pl.struct("year", "titles").struct.json_encode())
    body = (
        pl.when(col("len") > _MOST_WORKS).then(pl.lit("null")).otherwise(pl.format("[{}]", col("body").list.join(",")))
    )
    new = CLAIMS.shaped(listed.with_columns(key=pl.lit(""), kind=Kind.WORKS.value, body=body, count=1))
    old = bucket.find(CLAIMS, changes["id"]).filter(kind=Kind.WORKS.value)
    bucket.write(NAMES.claims, added_up(pl.concat([old.with_columns(-col("count")), new])))


def _settle_credits(bucket: Bucket) -> None:
    given, recredited = bucket.read(SETTLEMENT_CHANGES), bucket.read(RECREDITED)
    stored = bucket.find(SETTLEMENTS, pl.concat([given["id"], recredited["id"]]))
    changed = given.join(stored, on="id", how="left", suffix="_old").filter(
        col("titles").ne_missing(col("titles_old")) | col("persons").ne_missing(col("persons_old"))
    )
    bucket.write(SETTLEMENTS, changed)
    ids = pl.concat([changed["id"], recredited["id"]])
    current = pl.concat([stored, given]).unique("id", keep="last").filter("live", col("id").is_in(ids.implode()))
    titles = current.select("id", title="titles", person="persons").explode("title", "person")
    due = SETTLED_CREDITS.shaped(_on_whole_works(titles, bucket.find(BARE_CREDITS, current["id"])))
    news = added_up(pl.concat([bucket.find(SETTLED_CREDITS, ids).with_columns(-col("count")), due]))
    bucket.write(SETTLED_CREDITS, news)
    claims = news.with_columns(id=bucket.node_ids(news["node"]), key=pl.lit(""), kind=Kind.SETTLED.value, body="person")
    bucket.write(WORKS.claims, claims)


def _on_whole_works(titles: pl.DataFrame, credits: pl.DataFrame) -> pl.DataFrame:
    """The person for each node that has a settled title, or another title of a work that has one."""
    titled = ["id", "title"]
    works = credits.join(titles.filter(col("person") != ""), on=titled).select("id", "work", "person").unique()
    of_works = credits.join(works, on=["id", "work"])
    # A translation that lacks its uniform title has the title of one that gives it, unless that is in dispute.
    others = of_works.filter(col("title") != "").select(*titled, "person").unique().join(titles, on=titled, how="anti")
    found = pl.concat([of_works, credits.join(others, on=titled)])
    return found.group_by("id", "node").agg(pl.min("person")).with_columns(count=1)
