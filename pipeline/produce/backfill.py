"""Maps stored raw records again with today's rules."""

from dataclasses import dataclass
from functools import partial

import msgspec
import polars as pl
from polars import col

from mappings.errors import RecordError
from mappings.keys import own_id
from mappings.model import Skip
from mappings.rules import Rules
from pipeline.errors import UsageError
from pipeline.job import Job
from pipeline.produce.gnd_deletions import may_name_idn
from pipeline.produce.heads import RETIRED, admit
from pipeline.produce.parsed import REQUESTS, digest, read_parsed, request, write_parsed
from pipeline.produce.receipts import Receipt, Receipts
from pipeline.produce.rules import RuleFiles
from pipeline.steps import Bucket, Steps
from pipeline.workspace.table import Table
from pipeline.workspace.tables import HEADS
from producers.parse import Row, reparse
from producers.reject import Reject

_RETIRED = Table("retired", HEADS.schema, scratch=True)
"""Heads whose record today's rules skip, or give another key."""

_STILL_ABSENT = Table("still_absent", {"id": pl.String, "hash": pl.String}, scratch=True)
"""The new keys of records that a snapshot had deleted under their old ones."""


@dataclass(frozen=True)
class Selection:
    source: str = ""
    since: str = ""
    until: str = ""
    """With `since`, the first and last day on which the records were modified, as YYYY-MM-DD."""


def backfill(job: Job, selection: Selection) -> None:
    manifest, rules = job.workspace.manifest, RuleFiles.of(job.settings)
    if selection.source and selection.source not in manifest.rules:
        raise UsageError(
            f"There is no source {selection.source!r} here. There are: {', '.join(sorted(manifest.rules))}."
        )
    if selection.until and selection.since > selection.until:
        raise UsageError(f"The first day, {selection.since}, is after the last, {selection.until}.")
    manifest.generation += 1
    steps, receipts = Steps(job), Receipts(job)
    steps.run("Selecting records", partial(_select, selection), rows=steps.rows(HEADS))
    for found in steps.run("Mapping again", partial(_remap_files, rules), REQUESTS):
        for receipt in found:
            receipts.add(receipt)
    receipts.check_budget()
    job.run.absent += sum(steps.run("Retiring records", _retire, _RETIRED))
    for source in admit(steps, remapped=True):
        manifest.rules.setdefault(source, [rules.digest])
    steps.run("Keeping deletions", _keep_absent, _STILL_ABSENT)
    for source in [selection.source] if selection.source else manifest.rules:
        remaining = manifest.rules[source] if selection.since or selection.until else []
        manifest.rules[source] = sorted({*remaining, rules.digest})


def _select(selection: Selection, bucket: Bucket) -> None:
    heads = bucket.read(HEADS)
    if selection.source:
        heads = heads.filter(col("source") == selection.source)
    if selection.since or selection.until:
        heads = heads.filter(col("modified").is_between(pl.lit(selection.since or "0"), pl.lit(selection.until or "~")))
    request(bucket, heads.with_columns(replaces=True))


def _remap_files(rule_files: RuleFiles, bucket: Bucket) -> list[Receipt]:
    rules = rule_files.load()
    return [_remap(bucket, rules, heads) for heads in bucket.read(REQUESTS).partition_by("file")]


def _remap(bucket: Bucket, rules: Rules, heads: pl.DataFrame) -> Receipt:
    stored = read_parsed(bucket.store, heads, ["key", "format", "raw", "source_option"])
    receipt, rows, rejects, retired, still_absent = Receipt(), [], [], [], []
    for old in stored.iter_rows(named=True):
        try:
            record = reparse(old["format"], old["raw"], rules, old["source_option"])
        except RecordError as error:
            reject = old["file"], old["row"] + 1, old["key"], "mapping", str(error), old["format"], old["raw"]
            rejects.append(Reject(*reject))
            continue
        if not isinstance(record, Skip) and old["gone"] and may_name_idn(record):
            receipt.unchanged += 1  # Its key came from the record that it deleted.
            continue
        if isinstance(record, Skip):
            receipt.skips[record.reason] = receipt.skips.get(record.reason, (0, ""))[0] + 1, old["key"]
        elif digest(msgspec.json.encode(record)) == old["digest"]:
            receipt.unchanged += 1
        else:
            rows.append(Row(record=record, hash=int(old["hash"], 16), format=old["format"], raw=old["raw"]))
        if isinstance(record, Skip) or own_id(record.key) != old["id"]:
            retired.append(old["id"])
            if old["absent"] and not old["gone"] and not isinstance(record, Skip):
                still_absent.append((own_id(record.key), old["hash"]))
    bucket.write(_RETIRED, heads.filter(col("id").is_in(retired) & ~(col("gone") & col("absent"))))
    bucket.write(_STILL_ABSENT, still_absent)
    receipt.files, receipt.stored = write_parsed(bucket, rows, stored["source_option"][0]), len(rows)
    receipt.reject(bucket.store, rejects)
    return receipt


def _retire(bucket: Bucket) -> int:
    """Being gone, they are beyond a snapshot's reach. One that was absent is so again if other rules take it."""
    heads = bucket.read(_RETIRED)
    mark = pl.when("absent").then(pl.lit("")).otherwise(pl.lit(RETIRED))
    bucket.write(HEADS, heads.with_columns(digest=mark, gone=True, absent=True, generation=bucket.generation))
    return heads.filter(~col("absent")).height


def _keep_absent(bucket: Bucket) -> None:
    moved = bucket.read(_STILL_ABSENT)
    heads = bucket.find(HEADS, moved["id"]).join(moved, on=["id", "hash"], how="semi")
    bucket.write(HEADS, heads.with_columns(absent=True, generation=bucket.generation))
