"""Runs tasks on Dask: a local cluster that starts with the first task, or the user's own."""

import logging
import os
import pickle
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, suppress
from functools import cached_property, partial
from importlib import import_module
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any, TypeVar

import pyarrow as pa

from pipeline.bundled import code_digest
from pipeline.errors import BibmillError, StoreOutageError, TryLaterError, UsageError
from pipeline.settings import Settings
from pipeline.workspace.parquet import forget_footers
from pipeline.workspace.store import new_name

log = logging.getLogger(__name__)

Task = TypeVar("Task")
Result = TypeVar("Result")

_TASKS_AHEAD = 2
"""Tasks submitted for each worker: one to run, one to start next."""
_LOOK_SECONDS = 1
_OTHER_CODE = "another bibmill on "
_PYTHON = sys.version_info[:2]
_ON_THE_WORKER = """(
    module("distributed").get_worker().address,
    python := module("sys").version_info[:2],
    module("pickle").loads(code)() if python == wanted else None,
)"""
"""Source text, which any Python can run. The bytecode in `code` would crash one of another version."""
_WENT_AWAY = "The Dask cluster went away. Run the command again when it is back."


class Cluster:
    """With `workers = 0`, tasks run in this process, where a debugger or profiler can see them.

    Unless the user asks for workers, so does small work: a night's update is done before a cluster has started.
    """

    def __init__(self, settings: Settings) -> None:
        self._scheduler, self._patience = settings.scheduler, settings.worker_timeout
        self._workers = _cores() if settings.workers is None else settings.workers
        self.may_stay_here = settings.workers is None and not settings.scheduler
        self._resources = ExitStack()
        self._counted = -float("inf")
        self._empty_since: float | None = None

    @property
    def size(self) -> int:
        """How many tasks can run at once. The user's own cluster may grow and shrink."""
        if self._scheduler and time.monotonic() - self._counted >= _LOOK_SECONDS:
            self._count_workers()
        return max(1, self._workers)

    def map(
        self, function: Callable[[Task], Result], tasks: Iterable[Task], *, small: bool = False, in_order: bool = False
    ) -> Iterator[tuple[Task, Result]]:
        """Each task with its result, as they finish or `in_order`. Tasks are drawn only as workers come free."""
        if (small and self.may_stay_here) or not (self._scheduler or self._workers):
            yield from ((task, function(task)) for task in tasks)
            return
        forget_footers()  # They pay only while one small step follows another.
        waiting, finished, ready = enumerate(tasks), SimpleQueue[int](), set[int]()
        running: dict[int, tuple[Any, Task, bool]] = {}

        def submit(number: int, task: Task, *, again: bool = False) -> None:
            future = self._client.submit(_packed(function, task), key=f"bibmill-{new_name()}")
            running[number] = future, task, again
            future.add_done_callback(lambda _: finished.put(number))

        try:
            while True:
                for number, task in islice(waiting, max(0, self.size * _TASKS_AHEAD - len(running))):
                    submit(number, task)
                if not running:
                    return
                number = min(ready if ready and not in_order else running)
                if number not in ready:
                    with suppress(Empty):
                        ready.add(finished.get(timeout=_LOOK_SECONDS))
                    continue
                ready.remove(number)
                future, task, again = running.pop(number)
                try:
                    result = _result(future)
                except StoreOutageError:
                    if again:
                        raise
                    submit(number, task, again=True)  # It may be this one worker that is cut off.
                else:
                    yield task, result
        finally:
            for future, _, _ in running.values():
                future.release()

    def tell_workers(self, function: Callable[[], None]) -> None:
        """Call a function once in each worker, if any have been used."""
        if "_client" in vars(self):
            self._client.run(function, on_error="ignore")

    def close(self) -> None:
        self._resources.close()

    @cached_property
    def _client(self) -> Any:
        import dask.config
        import distributed  # Its defaults must be there before one is set, or they would go with that.

        # Each connection would keep its last thousand messages, and so the tasks, which grow with the workspace.
        self._resources.enter_context(dask.config.set({"distributed.admin.low-level-log-length": 0}))
        if not self._scheduler:
            from pipeline.tasks.local_cluster import start_local_cluster

            return start_local_cluster(self._workers, self._resources)
        connect: Any = distributed.Client
        try:
            client = self._resources.enter_context(connect(self._scheduler, set_as_default=False, timeout=10))
            versions = client.get_versions()
        except (OSError, ValueError) as error:
            raise TryLaterError(f"{self._scheduler}: no Dask scheduler answers there ({error}).") from error
        _require_same_python(f"scheduler {self._scheduler}", _python_in(versions["scheduler"]))
        for address, of_worker in versions["workers"].items():
            _require_same_python(f"worker {address}", _python_in(of_worker))
        return client

    def _count_workers(self) -> None:
        client = self._client
        try:
            self._workers = sum(client.nthreads().values())
        except Exception as error:  # A client that has lost its scheduler fails in several ways.
            raise TryLaterError(_WENT_AWAY) from error
        self._counted = now = time.monotonic()
        if self._workers:
            self._empty_since = None
        elif self._empty_since is None:
            self._empty_since = now
            log.warning("The Dask cluster at %s has no workers. Waiting %g s for one.", self._scheduler, self._patience)
        elif now - self._empty_since > self._patience:
            raise TryLaterError(
                f"The Dask cluster at {self._scheduler} has had no workers for {self._patience:g} s. "
                "Start some, or raise `worker_timeout`."
            )


