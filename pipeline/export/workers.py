"""Runs an export's tasks. It holds no lock, so it writes nothing to the workspace."""

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager, nullcontext
from dataclasses import dataclass
from tempfile import TemporaryFile
from typing import Any, TypeVar

from msgspec.structs import replace

from pipeline.export.spill import Spill
from pipeline.settings import Settings
from pipeline.tasks.cluster import Cluster
from pipeline.tasks.progress import progress
from pipeline.tasks.signals import reclaim_signals
from pipeline.tasks.steps import task_count
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.spans import Span, parts_by_span
from pipeline.workspace.tables import ENTITIES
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

    def spans(self, rows: int, most: int | None = None) -> list[Span]:
        """Ranges of ids for so many rows. With `most`, they grow to that size while every worker still has one."""
        return Span().split(max(1, task_count(rows, self.cluster.size, ROWS_PER_TASK, most or ROWS_PER_TASK)))

    def buckets(self, spans: list[Span]) -> Iterator[Bucket]:
        """The entities by range."""
        for span, parts in zip(spans, parts_by_span(self.workspace.parts(ENTITIES), spans), strict=True):
            yield Bucket(self.workspace.store, 0, span, {ENTITIES.name: parts})

    def spill(self, **schema: Any) -> Spill:
        """One that lasts as long as the export."""
        return Spill(self._resources.enter_context(TemporaryFile()), schema, self.workspace.rows(ENTITIES))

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
    with closing(Cluster(settings)) as cluster, ExitStack() as resources:
        yield Workers(workspace, cluster, shows_progress, resources)
