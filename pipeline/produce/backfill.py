"""Maps stored raw records again with today's rules."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import polars as pl
from polars import Binary, col

from mappings.keys import source_of
from mappings.model import Record, Skip
from mappings.rules import Rules
from pipeline.errors import UsageError
from pipeline.produce.arrivals import Arrivals, digest
from pipeline.produce.error_budget import over_budget
from pipeline.produce.gnd_deletions import may_name_idn
from pipeline.produce.heads import admit
from pipeline.produce.receipts import Receipt, count_receipts, warn_of_rejects
from pipeline.produce.rules import RuleFiles, note_facets, require_source, stamps_of, warn_of_misspelt_sources
from pipeline.produce.versions import RETIRED, Circumstances
from pipeline.tasks.job import Job
from pipeline.tasks.steps import steps_of
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.ids import node_id
from pipeline.workspace.parsed import read_parsed
from pipeline.workspace.rejects import OF_BACKFILL, column_of
from pipeline.workspace.summary import add_finding
from pipeline.workspace.table import Table
from pipeline.workspace.tables import HEADS
from producers import registry
from producers.parse import Fault, map_frames
from producers.reject import Reject

_RECORD_WORK = 8000
_RECORDS_AT_ONCE = 2048

_RETIRED = Table("retired", HEADS.schema, scratch=True)
"""Heads whose record today's rules skip, or give another key."""

_STILL_ABSENT = Table("still_absent", {"id": Binary, "hash": Binary}, scratch=True)
"""The new keys of records that a snapshot had deleted under their old ones."""


@dataclass(frozen=True)
class Selection:
    source: str = ""
    since: str = ""
    until: str = ""
    """With `since`, the first and last day on which the records were modified, as YYYY-MM-DD."""


def backfill(job: Job, selection: Selection) -> None:
    manifest, rules = job.workspace.manifest, RuleFiles.of(job.settings, job.workspace.manifest)
    compiled = rules.load()
    if selection.source:
        require_source(manifest, selection.source)
    warn_of_misspelt_sources(job.settings, manifest.rules)
    if selection.until and selection.since > selection.until:
        raise UsageError(f"The first day, {selection.since}, is after the last, {selection.until}.")
    with steps_of(job, "backfill", rules, selection) as steps:
        manifest.generation += 1
        earlier, remap, warned = list(manifest.rejects), partial(_remap_range, rules, selection), set[str]()
        receipts = steps.run_reporting("Mapping again", remap, Receipt, HEADS, weight=steps.rows(HEADS) * _RECORD_WORK)
        for receipt in receipts:
            warn_of_rejects(receipt, warned)
        count_receipts(job.run, receipts)
        if refusal := over_budget(receipts, job.settings, "Nothing was published"):
            raise refusal
        job.run.absent += steps.run("Retiring records", _retire, _RETIRED)["retired"]
        given = Circumstances(manifest.normalized, manifest.damaged, remapped=True)
        new_sources = set(admit(steps, given)).difference(manifest.rules)
        steps.run("Keeping deletions", _keep_absent, _STILL_ABSENT, reads=[HEADS])
    if selection == Selection():  # It has met again all that earlier backfills could not map.
        for path in earlier:
            if OF_BACKFILL in column_of(job.workspace.store, path, "kind")[:1]:
                del manifest.rejects[path]
        manifest.facets = []  # No record has a field of other rules any more.
    note_facets(manifest, compiled)
    mappings = {each for receipt in receipts for each in receipt.mappings}
    for source in sorted({*manifest.rules, *new_sources}):
        remaining = [] if selection in (Selection(), Selection(source)) else manifest.rules.get(source, [])
        manifest.rules[source] = sorted({*remaining, *stamps_of(compiled, source, mappings)})


def _selected(heads: pl.DataFrame, selection: Selection) -> pl.DataFrame:
    heads = heads.filter(col("file") != "")
    if selection.source:
        heads = heads.filter(col("source") == selection.source)
    if selection.since or selection.until:
        heads = heads.filter(col("modified").is_between(pl.lit(selection.since or "0"), pl.lit(selection.until or "~")))
    return heads


def _remap_range(rule_files: RuleFiles, selection: Selection, bucket: Bucket) -> Receipt:
    rules, receipt, rejects = rule_files.load(), Receipt(), list[Reject]()
    for heads in _selected(bucket.read(HEADS), selection).sort("file", "row").iter_slices(_RECORDS_AT_ONCE):
        stored = read_parsed(bucket.store, heads, ["key", "format", "raw", "source_option", "oai_identifier"])
        for alike in stored.partition_by("format", "source_option"):
            rejects += _remap(bucket, rules, alike, receipt)
    receipt.written = bucket.close()
    receipt.reject(bucket.store, rejects)
    return receipt


def _remap(bucket: Bucket, rules: Rules, stored: pl.DataFrame, receipt: Receipt) -> list[Reject]:
    rows, rejects, retired, still_absent = Arrivals(), [], [], []
    source_option = stored["source_option"][0]
    frames = [(0, raw, "") for raw in stored["raw"]]
    outcomes = map_frames(registry.named(stored["format"][0]), frames, rules, source_option)
    for old, mapped in zip(stored.iter_rows(named=True), outcomes, strict=True):
        record = mapped.result
        receipt.mappings.add((source_of(record.key if isinstance(record, Record) else old["key"]), mapped.mapping))
        if isinstance(record, Fault):
            reject = old["file"], old["row"] + 1, old["key"], OF_BACKFILL, record.reason, old["format"], old["raw"]
            rejects.append(Reject(*reject))
            continue
        if not isinstance(record, Skip) and old["gone"] and (may_name_idn(record) or _is_lone_header(old)):
            receipt.unchanged += 1  # Its key came from the record that it deleted.
            continue
        if isinstance(record, Skip):
            add_finding(receipt.skips, record.reason, 1, old["key"])
        elif digest(record) == old["digest"]:
            receipt.unchanged += 1
        else:
            rows.add_again(record, old, mapped.fingerprint)
        if isinstance(record, Skip) or node_id(record.key) != old["id"]:
            retired.append(old["id"])
            if old["absent"] and not old["gone"] and not isinstance(record, Skip):
                still_absent.append((node_id(record.key), old["hash"]))
    bucket.write(
        _RETIRED,
        stored.filter(col("id").is_in(pl.Series(retired, dtype=Binary).implode()) & ~(col("gone") & col("absent"))),
    )
    bucket.write(_STILL_ABSENT, still_absent)
    rows.write(bucket, source_option)
    receipt.stored += len(rows)
    return rejects


def _is_lone_header(stored: dict[str, Any]) -> bool:
    return any(header and header.alone for header in registry.named(stored["format"]).headers(stored["raw"]))


def _retire(bucket: Bucket) -> dict[str, int]:
    """Being gone, they are beyond a snapshot's reach. One that was absent is so again if other rules take it."""
    heads = bucket.read(_RETIRED)
    mark = pl.when("absent").then(pl.lit(b"")).otherwise(pl.lit(RETIRED))
    bucket.write(HEADS, heads.with_columns(digest=mark, gone=True, absent=True, generation=bucket.generation))
    return {"retired": heads.filter(~col("absent")).height}


def _keep_absent(bucket: Bucket) -> None:
    moved = bucket.read(_STILL_ABSENT)
    heads = bucket.find(HEADS, moved["id"]).join(moved, on=["id", "hash"], how="semi")
    bucket.write(HEADS, heads.with_columns(absent=True, generation=bucket.generation))
