"""The Python API: each function does what the command of its name does. docs/python.md shows it in use."""

import os
from collections.abc import Iterable, Iterator
from datetime import date
from typing import TYPE_CHECKING

from msgspec import Struct
from msgspec.structs import replace

from pipeline.decisions.database import check_integrity
from pipeline.entity import Entity
from pipeline.errors import UsageError
from pipeline.export.exporting import export
from pipeline.lookup import changes as changing
from pipeline.lookup import explanation
from pipeline.lookup.entities import all_entities, find_entities
from pipeline.migration import open_workspace
from pipeline.produce.backfill import Selection
from pipeline.produce.deliveries import discard_downloads, raise_failures
from pipeline.recovery.damage import all_files, find_faults
from pipeline.recovery.lost_records import Lost
from pipeline.recovery.repair import Checked, repair_files, restore_manifest
from pipeline.recovery.undo_points import open_point
from pipeline.runs import stages
from pipeline.runs.compaction import compact, tidy_parsed
from pipeline.settings import Settings, load_settings
from pipeline.workspace.journal import discard_journal
from pipeline.workspace.summary import Summary
from pipeline.workspace.workspace import Workspace

if TYPE_CHECKING:
    from pipeline.load.verify import Verification

__all__ = [
    "Settings", "backfill", "changes", "check", "claim", "entities", "explain", "export", "load", "load_settings",
    "normalize", "produce", "remove", "rollback", "run", "show", "undo", "vacuum", "verify",
]  # fmt: skip

Inputs = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]


class Vacuumed(Struct, frozen=True):
    freed_bytes: int
    dropped_collections: list[str]


def run(
    settings: Settings,
    inputs: Inputs = (),
    *,
    only: str | Iterable[str] = (),
    rebuild: bool = False,
    force: bool = False,
    dry_run: bool = False,
) -> Summary:
    """Produce, normalize and load. With no inputs, take what is new in the configured sources, or `only` in some.

    If one of those fails, the others are published before its error is raised.
    """
    _check_rebuild(settings, rebuild)
    # Without anything to read, a run still publishes editors' decisions and catches Solr up.
    paths, names = _paths(inputs), _paths(only)
    has_input = bool(paths or names or settings.sources) or not Workspace.exists(settings.workspace)
    with stages.started(settings, "run", stages.whole(stages.READING, settings), create=True, dry_run=dry_run) as job:
        with stages.all_or_nothing(job):
            deliveries = stages.produce_stage(job, paths, names, force=force) if has_input else []
            stages.normalize_stage(job, force=force)
        discard_downloads(job, deliveries)
        stages.last_stages(job, rebuild=rebuild)
        raise_failures(deliveries)
    return job.run.summary


def produce(settings: Settings, inputs: Inputs = (), *, only: str | Iterable[str] = (), force: bool = False) -> Summary:
    with stages.started(replace(settings, no_load=True), "produce", stages.READING, create=True) as job:
        deliveries = stages.produce_stage(job, _paths(inputs), _paths(only), force=force)
        discard_downloads(job, deliveries)
        raise_failures(deliveries)
    return job.run.summary


def normalize(settings: Settings, *, force: bool = False) -> Summary:
    with stages.started(settings, "normalize", stages.NORMALIZING) as job:
        with stages.all_or_nothing(job):
            stages.normalize_stage(job, force=force)
        stages.compact_stage(job)
    return job.run.summary


def load(settings: Settings, *, rebuild: bool = False) -> Summary:
    with stages.started(settings, "load", stages.LOADING) as job:
        stages.load_stage(job, rebuild=rebuild)
    return job.run.summary


def backfill(
    settings: Settings,
    *,
    source: str = "",
    since: date | None = None,
    until: date | None = None,
    rebuild: bool = False,
    force: bool = False,
    dry_run: bool = False,
) -> Summary:
    """Map the stored records again: all, or those of one source, or those last modified between two days."""
    _check_rebuild(settings, rebuild)
    selection = Selection(source, f"{since:%F}" if since else "", f"{until:%F}" if until else "")
    with stages.started(settings, "backfill", stages.whole(stages.MAPPING_AGAIN, settings), dry_run=dry_run) as job:
        with stages.all_or_nothing(job):
            stages.backfill_stage(job, selection)
            stages.normalize_stage(job, force=force)
        stages.last_stages(job, rebuild=rebuild)
    return job.run.summary


