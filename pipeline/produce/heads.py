"""Stores the arrivals, and keeps the newest version of each record key."""

import logging
from collections import Counter
from functools import partial

import polars as pl
from polars import col

from mappings.rules.rules import unload_rules
from pipeline.produce.arrivals import ARRIVALS, UNSOURCED_HOLDINGS
from pipeline.produce.oai_identifiers import resolve_headers
from pipeline.produce.record_types import HOLDINGS
from pipeline.produce.snapshots import DROPPED, SEEN, TIME
from pipeline.produce.unsourced_holdings import RECALLED, place, recall_unplaced, title_sources
from pipeline.tasks.progress import begin_step
from pipeline.tasks.steps import Steps
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.parsed import write_parsed
from pipeline.workspace.summary import add_finding
from pipeline.workspace.table import Table
from pipeline.workspace.tables import HEADS, KNOWN

log = logging.getLogger(__name__)

RETIRED = b"retired"
"""The digest of a head that is gone and absent only because of the rules, and so returns when they take it again."""

_OF_HOLDINGS = "holdings record, kept with its title's edition"

_LEARNED = Table("learned", KNOWN.schema, scratch=True)

_VERSION, _DATESTAMP, _GONE = col("version"), col("datestamp"), col("gone")


def admit(steps: Steps, *, snapshot: bool = False, remapped: bool = False) -> list[str]:
    """Let the arrivals that are newest become the heads, and return their sources."""
    begin_step("Storing records")
    steps.job.cluster.tell_workers(unload_rules)
    resolve_headers(steps)
    manifest, run = steps.job.workspace.manifest, steps.job.run
    counts, earlier_sources = run.summary.records, title_sources(manifest)
    found = _store(steps, snapshot, remapped)
    if not remapped and title_sources(manifest) != earlier_sources:
        recall_unplaced(steps)
        place(steps, RECALLED)
        _store(steps, False, False)
    place(steps, UNSOURCED_HOLDINGS)
    found += _store(steps, snapshot, remapped)
    run.changed_holdings += found["changed holdings"]
    if found["holdings"]:
        add_finding(run.skips, _OF_HOLDINGS, found["holdings"])
    counts.skipped += found["holdings"]
    counts.new += found["new"]
    counts.changed += found["changed"]
    counts.deleted += found["deleted"]
    counts.unchanged -= found["new"] + found["changed"] + found["deleted"] + found["holdings"]
    unmatched = _under("unmatched", found)
    if unmatched and manifest.total:  # In a first load, all of them do.
        listed = ", ".join(f"{count:,} of `{source}`" for source, count in unmatched.items())
        log.info("Deletions and redirects that name no stored record: %s.", listed)
    steps.run("Remembering records", _learn, _LEARNED, DROPPED, reads=[KNOWN])
    return list(_under("source", found))


def _store(steps: Steps, snapshot: bool, remapped: bool) -> Counter[str]:
    damaged = steps.job.workspace.manifest.damaged
    return steps.run("Storing records", partial(_admit, snapshot, remapped, damaged), ARRIVALS, reads=[HEADS])


def _admit(snapshot: bool, remapped: bool, damaged: list[str], bucket: Bucket) -> Counter[str]:
    arrivals = write_parsed(bucket, bucket.read(ARRIVALS)).with_columns(gone=col("state") != "live")
    newest = _newest(arrivals)
    rows = newest.join(bucket.find(HEADS, newest["id"]), on="id", how="left", suffix="_old")

    first, differs = col("version_old").is_null(), col("digest") != col("digest_old")
    retired, same_bytes = col("digest_old") == RETIRED, col("hash") == col("hash_old")
    by_datestamp = (_DATESTAMP > 0) & (col("datestamp_old") > 0) & (col("datestamp_old") != _DATESTAMP)
    replaces = pl.when(by_datestamp).then(col("datestamp_old") < _DATESTAMP).otherwise(_is_newer(retired))
    if remapped:
        replaces |= same_bytes
    # Its stored form was lost with a damaged file, and a dump has brought it again.
    recovered = same_bytes & col("file_old").is_in([*damaged, ""])
    stays_absent = (col("absent") & (recovered | (~retired & remapped))).fill_null(False)
    winners = rows.filter(first | recovered | (replaces & (differs | (col("datestamp_old") < _DATESTAMP))))
    winners = winners.with_columns(
        version=pl.when((col("datestamp_old") < _DATESTAMP) & (_VERSION > 0))
        .then(_VERSION)
        .otherwise(pl.max_horizontal("version", "version_old")),
        outcome=pl.when(~first & ~differs & (_GONE | (col("absent") == stays_absent)))
        .then(pl.lit("unchanged"))
        .when("gone")
        .then(pl.lit("deleted"))
        .when(first | col("gone_old") | col("absent"))
        .then(pl.lit("new"))
        .otherwise(pl.lit("changed")),
        absent=stays_absent,
        generation=bucket.generation,
    )
    bucket.write(HEADS, winners)
    versions = arrivals.unique("hash").with_columns(time=TIME)
    bucket.write(_LEARNED, versions)
    if snapshot:
        bucket.write(SEEN, versions)
    unmatched = winners.filter(first & _GONE & ~col("suppressed")).join(arrivals.filter(~_GONE), on="id", how="anti")
    of_holdings = col("type") == HOLDINGS
    changed_holdings = winners.filter(of_holdings, col("outcome") != "unchanged").height
    return (
        Counter({"holdings": arrivals.filter(of_holdings).height, "changed holdings": changed_holdings})
        + _counted(winners.filter(~of_holdings)["outcome"])
        + _counted("source/" + winners["source"])
        + _counted("unmatched/" + unmatched["source"])
    )


def _newest(arrivals: pl.DataFrame) -> pl.DataFrame:
    """Of equal versions a deletion counts, and otherwise the one that came last."""
    deleted = _GONE & ~col("suppressed")
    order = deleted & (_VERSION == 0), _VERSION, deleted, col("place")
    if (harvested := arrivals.filter(_DATESTAMP > 0)).height:
        latest = harvested.sort(_DATESTAMP, *order).unique("id", keep="last")
        arrivals = pl.concat([arrivals.filter(_DATESTAMP == 0), latest])
        # A record that was sent after a deletion outlives that.
        sent = pl.when(_GONE.any().over("id")).then(pl.max_horizontal(_VERSION, _DATESTAMP)).otherwise(_VERSION)
        order = order[0], sent, *order[2:]
    return arrivals.sort(*order).unique("id", keep="last")


def _is_newer(retired: pl.Expr) -> pl.Expr:
    """For an arrival and its head, where no two datestamps decide."""
    deletion_holds = col("gone_old") & ~_GONE & ~retired & ~col("suppressed_old")
    corrected = (col("version_old") == _VERSION) & ~deletion_holds
    sent_again = col("gone_old") & (col("datestamp_old") == 0) & (col("version_old") < _DATESTAMP)
    return (col("version_old") < _VERSION) | corrected | sent_again | (_VERSION == 0)


def _learn(bucket: Bucket) -> None:
    bucket.write(KNOWN, bucket.read(_LEARNED))
    bucket.write(SEEN, bucket.find(KNOWN, bucket.read(DROPPED)["hash"]))


def _counted(values: pl.Series) -> Counter[str]:
    return Counter(dict(values.value_counts().iter_rows()))


def _under(prefix: str, counts: Counter[str]) -> dict[str, int]:
    return {name.partition("/")[2]: count for name, count in sorted(counts.items()) if name.startswith(f"{prefix}/")}
