"""Gives each author a match key for every distinctive title that it is credited with, so that namesakes meet.

The titles are rows of their own and no claims, because a node's claims are all read whenever one of them changes.
"""

import polars as pl
from polars import Binary, Int64, String, col

from mappings.model import Description
from pipeline.matching.shared_works import SHARED_WORK_KEY, writings
from pipeline.normalize.phases import NAMES
from pipeline.tasks.steps import Steps
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.rows import Rows
from pipeline.workspace.table import Table, added_up
from pipeline.workspace.tables import AUTHOR_NAMES, WRITINGS, match_key_hash

WRITING_CHANGES = Table("writing-changes", WRITINGS.schema, counted=True, scratch=True, work=800)
NAME_CHANGES = Table("name-changes", {"id": Binary, "name": String}, ("id",), scratch=True, work=300)


class Writings:
    """Collects what records credit to whom, until it is written."""

    def __init__(self) -> None:
        self._rows = Rows({"author": String, "title": String, "count": Int64})

    def add(self, key: str, facts: Description, count: int) -> None:
        for author, title in writings(key, facts):
            self._rows.values += author, title, count

    def write(self, bucket: Bucket) -> None:
        if self._rows:
            rows = added_up(self._rows.frame())
            bucket.write(WRITING_CHANGES, rows.with_columns(id=bucket.node_ids(rows["author"])))


def key_writings(steps: Steps) -> None:
    """Store the changed titles and names of authors, and exchange the match keys that are made of both."""
    steps.run("Listing writings", _key_writings, WRITING_CHANGES, NAME_CHANGES, reads=[WRITINGS, AUTHOR_NAMES])


def _key_writings(bucket: Bucket) -> None:
    changes, given = bucket.read(WRITING_CHANGES), bucket.read(NAME_CHANGES)
    old = bucket.find(AUTHOR_NAMES, pl.concat([changes["id"], given["id"]])).select("id", "name")
    renamed = given.join(old, on="id", how="left", suffix="_old").filter(col("name").ne_missing(col("name_old")))
    bucket.write(AUTHOR_NAMES, renamed.with_columns(live=col("name").is_not_null()))
    bucket.write(WRITINGS, changes)

    stored = bucket.find(WRITINGS, renamed["id"])
    names = pl.concat([old, given]).unique("id", keep="last")
    withdrawn = stored.join(old, on="id").with_columns(-col("count"))
    for rows in pl.concat([withdrawn, pl.concat([stored, changes]).join(names, on="id")]).iter_slices(100_000):
        rows = rows.drop_nulls("name").with_columns(key=pl.format(f"{SHARED_WORK_KEY}:{{}}|{{}}", "name", "title"))
        hashes = pl.Series(list(map(match_key_hash, rows["key"].to_list())), dtype=Binary)
        bucket.write(NAMES.key_changes, rows.with_columns(hash=hashes))
