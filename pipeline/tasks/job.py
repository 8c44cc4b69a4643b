"""One command's hold on a workspace: the lock, the cluster, publishing, and the record of the run."""

import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime

from msgspec.structs import replace

from pipeline.errors import BibmillError, Interrupted, RefusedError
from pipeline.settings import Settings
from pipeline.tasks.cluster import Cluster
from pipeline.tasks.signals import reclaim_signals
from pipeline.workspace.datestamps import dating
from pipeline.workspace.journal import discard_journal
from pipeline.workspace.lock import locked
from pipeline.workspace.manifest import Manifest, write_manifest
from pipeline.workspace.store import Store
from pipeline.workspace.summary import NOT_ENDED, Run, current_run, time_ended
from pipeline.workspace.workspace import DATA_FOLDERS, Workspace
from producers.addresses import printable

PUBLISHING = "review"
"""The command on record for a run that only publishes decisions."""

_QUIET_SECONDS = 6 * 3600
"""So long after the last run, those who were reading the files that it replaced are taken to have finished."""


@dataclass
class Job:
    settings: Settings
    workspace: Workspace
    cluster: Cluster
    run: Run
    dry_run: bool
    _published: Manifest
    _written: Manifest
    """The same with this run on record, as it is in the file."""
    _check_lock: Callable[[], None]
    _in_use: set[str]
    """The files that outlast this run, since a reader may be on any manifest that was published."""

    def publish(self) -> None:
        """Make the manifest in memory the one that everybody sees. A dry run keeps it to itself."""
        if not self.dry_run:
            self._check_lock()
            with dating(self.workspace.manifest):
                snapshot = self.workspace.manifest.copy()
                snapshot.runs = _kept([*snapshot.runs, self.run], self.settings)
                write_manifest(self.workspace.store, snapshot, previous=self._written)
            self._written, self._published = snapshot.copy(), self.workspace.manifest.copy()
            self._in_use.update(snapshot.paths())

    def revert(self, to: Manifest) -> None:
        """Go back to an earlier manifest. The rejects stay, since they say why."""
        to.rejects = self.workspace.manifest.rejects
        self._in_use -= {*self.workspace.manifest.paths()} - {*to.paths()}
        self.workspace.manifest = to

    @contextmanager
    def timed(self, stage: str) -> Iterator[None]:
        started = time.monotonic()
        try:
            yield
        finally:
            self.run.stage_seconds[stage] = round(time.monotonic() - started, 3)


@contextmanager
def open_job(settings: Settings, command: str, *, create: bool = False, dry_run: bool = False) -> Iterator[Job]:
    """Lock the workspace for a command. Ending well publishes; an error keeps what was published before it."""
    reclaim_signals()
    store = Store.at(settings.workspace, settings.retries)
    if not create:
        Workspace.open(store)
    with locked(store, brief=command == PUBLISHING) as check_lock, closing(Cluster(settings)) as cluster:
        workspace = Workspace.open_or_create(store)
        in_use = _make_room(workspace, command)
        before, started = workspace.manifest.copy(), time.monotonic()
        run = Run(
            number=before.runs[-1].number + 1 if before.runs else 1,
            command=command,
            started=datetime.now(UTC).isoformat(timespec="seconds"),
            exit_status=1,
            error=NOT_ENDED,
        )
        job = Job(settings, workspace, cluster, run, dry_run, before.copy(), before, check_lock, in_use)
        current_run.set(run)
        job.publish()
        try:
            yield job
        except BaseException as error:
            job.revert(job._published)
            cause = Interrupted() if isinstance(error, KeyboardInterrupt) else error
            run.exit_status = cause.exit_status if isinstance(cause, BibmillError | Interrupted) else 1
            run.error = printable(str(cause)) or type(cause).__name__
            # A full disk may refuse even this, and the first error is the one to tell.
            with suppress(OSError, BibmillError):
                if isinstance(error, RefusedError):
                    discard_journal(store)
                _finish(job, before, started)
            raise
        if run.error == NOT_ENDED:
            run.exit_status, run.error = 0, ""
        _finish(job, before, started)


def _make_room(workspace: Workspace, command: str) -> set[str]:
    """Remove the files that earlier runs replaced, and give those that readers may still be using.

    Publishes follow each other within seconds, so they remove such files only after a quiet spell.
    """
    runs = workspace.manifest.runs
    if command == PUBLISHING and runs and time.time() - time_ended(runs[-1].started, runs[-1].seconds) < _QUIET_SECONDS:
        return set(workspace.files(DATA_FOLDERS))
    workspace.sweep()
    return set(workspace.manifest.paths())


def _kept(runs: list[Run], settings: Settings) -> list[Run]:
    """The last runs of each command and its last success, lest a frequent command push out a nightly one."""
    kept = dict[int, Run]()
    for command in {run.command for run in runs}:
        own = [run for run in runs if run.command == command]
        if command == PUBLISHING:  # Editors make many in an hour, and the feed of changes needs them all.
            kept |= {run.number: replace(run, fill={}) for run in own[-settings.keep_publishes :]}
        successes = [run for run in own if not run.exit_status]
        kept |= {run.number: run for run in own[-settings.keep_runs :] + successes[-1:]}
    return [kept[number] for number in sorted(kept)]


def _finish(job: Job, before: Manifest, started: float) -> None:
    job.run.seconds = round(time.monotonic() - started, 3)
    job.run.summary.entities.total = job.workspace.manifest.total
    job.run.fill = job.workspace.manifest.fill
    job.cluster.close()
    if job.dry_run:
        job.workspace.manifest, job.run.changes = before, []
    job._check_lock()
    job.workspace.sweep(keep=[*job._in_use, *job.run.changes])
    job.publish()
