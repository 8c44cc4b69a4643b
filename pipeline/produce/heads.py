"""Stores the arrivals, keeps the newest version of each record key, and applies snapshots."""

import logging
from collections import Counter
from collections.abc import Iterable
from functools import partial

import polars as pl
from polars import Binary, col

from mappings.rules.rules import unload_rules
from pipeline.produce.arrivals import ARRIVALS
from pipeline.progress import begin_step
from pipeline.steps import Steps
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.ids import node_id
from pipeline.workspace.parsed import write_parsed
from pipeline.workspace.table import Table
from pipeline.workspace.tables import HEADS, KNOWN

log = logging.getLogger(__name__)

DROPPED = Table("dropped", {"hash": Binary}, scratch=True)
"""The hashes of a snapshot's records that were stored already."""

RETIRED = b"retired"
"""The digest of a head that is gone and absent only because of the rules, and so returns when they take it again."""

_SEEN = Table("seen", {"id": Binary}, scratch=True, work=500)
_LEARNED = Table("learned", KNOWN.schema, scratch=True)


def admit(steps: Steps, *, snapshot: bool = False, remapped: bool = False) -> list[str]:
    """Let the arrivals that are newest become the heads, and return their sources."""
    begin_step("Storing records")
    steps.job.cluster.tell_workers(unload_rules)
    counts = steps.job.run.summary.records
    found = steps.run("Storing records", partial(_admit, snapshot, remapped), ARRIVALS, reads=[HEADS])
    counts.new += found["new"]
    counts.changed += found["changed"]
    counts.deleted += found["deleted"]
    counts.unchanged -= found["new"] + found["changed"] + found["deleted"]
    unmatched = _under("unmatched", found)
    if unmatched and steps.job.workspace.manifest.total:  # In a first load, all of them do.
        listed = ", ".join(f"{count:,} of `{source}`" for source, count in unmatched.items())
        log.info("Deletions and redirects that name no stored record: %s.", listed)
    steps.run("Remembering records", _learn, _LEARNED, DROPPED, reads=[KNOWN])
    if snapshot and (scope := steps.run("Surveying", _survey, reads=[_SEEN, HEADS], weight=steps.weight(_SEEN))):
        applied = steps.run("Applying the snapshot", partial(_mark_absent, list(scope)), _SEEN, HEADS)
        steps.job.run.absent += applied["absent"]
    return list(_under("source", found))


def note_seen(bucket: Bucket, keys: Iterable[str]) -> None:
    bucket.write(_SEEN, [(node_id(key),) for key in keys])


def _admit(snapshot: bool, remapped: bool, bucket: Bucket) -> Counter[str]:
    arrivals = write_parsed(bucket, bucket.read(ARRIVALS)).with_columns(gone=col("state") != "live")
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
    unmatched = winners.filter(first & col("gone")).join(arrivals.filter(~col("gone")), on="id", how="anti")
    return (
        _counted(winners["outcome"])
        + _counted("source/" + winners["source"])
        + _counted("unmatched/" + unmatched["source"])
    )


def _learn(bucket: Bucket) -> None:
    bucket.write(KNOWN, bucket.read(_LEARNED))
    bucket.write(_SEEN, bucket.find(KNOWN, bucket.read(DROPPED)["hash"]))


def _survey(bucket: Bucket) -> Counter[str]:
    """The kinds of record that the snapshot has, as "source/type"."""
    seen = bucket.find(HEADS, bucket.read(_SEEN)["id"], ["source", "type", "gone"]).filter(~col("gone"))
    return _counted(seen["source"] + "/" + seen["type"])


def _mark_absent(scope: list[str], bucket: Bucket) -> dict[str, int]:
    heads = bucket.read(HEADS).filter(~col("gone"), (col("source") + "/" + col("type")).is_in(scope))
    lacking = ~col("id").is_in(bucket.read(_SEEN)["id"].implode())
    changed = heads.filter(lacking != col("absent")).with_columns(absent=lacking, generation=bucket.generation)
    bucket.write(HEADS, changed)
    return {"absent": int(changed["absent"].sum())}


def _counted(values: pl.Series) -> Counter[str]:
    return Counter(dict(values.value_counts().iter_rows()))


def _under(prefix: str, counts: Counter[str]) -> dict[str, int]:
    return {name.partition("/")[2]: count for name, count in sorted(counts.items()) if name.startswith(f"{prefix}/")}
