"""Reads several files at once. Arrow and Polars let go of the interpreter's lock while they work."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import polars as pl

from pipeline.workspace.store import Store

Item = TypeVar("Item")
Result = TypeVar("Result")

_REMOTE_READS = 8
"""An object store's requests are mostly waiting."""


def read_each(store: Store, read: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """On a disk it takes as many threads as Polars may, which is one in a local worker."""
    threads = min(len(items), pl.thread_pool_size() if store.is_local else _REMOTE_READS)
    if threads < 2:
        return list(map(read, items))
    with ThreadPoolExecutor(threads) as pool:
        return list(pool.map(read, items))
