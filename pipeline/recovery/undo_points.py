"""Before a run changes records, the manifest is kept as an undo point. The files that it lists stay with it."""

from collections.abc import Iterator
from contextlib import contextmanager

import msgspec
from msgspec.structs import replace

from pipeline.tasks.job import Job
from pipeline.workspace.manifest import Manifest, Part, UndoPoint
from pipeline.workspace.store import new_name
from pipeline.workspace.tables import HEADS
from pipeline.workspace.workspace import UNDO


@contextmanager
def undoable(job: Job) -> Iterator[None]:
    """All that is produced before one normalize shares a point."""
    before = job.workspace.manifest.copy()
    yield
    manifest, run = job.workspace.manifest, job.run
    if manifest.tables.get(HEADS.name) == before.tables.get(HEADS.name):
        return
    if point := open_point(manifest):
        manifest.undo[-1] = replace(point, changed=point.changed or run.changed_records)
        return
    state = msgspec.json.encode(replace(before, runs=[], undo=[], targets={}, rejects={}))
    path = f"{UNDO}/{new_name()}.json"
    file = Part(path, 0, "", "", before.generation, 0, *job.workspace.store.write(path, [state]))
    manifest.undo.append(UndoPoint(run.number, run.command, run.started, before.normalized, file, run.changed_records))


def open_point(manifest: Manifest) -> UndoPoint | None:
    """The point from before the records that are produced and not yet normalized."""
    return next((point for point in manifest.undo[-1:] if point.normalized == manifest.normalized), None)


def trim_points(job: Job) -> None:
    """After a normalize. A harvest that only repeated itself leaves nothing to undo."""
    manifest = job.workspace.manifest
    manifest.undo = [point for point in manifest.undo if point.changed][-job.settings.keep_undo :]