def remove(
    settings: Settings, keys: str | Iterable[str] = (), *, source: str = "", force: bool = False, dry_run: bool = False
) -> Summary:
    """Delete the records with these keys, or all of one source."""
    if bool(named := _paths(keys)) == bool(source):
        raise UsageError("Name either the records to remove, or their source.")
    with stages.started(settings, "remove", stages.whole({}, settings), dry_run=dry_run) as job:
        with stages.all_or_nothing(job):
            stages.remove_stage(job, named, source)
            stages.normalize_stage(job, force=force)
        stages.last_stages(job)
    return job.run.summary


def undo(settings: Settings, *, count: int = 1, dry_run: bool = False) -> Summary:
    """Return to the state before the last runs that changed records. Editors' decisions stay."""
    with stages.started(settings, "undo", stages.whole({}, settings), dry_run=dry_run) as job:
        stages.normalize_stage(job, undo=count)
        stages.last_stages(job)
    return job.run.summary


def check(settings: Settings, *, repair: bool = False, force: bool = False, dry_run: bool = False) -> Checked:
    """Test every file against its checksum, and with `repair` rebuild what can be rebuilt. Solr is left alone."""
    restored = restore_manifest(settings) if repair and not dry_run else []
    with stages.started(settings, "check", dry_run=dry_run) as job:
        files = all_files(job.workspace)
        faults, lost = find_faults(job, files), Lost()
        check_integrity(settings)
        if repair:
            lost = repair_files(job, faults, force=force)
            job.publish()
            if job.workspace.manifest.damaged and not lost.records:
                stages.normalize_stage(job, force=force)
        repaired = repair and not (dry_run or lost.records) and bool(restored or faults)
        checked = Checked(files=len(files), faults=[*restored, *faults], repaired=repaired, lost=lost)
        if not checked.ok:
            job.run.exit_status, job.run.error = 1, faults[0].sentence(job.workspace.store)
    return checked


def verify(settings: Settings, *, repair: bool = False) -> "Verification":
    from pipeline.load import verify as verifying

    with stages.started(settings, "verify") as job:
        return verifying.verify(job, repair=repair)


def rollback(settings: Settings) -> str:
    """Return to the collection from before the last rebuild, and give its name."""
    from pipeline.load import history

    with stages.started(settings, "rollback") as job:
        return history.rollback(job)


def claim(settings: Settings) -> str:
    """Make this workspace the one that loads the collection, and give the collection's name."""
    from pipeline.load import ownership

    with stages.started(settings, "claim") as job:
        return ownership.claim(job)


def vacuum(settings: Settings, *, rejects: bool = False) -> Vacuumed:
    """Compact every table, and remove superseded records, old collections and, if asked, the rejects."""
    from pipeline.load import history

    with stages.started(settings, "vacuum") as job:
        size = job.workspace.size()
        discard_journal(job.workspace.store)
        manifest = job.workspace.manifest
        manifest.undo = [point] if job.workspace.needs_normalize and (point := open_point(manifest)) else []
        tidy_parsed(job)
        compact(job, fully=True)
        if rejects:
            manifest.rejects, manifest.mended = {}, {}
        job.publish()
        job.workspace.sweep()
        discard_downloads(job)
        return Vacuumed(max(0, size - job.workspace.size()), history.drop_old_collections(job))


def entities(settings: Settings) -> Iterator[Entity]:
    """Every live entity in the order of their ids. `Entity.public()` is what `export` prints."""
    return all_entities(open_workspace(settings))


def show(settings: Settings, reference: str) -> Entity:
    """The entity with a bbid, record key or identifier."""
    return find_entities(open_workspace(settings), reference)[0]


def explain(settings: Settings, first: str, second: str | None = None) -> explanation.Explanation:
    return explanation.explain(open_workspace(settings), first, second)


def changes(settings: Settings, run: int | None = None) -> Iterator[changing.Event]:
    """The events of a run; by default, of the last one that normalized."""
    workspace = open_workspace(settings)
    chosen = changing.choose_run(workspace.manifest, run)
    return changing.events(workspace.store, chosen, settings.tenant or settings.collection)


def _check_rebuild(settings: Settings, rebuild: bool) -> None:
    if rebuild and settings.no_load:
        raise UsageError("--rebuild loads a new collection, so it cannot go with --no-load.")


def _paths(inputs: Inputs) -> list[str]:
    """A lone path or name is one, and not a list of letters."""
    return [os.fspath(path) for path in ([inputs] if isinstance(inputs, str | os.PathLike) else inputs)]
