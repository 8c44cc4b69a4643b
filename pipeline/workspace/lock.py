"""One writer at a time. A dead writer's lock does not block the next."""

import os
import socket
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import msgspec
import psutil
from filelock import FileLock, Timeout

from pipeline.errors import TryLaterError, UsageError
from pipeline.workspace.store import Store, new_name

_PATH = "lock"
_PROBE_SECONDS = 0.2
"""Long enough to outwait `is_locked`."""
_RENEW_SECONDS = 20
_LEASE_SECONDS = 120


class _Lease(msgspec.Struct):
    token: str
    host: str
    pid: int
    renewed: float

    @property
    def is_held(self) -> bool:
        died_here = self.host == socket.gethostname() and not psutil.pid_exists(self.pid)
        return not died_here and time.time() - self.renewed < _LEASE_SECONDS


@contextmanager
def locked(store: Store) -> Iterator[Callable[[], None]]:
    """Hold the workspace. Gives a check to call before publishing, which raises if it was taken over."""
    with _file_lock(store) if store.is_local else _lease(store) as check:
        yield check


def is_locked(store: Store) -> bool:
    """Whether a writer holds the workspace, found out without writing to it."""
    try:
        return _has_flock(store) if store.is_local else msgspec.json.decode(store.read(_PATH), type=_Lease).is_held
    except FileNotFoundError:
        return False


def _has_flock(store: Store) -> bool:
    """The only way to ask is to try for a shared lock, which closing the file gives back at once."""
    import fcntl

    with store.open(_PATH) as file:
        try:
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
        except BlockingIOError:
            return True
    return False


@contextmanager
def _file_lock(store: Store) -> Iterator[Callable[[], None]]:
    try:
        Path(store.root).mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError):
        raise UsageError(f"{store}: a workspace is a folder, and a file is in its way. Check -w.") from None
    try:
        lock = FileLock(store.url(_PATH)).acquire(timeout=_PROBE_SECONDS)
    except Timeout:
        raise _in_use(store) from None
    with lock:
        yield lambda: None


@contextmanager
def _lease(store: Store) -> Iterator[Callable[[], None]]:
    """An object store has no locks, so the holder keeps renewing a file that others honour while it is fresh."""
    token, released = new_name(), threading.Event()

    def holder() -> _Lease | None:
        try:
            return msgspec.json.decode(store.read(_PATH), type=_Lease)
        except FileNotFoundError:
            return None

    def write() -> None:
        store.replace(_PATH, msgspec.json.encode(_Lease(token, socket.gethostname(), os.getpid(), time.time())))

    def check() -> None:
        if (lease := holder()) is None or lease.token != token:
            raise _in_use(store)

    def keep_renewing() -> None:
        while not released.wait(_RENEW_SECONDS):
            with suppress(OSError, TryLaterError):
                check()
                write()

    if (lease := holder()) and lease.is_held:
        raise _in_use(store)
    write()
    renewer = threading.Thread(target=keep_renewing, daemon=True)
    renewer.start()
    try:
        check()
        yield check
    finally:
        released.set()
        renewer.join()
        with suppress(TryLaterError):
            check()
            store.remove([_PATH])


def _in_use(store: Store) -> TryLaterError:
    return TryLaterError(f"{store}: another run is using this workspace. Try again when it has ended.")
