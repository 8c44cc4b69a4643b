"""Runs an export's tasks. It holds no lock, so it writes nothing to the workspace."""

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager, nullcontext
from dataclasses import dataclass
from typing import TypeVar

from msgspec.structs import replace

from pipeline.errors import DamagedFileError, TryLaterError
from pipeline.settings import Settings
from pipeline.tasks.cluster import Cluster
from pipeline.tasks.progress import progress
from pipeline.tasks.signals import reclaim_signals
from pipeline.workspace.workspace import Workspace

Task = TypeVar("Task")
Result = TypeVar("Result")

ROWS_PER_TASK = 10_000
ROWS_WORTH_A_CLUSTER = 100_000


@dataclass
class Workers:
    workspace: Workspace
    cluster: Cluster
    shows_progress: bool
    _resources: ExitStack

    def map(
        self, label: str, function: Callable[[Task], Result], tasks: Iterable[Task], count: int
    ) -> Iterator[Result]:
        """The results of `count` tasks, in their order."""
        return self._resources.enter_context(closing(self._results(label, function, tasks, count)))

    def _results(
        self, label: str, function: Callable[[Task], Result], tasks: Iterable[Task], count: int
    ) -> Generator[Result]:
        with progress(label, count) if self.shows_progress and count > 1 else nullcontext(lambda _: None) as advance:
            for _, result in self.cluster.map(function, tasks, in_order=True):
                yield result
                advance(1)


@contextmanager
def workers_for(settings: Settings, workspace: Workspace, rows: int, *, shows_progress: bool) -> Iterator[Workers]:
    """For so many rows of entities. A few are done in this process."""
    reclaim_signals()
    if rows < ROWS_WORTH_A_CLUSTER:
        settings = replace(settings, workers=0, scheduler="")
    try:
        with closing(Cluster(settings)) as cluster, ExitStack() as resources:
            yield Workers(workspace, cluster, shows_progress, resources)
    except DamagedFileError as error:
        if set(workspace.manifest.paths()) <= set(Workspace.open(workspace.store).manifest.paths()):
            raise
        raise TryLaterError("A later run has removed files that this export was reading. Export again.") from error
