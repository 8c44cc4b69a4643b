"""Returns to an undo point. Editors' decisions since then are applied again by the normalize that follows."""

import logging
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from msgspec.structs import replace
from polars import col

from pipeline.decisions.backlog import MARK, unpublished
from pipeline.errors import BibmillError, DamagedFileError, UsageError
from pipeline.fetch import is_harvest_mark
from pipeline.produce.known import FORGOTTEN, forget
from pipeline.produce.removal import forgotten
from pipeline.recovery.damage import missing_or_resized
from pipeline.recovery.republish import published_layers, republish
from pipeline.recovery.undo_points import open_point
from pipeline.recovery.undone_ids import keep_undone_ids
from pipeline.recovery.undone_records import UNDONE_HEADS, touch_entities
from pipeline.tasks.job import Job
from pipeline.tasks.steps import steps_of
from pipeline.wording import counted
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.manifest import Layer, Manifest, UndoPoint, read_manifest
from pipeline.workspace.summary import RecordCounts
from pipeline.workspace.tables import HEADS, IS_LIVE, MEMBERS

log = logging.getLogger(__name__)

_RESTORED = (
    *("tables", "parsed", "rules", "system_ids", "code_lists", "snapshots", "numbering", "mended", "damaged"),
    *("normalized", "decisions", "matching", "matching_off", "entities", "checksum", "fill"),
)


@contextmanager
def undone(job: Job, runs: int) -> Iterator[None]:
    """Within it, the workspace is as it was, and is to be normalized."""
    manifest = job.workspace.manifest
    unpublished(job.settings, manifest)  # The decisions must be at hand.
    points, published, heads = _chosen(job, runs), published_layers(job), [*job.workspace.layers(HEADS)]
    members = [*job.workspace.layers(MEMBERS)]
    if points:
        _restore(job, points[0])
        del manifest.undo[-len(points) :]
    since = manifest.normalized
    if job.workspace.needs_normalize:
        _take_back_pending(job)
    _count_records(job, heads, since)
    keep_undone_ids(job, members, since)
    yield
    republish(job, published, since, partial(touch_entities, heads, members, since))
    for point in reversed(points):
        log.info("Undid run %d (%s of %s).", point.run, point.command, point.started)


def _chosen(job: Job, runs: int) -> list[UndoPoint]:
    """Records that wait for normalize count as one run, also where no point was kept for them."""
    manifest = job.workspace.manifest
    if runs < 1:
        raise UsageError("The number of runs to undo must be 1 or more.")
    unkept = job.workspace.needs_normalize and not open_point(manifest)
    possible = len(manifest.undo) + unkept
    if not possible:
        raise BibmillError(
            f"There is no run to undo. The last {job.settings.keep_undo} that changed records can be, "
            "unless a vacuum, a repair or an upgrade came after them."
        )
    if runs > possible:
        raise BibmillError(f"Only {counted(possible, 'run')} can be undone, so nothing was changed.")
    return manifest.undo[possible - runs :]


def _restore(job: Job, point: UndoPoint) -> None:
    manifest, store = job.workspace.manifest, job.workspace.store
    then = read_manifest(store, point.file.path)
    if faults := missing_or_resized(store, [point.file, *(then.parts() if then else ())]):
        raise DamagedFileError(f"{faults[0].sentence(store)} Undo needs it. Run `bibmill check`.")
    assert then
    for name in _RESTORED:
        setattr(manifest, name, getattr(then, name))
    for name, read in manifest.inputs.items():
        earlier = then.inputs.get(name)
        is_as_then = earlier and earlier.content == read.content and not earlier.withdrawn
        manifest.inputs[name] = replace(read, withdrawn=not is_as_then)
    _restore_marks(manifest, then.marks)


def _restore_marks(manifest: Manifest, then: dict[str, str]) -> None:
    """A harvest is asked for again, since its good changes would never come a second time."""
    for key in [key for key, mark in manifest.marks.items() if mark != then.get(key)]:
        state = manifest.source_states.get(key)
        if key == MARK or is_harvest_mark(manifest.marks[key]):
            manifest.marks = {name: mark for name, mark in (manifest.marks | {key: then.get(key, "")}).items() if mark}
            if state:
                log.info("The next run harvests %s again, from where it was.", state.name)
        elif state:
            manifest.source_states[key] = replace(state, withdrawn=True)


def _take_back_pending(job: Job) -> None:
    """Any input since the last normalize may have brought these records, and any harvest."""
    manifest = job.workspace.manifest
    with steps_of(job, "take back") as steps:
        manifest.generation += 1
        weight = steps.weight(HEADS, since=manifest.normalized)
        steps.run("Taking records back", partial(_take_back, manifest.normalized), HEADS, weight=weight)
        forget(steps)
    last = max(
        (run.number for run in manifest.runs if "normalize" in run.stage_seconds and not run.exit_status), default=0
    )
    for name, read in manifest.inputs.items():
        if not 0 < read.runs[1] <= last:
            manifest.inputs[name] = replace(read, withdrawn=True)
    manifest.snapshots = {}
    _restore_marks(manifest, {key: mark for key, mark in manifest.marks.items() if key == MARK})
    log.info("Dropped the records that were produced and not normalized.")


def _take_back(normalized: int, bucket: Bucket) -> None:
    pending = bucket.read(HEADS, since=normalized)
    seen = bucket.as_of(HEADS, normalized).find(HEADS, pending["id"])
    bucket.write(HEADS, seen.with_columns(generation=bucket.generation))
    bucket.write(HEADS, forgotten(pending.join(seen, on="id", how="anti"), bucket.generation))
    bucket.write(FORGOTTEN, pending.join(seen, on=["id", "hash"], how="anti").filter(col("hash") != b""))


def _count_records(job: Job, undone_heads: list[Layer], since: int) -> None:
    manifest = job.workspace.manifest
    manifest.tables[UNDONE_HEADS.name] = undone_heads
    with steps_of(job, "count") as steps:
        weight = steps.weight(UNDONE_HEADS, since=since)
        found = steps.run("Counting records", partial(_count, since), UNDONE_HEADS, HEADS, weight=weight)
    del manifest.tables[UNDONE_HEADS.name]
    job.run.summary.records = RecordCounts(read=found.total(), **found)


def _count(since: int, bucket: Bucket) -> Counter[str]:
    undone_heads = bucket.read(UNDONE_HEADS, since=since)
    now, before = (rows.filter(IS_LIVE) for rows in (bucket.find(HEADS, undone_heads["id"]), undone_heads))
    both = now.join(before, on="id", suffix="_old")
    changed = both.filter(col("digest") != col("digest_old")).height
    return Counter(new=now.height - both.height, changed=changed, deleted=before.height - both.height)
