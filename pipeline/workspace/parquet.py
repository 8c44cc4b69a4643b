"""Parquet files in a workspace, read by row group."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from threading import Lock
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq
from cachetools import LRUCache, cached

from pipeline.errors import DamagedFileError, SweptFileError
from pipeline.workspace.sharing import latest_manifest
from pipeline.workspace.store import Store

_ROWS_AT_ONCE = 4096
_SMALL_GAP = 2048
"""Fetching so many bytes too much is quicker than a further request."""
_MAGIC = b"PAR1"
_TRAILER = 8
"""A file ends in its footer's length and the magic."""
_FOOTER_BYTES = 14 << 20
"""The footers that a process keeps, by their size in the file. Parsed, they take over ten times that."""


class RowGroups:
    """An open file. On an object store, it fetches the column chunks that are asked for and no others."""

    def __init__(self, store: Store, file: Any, metadata: Any) -> None:
        self._store, self._file, self.metadata = store, file, metadata
        # It must not read ahead: a thread that holds a Python file aborts the exit.
        self._parquet = pq.ParquetFile(file, metadata=metadata, pre_buffer=False, page_checksum_verification=True)

    def read(self, groups: Sequence[int], columns: Sequence[str]) -> Any:
        if not self._store.is_local:
            self._store.fetch_ahead(self._file, self._ranges(groups, columns))
        return self._parquet.read_row_groups(list(groups), list(columns), use_threads=False)

    def _ranges(self, groups: Sequence[int], columns: Sequence[str]) -> list[tuple[int, int]]:
        ranges: list[tuple[int, int]] = []
        for group in map(self.metadata.row_group, groups):
            for chunk in map(group.column, range(group.num_columns)):
                if chunk.path_in_schema.partition(".")[0] in columns:
                    start = chunk.dictionary_page_offset or chunk.data_page_offset
                    end = start + chunk.total_compressed_size
                    ranges.append((ranges.pop()[0] if ranges and start - ranges[-1][1] <= _SMALL_GAP else start, end))
        return ranges


@contextmanager
def row_groups(store: Store, path: str) -> Iterator[RowGroups]:
    size, metadata = _size_and_footer(store, path)
    with _naming(store, path), pa.OSFile(store.url(path)) if store.is_local else store.open(path, size) as file:
        yield RowGroups(store, file, metadata)


def read_whole(store: Store, path: str, columns: Sequence[str]) -> Iterator[Any]:
    """All of a file's rows, as Arrow tables of a few thousand."""
    with row_groups(store, path) as file:
        groups = range(file.metadata.num_row_groups)
        step = max(1, _ROWS_AT_ONCE * len(groups) // max(1, file.metadata.num_rows))
        for start in groups[::step]:
            yield file.read(groups[start : start + step], columns)


def footer(store: Store, path: str) -> Any:
    return _size_and_footer(store, path)[1]


def forget_footers() -> None:
    _size_and_footer.cache_clear()


def keep_footers(size: int) -> None:
    """For a process that looks up entities all day: keep up to so many bytes of footers."""
    global _size_and_footer
    _size_and_footer = _cached_by_size(size)


def _cached_by_size(size: int) -> Any:
    """Files never change, and one run asks most of them several times."""
    return cached(LRUCache(size, lambda found: found[1].serialized_size), lock=Lock())(_read_footer)


def _read_footer(store: Store, path: str) -> tuple[int, Any]:
    """Arrow would fetch 64 kB for any footer."""
    with _naming(store, path):
        size = store.size(path)
        tail = store.read_range(path, max(0, size - _SMALL_GAP), size) if size else b""
        length = int.from_bytes(tail[-_TRAILER : -len(_MAGIC)], "little") + _TRAILER
        if tail.endswith(_MAGIC) and len(tail) < length <= size:
            tail = store.read_range(path, size - length, size - len(tail)) + tail
        return size, pq.read_metadata(pa.BufferReader(tail))


@contextmanager
def _naming(store: Store, path: str) -> Iterator[None]:
    """Say which file cannot be read and why, as Arrow's errors do not."""
    try:
        yield
    except (OSError, ValueError) as error:
        if isinstance(error, PermissionError):
            raise
        is_missing = isinstance(error, FileNotFoundError)
        if is_missing and (manifest := latest_manifest(store)) and path not in manifest.paths():
            raise SweptFileError(f"{store}: another run has removed files that were being read. Try again.") from error
        fault = "is missing" if is_missing else "is cut short or damaged"
        raise DamagedFileError(f"{store}/{path}: the file {fault}. Run `bibmill check --repair`.") from error


_size_and_footer = _cached_by_size(_FOOTER_BYTES)
