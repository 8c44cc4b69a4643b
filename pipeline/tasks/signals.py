"""Keeps Ctrl-C and SIGTERM working beside Polars and Dask."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

STOPPING = signal.SIGINT, signal.SIGTERM


def reclaim_signals() -> None:
    """Importing Polars installs a handler for SIGINT under which a blocking wait starts again, and never sees it."""
    if _is_main_thread() and (handler := signal.getsignal(signal.SIGINT)) is not None:
        signal.signal(signal.SIGINT, handler)


@contextmanager
def signals_held_back() -> Iterator[None]:
    """They arrive when the block has ended. Threads and processes that it starts never get them."""
    arrived: list[int] = []
    chosen = [each for each in STOPPING if _is_main_thread() and signal.getsignal(each) is not None]
    handlers = {each: signal.signal(each, lambda number, _: arrived.append(number)) for each in chosen}
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, STOPPING)
    try:
        yield
    finally:
        for each, handler in handlers.items():
            signal.signal(each, handler)
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        for number in arrived[:1]:
            signal.raise_signal(number)


def _is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()
