"""Runs tasks on Dask: a local cluster that starts with the first task, or the user's own."""

import logging
import os
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack
from functools import cached_property
from queue import SimpleQueue
from tempfile import TemporaryDirectory
from typing import Any, TypeVar

import pyarrow as pa

from pipeline.errors import BibmillError, TryLaterError
from pipeline.settings import Settings
from pipeline.workspace.parquet import forget_footers

Task = TypeVar("Task")
Result = TypeVar("Result")

_TASKS_AHEAD = 2
"""Tasks submitted for each worker: one to run, one to start next."""

_LOCAL_CONFIG = {
    "distributed.worker.profile.enabled": False,
    # Parsing holds the interpreter lock for longer than Dask expects, and that is no fault.
    "distributed.admin.tick.limit": "1h",
    # Watching itself takes an idle cluster a twelfth of a core.
    "distributed.admin.tick.interval": "2s",
    "distributed.admin.tick.cycle": "10s",
    "distributed.admin.system-monitor.interval": "1h",
    "distributed.scheduler.work-stealing-interval": "1s",
    "distributed.nanny.pre-spawn-environ": {
        **dict.fromkeys(("POLARS_MAX_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), 1),
        # Each task needs the memory that the last one freed. Getting it anew from the system costs a twentieth.
        "_RJEM_MALLOC_CONF": "dirty_decay_ms:1500,muzzy_decay_ms:0",
        "MIMALLOC_PURGE_DELAY": 500,
        "MALLOC_TRIM_THRESHOLD_": 64 << 20,
        "MALLOC_MMAP_THRESHOLD_": 16 << 20,
    },
}


class Cluster:
    """With `workers = 0`, tasks run in this process, where a debugger or profiler can see them.

    Unless the user asks for workers, so does small work: a night's update is done before a cluster has started.
    """

    def __init__(self, settings: Settings) -> None:
        self._scheduler = settings.scheduler
        self._workers = _cores() if settings.workers is None else settings.workers
        self.may_stay_here = settings.workers is None and not settings.scheduler
        self._resources = ExitStack()

    @cached_property
    def size(self) -> int:
        """How many tasks can run at once."""
        return max(1, sum(self._client.nthreads().values()) if self._scheduler else self._workers)

    def map(
        self, function: Callable[[Task], Result], tasks: Iterable[Task], *, small: bool = False
    ) -> Iterator[tuple[Task, Result]]:
        """Each task with its result, as they finish. Tasks are drawn only as workers come free."""
        if (small and self.may_stay_here) or not (self._scheduler or self._workers):
            yield from ((task, function(task)) for task in tasks)
            return
        forget_footers()  # They pay only while one small step follows another.
        running: dict[Any, Task] = {}
        finished: SimpleQueue[Any] = SimpleQueue()
        try:
            for task in tasks:
                future = self._client.submit(_Call(function, task), pure=False)
                running[future] = task
                future.add_done_callback(finished.put)
                if len(running) >= self.size * _TASKS_AHEAD:
                    yield _take(running, finished.get())
            while running:
                yield _take(running, finished.get())
        finally:
            for future in running:
                future.release()

    def tell_workers(self, function: Callable[[], None]) -> None:
        """Call a function once in each worker, if any have been used."""
        if "_client" in vars(self):
            self._client.run(function, on_error="ignore")

    def close(self) -> None:
        self._resources.close()

    @cached_property
    def _client(self) -> Any:
        import dask
        import distributed

        enter = self._resources.enter_context
        connect: Any = distributed.Client
        if self._scheduler:
            try:
                return enter(connect(self._scheduler, set_as_default=False, timeout=10))
            except (OSError, ValueError) as error:
                raise TryLaterError(f"{self._scheduler}: no Dask scheduler answers there ({error}).") from error
        enter(dask.config.set(_LOCAL_CONFIG))
        start: Any = distributed.LocalCluster
        local = start(
            n_workers=self._workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            memory_limit=0,
            silence_logs=logging.CRITICAL,
            local_directory=enter(TemporaryDirectory(prefix="bibmill-", ignore_cleanup_errors=True)),
        )
        return enter(connect(enter(local), set_as_default=False))


class _Call:
    """Hides a task's arguments from Dask, which would search them for futures and print them in its logs."""

    def __init__(self, function: Callable[[Any], Any], task: object) -> None:
        self.function, self.task = function, task
        self.__name__ = "bibmill"

    def __call__(self) -> Any:
        try:
            return self.function(self.task)
        finally:
            forget_footers()  # A worker's next task has another range, and so other files.
            pa.default_memory_pool().release_unused()


def _take(running: dict[Any, Task], future: Any) -> tuple[Task, Any]:
    from distributed import KilledWorker

    try:
        return running.pop(future), future.result()
    except KilledWorker as error:
        raise BibmillError("A task ended every worker that tried it. Do they have enough memory?") from error
    except CancelledError as error:
        raise TryLaterError("The Dask cluster went away. Run the command again when it is back.") from error
    finally:
        future.release()


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