def _packed(function: Callable[[Any], Any], task: object) -> Callable[[], Any]:
    """A call that gives the worker's address, its Python's version, and the task's result.

    Each task checks its worker, since one may join at any time. A nested function travels as its code, so it can tell
    a worker with another bibmill, or with none. The wrapping also hides the task from Dask, which would search it for
    futures and print it in its logs.
    """
    import cloudpickle

    mark, digest, payload = _OTHER_CODE, code_digest(), pickle.dumps(partial(_perform, function, task))

    def bibmill() -> Any:
        import distributed

        try:
            from pipeline.bundled import code_digest

            same = code_digest() == digest
        except ImportError:
            same = False
        if not same:
            raise ImportError(mark + str(distributed.get_worker().address))
        return pickle.loads(payload)()

    return partial(
        eval, _ON_THE_WORKER, {"module": import_module, "wanted": _PYTHON, "code": cloudpickle.dumps(bibmill)}
    )


def _perform(function: Callable[[Task], Result], task: Task) -> Result:
    try:
        return function(task)
    finally:
        forget_footers()  # A worker's next task has another range, and so other files.
        pa.default_memory_pool().release_unused()


def _result(future: Any) -> Any:
    from distributed import KilledWorker

    try:
        address, python, result = future.result()
    except KilledWorker as error:
        raise BibmillError("A task ended every worker that tried it. Do they have enough memory?") from error
    except CancelledError as error:
        raise TryLaterError(_WENT_AWAY) from error
    except ImportError as error:
        if not str(error).startswith(_OTHER_CODE):
            raise
        raise UsageError(
            f"The worker {str(error).removeprefix(_OTHER_CODE)} has another version of bibmill than this command, or "
            "none. Install the same one on all workers, and restart them."
        ) from None
    finally:
        future.release()
    _require_same_python(f"worker {address}", python)
    return result


def _python_in(versions: dict[str, Any]) -> tuple[int, ...]:
    """The major and minor version of Python in what a node of Dask reports.

    >>> _python_in({"host": {"python": "3.12.4.final.0"}})
    (3, 12)
    """
    return tuple(map(int, versions["host"]["python"].split(".")[:2]))


def _require_same_python(node: str, python: tuple[int, ...]) -> None:
    if python != _PYTHON:
        theirs, ours = (".".join(map(str, version)) for version in (python, _PYTHON))
        raise UsageError(
            f"The {node} runs Python {theirs}, and this command runs Python {ours}. "
            "Start the scheduler, the workers and the command with the same version."
        )


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
