"""A snapshot deletes the stored records that it lacks, unless they are newer than it is."""

import logging
from collections import Counter
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from functools import partial

import polars as pl
from msgspec import field
from polars import Binary, Int64, UInt64, col

from mappings.keys import holdings_key, record_key, stored_keys
from pipeline.produce.deliveries import Delivery
from pipeline.produce.record_types import SERIES_TITLE
from pipeline.tasks.steps import Report, Steps
from pipeline.wording import counted
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.ids import node_id
from pipeline.workspace.summary import SnapshotCounts
from pipeline.workspace.table import Table
from pipeline.workspace.tables import HEADS
from producers.parse import Parsed

log = logging.getLogger(__name__)

DROPPED = Table("dropped", {"hash": Binary}, scratch=True)
"""The hashes of a snapshot's records that were stored already."""
SEEN = Table("seen", {"id": Binary, "hash": Binary, "time": Int64}, scratch=True, work=500)

_EARLIEST_TIMESTAMP = 10**14
TIME = pl.max_horizontal(
    "timestamp",
    "datestamp",
    pl.when(col("version") >= _EARLIEST_TIMESTAMP).then("version"),
    col("modified").str.replace_all("-", "", literal=True).cast(Int64, strict=False) * 10**7,
)
"""When a version was made or sent, as YYYYMMDDhhmmssf, or 0."""

_SCOPE = col("source") + "/" + col("type").replace(SERIES_TITLE, "Edition")
_HASH_BITS = 40
"""A task's sum of so many fits in 64."""


class _Survey(Report):
    scopes: list[str] = field(default_factory=list)
    sources: list[tuple[str, int, int, int]] = field(default_factory=list)
    """Each with the sum of its records' hashes, their latest time that can be true, and their latest time."""


def note_unmapped(bucket: Bucket, parsed: Parsed, sources: Sequence[str]) -> None:
    """A record that is there but unreadable is not one that the source has dropped. Its number may be all we have."""
    bucket.write(DROPPED, [(known.to_bytes(8),) for known in parsed.known])
    numbers = {(reject.number.rpartition(":")[2] or reject.key).replace(" ", "") for reject in parsed.rejects} - {""}
    keys = {key for source in sources for number in numbers for key in stored_keys(record_key(source, number))}
    keys.update(holdings_key(source, number) for source in sources for number in numbers)
    keys.update(reject.key for reject in parsed.rejects if reject.key)
    bucket.write(SEEN, [(node_id(key), None, None) for key in keys])


def apply_snapshot(steps: Steps, missing: Sequence[Delivery], *, was_applied: bool) -> None:
    """With `was_applied`, its content is only noted."""
    run, applied = steps.job.run, steps.job.workspace.manifest.snapshots
    tomorrow = int(f"{datetime.now(UTC) + timedelta(days=1):%Y%m%d}2359599")
    survey = partial(_survey, tomorrow)
    surveys = steps.run_reporting("Surveying", survey, _Survey, reads=[SEEN, HEADS], weight=steps.weight(SEEN))
    digests, true_times, any_times = Counter[str](), Counter[str](), Counter[str]()
    for source, digest, true_time, any_time in (row for each in surveys for row in each.sources):
        digests[source] = (digests[source] + digest) % 2**63
        true_times[source], any_times[source] = max(true_times[source], true_time), max(any_times[source], any_time)
    sources = {scope: scope.rpartition("/")[0] for each in surveys for scope in each.scopes}
    if was_applied:
        applied.update({scope: digests[source] for scope, source in sources.items()})
    whole = _complete(set(sources.values()), missing)
    due = {
        scope: source for scope, source in sources.items() if source in whole and applied.get(scope) != digests[source]
    }
    for source in sorted(whole.difference(due.values())):
        log.info("The snapshot of `%s` has the content of the last one, so it is not applied again.", source)
    times = {scope: true_times[source] or any_times[source] for scope, source in due.items()}
    found = steps.run("Applying the snapshot", partial(_mark_absent, times), SEEN, HEADS) if due else Counter[str]()
    steps.drop(SEEN)
    applied.update({scope: digests[source] for scope, source in due.items()})

    counts = run.summary.snapshot = run.summary.snapshot or SnapshotCounts()
    counts.deleted += found["deleted"]
    counts.restored += found["restored"]
    counts.kept += found["kept"]
    run.absent += found["deleted"]
    if found["kept"]:
        log.info("Kept %s that the snapshot lacks, for being newer than it.", counted(found["kept"], "stored record"))


def _complete(sources: set[str], missing: Sequence[Delivery]) -> set[str]:
    """The sources of which no missing part has had records. A part that was never read may have any."""
    whole = set(sources)
    for each in missing:
        if lacking := sources.intersection(each.state.sources or sources):
            names = ", ".join(f"`{source}`" for source in sorted(lacking))
            log.warning(
                "The snapshot of %s deletes nothing until it is read together with its part %s.", names, each.name
            )
            whole -= lacking
    return whole


def _survey(tomorrow: int, bucket: Bucket) -> _Survey:
    seen = bucket.read(SEEN).drop_nulls("hash").unique("hash")
    rows = seen.join(bucket.find(HEADS, seen["id"], ["source", "type", "gone"]), on="id")
    by_source = rows.group_by("source").agg(
        digest=(col("hash").bin.reinterpret(dtype=UInt64) % 2**_HASH_BITS).sum(),
        true_time=col("time").filter(col("time") <= tomorrow).max(),
        any_time=col("time").max(),
    )
    scopes = rows.filter(~col("gone")).select(_SCOPE.unique()).to_series()
    return _Survey(scopes.to_list(), by_source.fill_null(0).rows())


def _mark_absent(times: dict[str, int], bucket: Bucket) -> dict[str, int]:
    heads = bucket.read(HEADS).filter(~col("gone"), _SCOPE.is_in(list(times)))
    seen = bucket.read(SEEN)
    lacking, readable = ~col("id").is_in(seen["id"].implode()), col("id").is_in(seen.drop_nulls("hash")["id"].implode())
    made = _SCOPE.replace_strict(times, default=0, return_dtype=Int64)
    newer = (made > 0) & (made < TIME)
    deleted = heads.filter(lacking, ~col("absent"), ~newer).with_columns(absent=True)
    restored = heads.filter(readable, col("absent"), col("file") != "").with_columns(absent=False)
    bucket.write(HEADS, pl.concat([deleted, restored]).with_columns(generation=bucket.generation))
    kept = heads.filter(lacking, ~col("absent"), newer)
    return {"deleted": deleted.height, "restored": restored.height, "kept": kept.height}
