"""Keeps the newest version of each record key, and applies snapshots."""

import logging
from collections import Counter
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

import polars as pl
from polars import col

from mappings.keys import own_id
from pipeline.produce.parsed import ARRIVALS
from pipeline.steps import Bucket, Steps
from pipeline.workspace.table import Table
from pipeline.workspace.tables import HEADS, KNOWN

log = logging.getLogger(__name__)

DROPPED = Table("dropped", {"hash": pl.String}, scratch=True)
"""The hashes of a snapshot's records that were stored already."""

RETIRED = "retired"
"""The digest of a head that is gone and absent only because of the rules, and so returns when they take it again."""

_SEEN = Table("seen", {"id": pl.String}, scratch=True)
_LEARNED = Table("learned", KNOWN.schema, scratch=True)

Scope = set[tuple[str, str]]
"""Pairs of source and type."""


class _Admission(NamedTuple):
    outcomes: Counter[str]
    sources: set[str]
    unmatched: Counter[str]
    """By source, the deletions and redirects of keys that were never live."""


def admit(steps: Steps, *, snapshot: bool = False, remapped: bool = False) -> set[str]:
    """Let the arrivals that are newest become the heads, and return their sources."""
    counts, sources, unmatched = steps.job.run.summary.records, set(), Counter[str]()
    for outcomes, found, missed in steps.run("Choosing versions", partial(_admit, snapshot, remapped), ARRIVALS):
        counts.new += outcomes["new"]
        counts.changed += outcomes["changed"]
        counts.deleted += outcomes["deleted"]
        counts.unchanged -= outcomes.total()
        sources |= found
        unmatched += missed
    if unmatched and steps.job.workspace.manifest.total:  # In a first load, all of them do.
        listed = ", ".join(f"{count:,} of `{source}`" for source, count in sorted(unmatched.items()))
        log.info("Deletions and redirects that name no stored record: %s.", listed)
    steps.run("Remembering records", _learn, _LEARNED, DROPPED)
    if snapshot:
        scope = {pair for found in steps.run("Surveying", _survey, _SEEN, keep=True) for pair in found}
        rows = steps.rows(HEADS) if scope else 0
        steps.job.run.absent += sum(steps.run("Applying the snapshot", partial(_mark_absent, scope), _SEEN, rows=rows))
    return sources


def note_seen(bucket: Bucket, keys: Iterable[str]) -> None:
    bucket.write(_SEEN, [(own_id(key),) for key in keys])


def _admit(snapshot: bool, remapped: bool, bucket: Bucket) -> _Admission:
    arrivals = bucket.read(ARRIVALS)
    undated = col("version") == 0
    # The hash breaks ties, so that the order of files never does.
    newest = arrivals.sort(undated & col("gone"), "version", "gone", "hash").unique("id", keep="last")
    rows = newest.join(bucket.find(HEADS, newest["id"]), on="id", how="left", suffix="_old")

    first = col("version_old").is_null()
    retired = col("digest_old") == RETIRED
    corrected = (col("version") == col("version_old")) & (col("gone") | ~col("gone_old") | retired)
    replaces = (col("version") > col("version_old")) | corrected | undated
    if remapped:
        replaces |= col("hash") == col("hash_old")
    winners = rows.filter(first | (replaces & (col("digest") != col("digest_old")))).with_columns(
        version=pl.max_horizontal("version", "version_old"),
        outcome=pl.when("gone")
        .then(pl.lit("deleted"))
        .when(first | col("gone_old") | col("absent"))
        .then(pl.lit("new"))
        .otherwise(pl.lit("changed")),
        absent=(col("absent") & ~retired).fill_null(False) & remapped,
        generation=bucket.generation,
    )
    bucket.write(HEADS, winners)
    bucket.write(_LEARNED, arrivals.unique("hash"))
    if snapshot:
        bucket.write(_SEEN, newest)
    outcomes = Counter(dict(winners["outcome"].value_counts().iter_rows()))
    unmatched = winners.filter(first & col("gone")).join(arrivals.filter(~col("gone")), on="id", how="anti")
    return _Admission(outcomes, set(winners["source"].unique()), Counter(unmatched["source"]))


def _learn(bucket: Bucket) -> None:
    bucket.write(KNOWN, bucket.read(_LEARNED))
    bucket.write(_SEEN, bucket.find(KNOWN, bucket.read(DROPPED)["hash"]))


def _survey(bucket: Bucket) -> Scope:
    seen = bucket.find(HEADS, bucket.read(_SEEN)["id"], ["source", "type", "gone"])
    return set(seen.filter(~col("gone")).select("source", "type").unique().iter_rows())


def _mark_absent(scope: Scope, bucket: Bucket) -> int:
    covered = pl.DataFrame(list(scope), schema=["source", "type"], orient="row")
    heads = bucket.read(HEADS).filter(~col("gone")).join(covered, on=["source", "type"], how="semi")
    lacking = ~col("id").is_in(bucket.read(_SEEN)["id"].implode())
    changed = heads.filter(lacking != col("absent")).with_columns(absent=lacking, generation=bucket.generation)
    bucket.write(HEADS, changed)
    return int(changed["absent"].sum())
