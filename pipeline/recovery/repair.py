"""Mends what can be mended by copying or unlisting, and notes the rest for the next normalize."""

import logging

from msgspec import Struct

from pipeline.errors import BibmillError, DamagedFileError, RefusedError
from pipeline.recovery.damage import Fault, has_spare, parts_for_undo
from pipeline.recovery.lost_records import Lost, give_up, lost_records
from pipeline.settings import Settings
from pipeline.tasks.job import Job
from pipeline.wording import counted
from pipeline.workspace.lock import locked
from pipeline.workspace.manifest import PREVIOUS, read_manifest, write_manifest
from pipeline.workspace.store import Store, spare_of
from pipeline.workspace.tables import IDS, MEMBERS

log = logging.getLogger(__name__)


class Checked(Struct, kw_only=True):
    files: int
    faults: list[Fault]
    """As they were found, before any repair."""
    repaired: bool = False
    lost: Lost = Lost()

    @property
    def ok(self) -> bool:
        return self.repaired or not self.faults


def restore_manifest(settings: Settings) -> list[Fault]:
    """Put the previous manifest in the place of a damaged one."""
    store = Store.at(settings.workspace, settings.retries)
    try:
        read_manifest(store)
    except DamagedFileError:
        with locked(store):
            if not (previous := read_manifest(store, PREVIOUS)):
                raise
            write_manifest(store, previous)
        return [Fault("manifest.json", "was damaged, and the previous one has taken its place")]
    return []


def repair_files(job: Job, faults: list[Fault], *, force: bool) -> Lost:
    """Afterwards the manifest's `damaged` has the files that the entities must be worked out anew without."""
    manifest, damaged = job.workspace.manifest, {fault.path for fault in faults}
    damaged -= _copy_spares(job, damaged)
    _drop_undo_points(job, damaged)
    for path in sorted(damaged & manifest.rejects.keys()):
        log.warning("The rejects of run %d in %s are lost.", manifest.rejects.pop(path), path)
    for run in manifest.runs:
        run.changes = [path for path in run.changes if path not in damaged]
    manifest.damaged = sorted(part.path for part in manifest.parts() if part.path in damaged)
    _check_that_enough_is_left(job, force)
    lost = lost_records(job, prepare=True)
    if force:
        give_up(job, also_live=True)
        if lost.records:
            log.warning("Dropped %s of damaged parsed files.", counted(lost.records, "record"))
    return Lost() if force else lost


def _copy_spares(job: Job, damaged: set[str]) -> set[str]:
    workspace, mended = job.workspace, set[str]()
    for path in {
        part.path for part in (*workspace.manifest.parts(), *parts_for_undo(workspace)) if has_spare(part.path)
    }:
        for sound, other in (path, spare_of(path)), (spare_of(path), path):
            if other in damaged and sound not in damaged:
                if not job.dry_run:
                    workspace.store.replace(other, workspace.store.read(sound))
                mended.add(other)
    return mended


def _drop_undo_points(job: Job, damaged: set[str]) -> None:
    """Undo goes back one point after the other, so those before a damaged one go too."""
    points = job.workspace.manifest.undo
    for place, point in reversed(list(enumerate(points))):
        if any(part.path in damaged for part in (point.file, *job.workspace.parts_at(point.file.path))):
            log.warning("Run %d and those before it can no longer be undone.", point.run)
            del points[: place + 1]
            return


def _check_that_enough_is_left(job: Job, force: bool) -> None:
    workspace, damaged = job.workspace, job.workspace.manifest.damaged
    for path in filter(has_spare, damaged):
        raise BibmillError(
            f"{workspace.store}/{path}: both this file and its copy {spare_of(path)} are damaged, and nothing else "
            "tells what they said. Restore one from a backup."
        )
    if not force and all(any(part.path in damaged for part in workspace.parts(table)) for table in (MEMBERS, IDS)):
        raise RefusedError(
            f"Files in both index/{MEMBERS.name}/ and {IDS.folder}/ are damaged, so some entities could get other "
            "ids. Restore either folder from a backup, or add --force."
        )
