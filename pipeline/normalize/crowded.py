"""Keeps the list of match keys that are too common to be evidence, and says when a run adds to it."""

import logging
from collections import Counter

import polars as pl
from polars import Boolean, col

from pipeline.matching import is_worth_reporting
from pipeline.wording import counted
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.tables import CROWDED

log = logging.getLogger(__name__)


def store_crowded(bucket: Bucket, blocks: pl.DataFrame) -> Counter[str]:
    """Take rows of CROWDED for any blocks, and store those that are or were crowded.

    The count of the newly crowded ones comes back under the key of one of them.
    """
    live = blocks.filter("live")
    live = live.filter(pl.Series(map(is_worth_reporting, live["key"].to_list()), dtype=Boolean))
    stored = bucket.find(CROWDED, blocks["hash"], ["hash"])
    bucket.write(CROWDED, live)
    bucket.write(CROWDED, blocks.filter(~col("live")).join(stored, on="hash", how="semi"))
    new = live.join(stored, on="hash", how="anti")
    return Counter({min(new["key"]): new.height} if new.height else {})


def warn_of_crowded(counts: Counter[str]) -> None:
    if counts:
        log.warning(
            "%s now shared by too many different records to join any, such as %r. See `bibmill report`.",
            counted(counts.total(), "more match key is", "more match keys are"),
            min(counts),
        )
