"""The Python API: each function does what the command of its name does. docs/python.md shows it in use."""

import os
from collections.abc import Iterable, Iterator
from datetime import date
from typing import TYPE_CHECKING

from msgspec import Struct

from pipeline import runs
from pipeline.entity import Entity
from pipeline.errors import UsageError
from pipeline.lookup import changes as changing
from pipeline.lookup import explanation
from pipeline.lookup.entities import all_entities, find_entities
from pipeline.migration import open_workspace
from pipeline.produce.backfill import Selection
from pipeline.settings import Settings
from pipeline.summary import Summary
from pipeline.upkeep import compact, tidy_parsed
from pipeline.workspace.journal import discard_journal
from pipeline.workspace.workspace import Workspace

if TYPE_CHECKING:
    from pipeline.load.verify import Verdict

__all__ = [
    *("Settings", "load_settings", "run", "produce", "normalize", "load", "backfill"),
    *("verify", "rollback", "vacuum", "entities", "show", "explain", "changes"),
]

Inputs = str | os.PathLike[str] | Iterable[str | os.PathLike[str]]


class Vacuumed(Struct, frozen=True):
    freed_bytes: int
    dropped_collections: list[str]


def run(
    settings: Settings, inputs: Inputs = (), *, rebuild: bool = False, force: bool = False, dry_run: bool = False
) -> Summary:
    """Produce, normalize and load. With no inputs, take what is new in the configured sources."""
    _check_rebuild(settings, rebuild)
    # Without anything to read, a run still publishes editors' decisions and catches Solr up.
    paths = _paths(inputs)
    has_input = bool(paths or settings.sources) or not Workspace.exists(settings.workspace)
    with runs.started(settings, "run", runs.whole(runs.READING, settings), create=True, dry_run=dry_run) as job:
        with runs.all_or_nothing(job):
            if has_input:
                runs.produce_stage(job, paths)
            runs.normalize_stage(job, force=force)
        if not settings.no_load:
            runs.load_stage(job, rebuild=rebuild)
        runs.compact_stage(job)
    return job.run.summary


def produce(settings: Settings, inputs: Inputs = ()) -> Summary:
    with runs.started(settings, "produce", runs.READING, create=True) as job:
        runs.produce_stage(job, _paths(inputs))
    return job.run.summary


def normalize(settings: Settings, *, force: bool = False) -> Summary:
    with runs.started(settings, "normalize", runs.NORMALIZING) as job:
        runs.normalize_stage(job, force=force)
        runs.compact_stage(job)
    return job.run.summary


def load(settings: Settings, *, rebuild: bool = False) -> Summary:
    with runs.started(settings, "load", runs.LOADING) as job:
        runs.load_stage(job, rebuild=rebuild)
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
    with runs.started(settings, "backfill", runs.whole(runs.MAPPING_AGAIN, settings), dry_run=dry_run) as job:
        with runs.all_or_nothing(job):
            runs.backfill_stage(job, selection)
            runs.normalize_stage(job, force=force)
        if not settings.no_load:
            runs.load_stage(job, rebuild=rebuild)
        runs.compact_stage(job)
    return job.run.summary


def verify(settings: Settings, *, repair: bool = False) -> "Verdict":
    from pipeline.load import verify as verifying

    with runs.started(settings, "verify") as job:
        return verifying.verify(job, repair=repair)


def rollback(settings: Settings) -> str:
    """Return to the collection from before the last rebuild, and give its name."""
    from pipeline.load import history

    with runs.started(settings, "rollback") as job:
        return history.rollback(job)


def vacuum(settings: Settings, *, rejects: bool = False) -> Vacuumed:
    """Compact every table, and remove superseded records, old collections and, if asked, the rejects."""
    from pipeline.load import history

    with runs.started(settings, "vacuum") as job:
        size = job.workspace.size()
        discard_journal(job.workspace.store)
        tidy_parsed(job)
        compact(job, fully=True)
        if rejects:
            job.workspace.manifest.rejects.clear()
        job.publish()
        job.workspace.sweep()
        return Vacuumed(max(0, size - job.workspace.size()), history.drop_old_collections(job))


def entities(settings: Settings) -> Iterator[Entity]:
    """Every live entity in the order of their ids. `Entity.public()` is what `export` prints."""
    return all_entities(Workspace.open(settings.workspace))


def show(settings: Settings, reference: str) -> Entity:
    """The entity with a bbid, record key or identifier."""
    return find_entities(open_workspace(settings), reference)[0]


def explain(settings: Settings, first: str, second: str | None = None) -> explanation.Explanation:
    return explanation.explain(open_workspace(settings), first, second)


def changes(settings: Settings, run: int | None = None) -> Iterator[changing.Event]:
    """The events of a run; by default, of the last one that normalized."""
    workspace = Workspace.open(settings.workspace)
    chosen = changing.choose_run(workspace.manifest, run)
    return changing.events(workspace.store, chosen, settings.tenant or settings.collection)


def _check_rebuild(settings: Settings, rebuild: bool) -> None:
    if rebuild and settings.no_load:
        raise UsageError("--rebuild loads a new collection, so it cannot go with --no-load.")


def _paths(inputs: Inputs) -> list[str]:
    """A lone path is one input, and not a list of letters."""
    return [os.fspath(path) for path in ([inputs] if isinstance(inputs, str | os.PathLike) else inputs)]
