"""Files in a workspace, on a disk or behind any fsspec URL. Paths are relative, so a workspace can move."""

import os
import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import IO, Any
from uuid import uuid4

from xxhash import xxh3_64

from pipeline.errors import UsageError
from producers.addresses import printable

_OWN_NAME = re.compile(r"[0-9a-f]{32}(\.|$)")


@dataclass(frozen=True)
class Store:
    root: str
    """An absolute path, or a URL."""

    @classmethod
    def at(cls, location: str) -> "Store":
        location = location.removeprefix("file://")
        return cls(location.rstrip("/") if "://" in location else os.path.abspath(os.path.expanduser(location)))

    def __str__(self) -> str:
        return printable(self.root)

    @property
    def is_local(self) -> bool:
        return "://" not in self.root

    def url(self, path: str) -> str:
        return f"{self.root}/{path}"

    def open(self, path: str, size: int | None = None) -> IO[bytes]:
        """Knowing the size spares an object store a request."""
        if self.is_local:
            return open(self.url(path), "rb")
        # An object store's client would read 50 MB ahead.
        file: IO[bytes] = self._remote.open(self.url(path), cache_type="none", size=size)
        return file

    def fetch_ahead(self, file: Any, ranges: list[tuple[int, int]]) -> None:
        """Fetch these ranges of an open remote file all at once, for the reads that follow."""
        from fsspec.caching import KnownPartsOfAFile

        if ranges and hasattr(file, "cache"):
            starts, ends = map(list, zip(*ranges, strict=True))
            pieces = self._remote.cat_ranges([file.path] * len(ranges), starts, ends, on_error="raise")
            file.cache = KnownPartsOfAFile(0, file.cache.fetcher, file.size, dict(zip(ranges, pieces, strict=True)))

    @contextmanager
    def create(self, path: str, *, durable: bool = True) -> Iterator[IO[bytes]]:
        """A new file. A durable one is on the disk before any manifest can list it."""
        if not self.is_local:
            with self._remote.open(self.url(path), "wb") as file:
                yield file
            return
        target = Path(self.url(path))
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("wb") as file:
            yield file
            if durable:
                file.flush()
                os.fsync(file.fileno())

    def write(self, path: str, pieces: Iterable[Any], *, durable: bool = True) -> tuple[int, str]:
        """Write a new file, and give its size and checksum."""
        size, checksum = 0, xxh3_64()
        with self.create(path, durable=durable) as file:
            for piece in pieces:
                file.write(memoryview(piece))
                checksum.update(piece)
                size += len(piece)
        return size, checksum.hexdigest()

    def read(self, path: str) -> bytes:
        with self.open(path) as file:
            return file.read()

    def size(self, path: str) -> int:
        return os.path.getsize(self.url(path)) if self.is_local else int(self._remote.size(self.url(path)))

    def read_range(self, path: str, start: int, end: int) -> bytes:
        """Fewer bytes come back if the file ends before."""
        if not self.is_local:
            return bytes(self._remote.cat_file(self.url(path), start=start, end=end))
        with open(self.url(path), "rb") as file:
            file.seek(start)
            return file.read(end - start)

    def replace(self, path: str, content: bytes) -> None:
        """Swap a file's content in one step. An object store does that by itself."""
        draft = f"{path}.new" if self.is_local else path
        with self.create(draft) as file:
            file.write(content)
        if self.is_local:
            os.replace(self.url(draft), self.url(path))

    def remove(self, paths: Iterable[str]) -> None:
        urls = [self.url(path) for path in paths]
        if self.is_local:
            for url in urls:
                Path(url).unlink(missing_ok=True)
        elif urls:
            with suppress(FileNotFoundError):
                self._remote.rm(urls)

    def sizes(self, folder: str) -> dict[str, int]:
        """Every file below a folder, with its size."""
        if self.is_local:
            files = (os.path.join(place, name) for place, _, names in os.walk(self.url(folder)) for name in names)
            return {file[len(self.root) + 1 :]: os.lstat(file).st_size for file in files}
        prefix = self._remote._strip_protocol(self.root) + "/"
        found = self._remote.find(self.url(folder), detail=True)
        return {path.removeprefix(prefix): details["size"] for path, details in found.items()}

    @cached_property
    def _remote(self) -> Any:
        import fsspec

        try:
            return fsspec.url_to_fs(self.root, use_listings_cache=False)[0]
        except (ImportError, ValueError) as error:
            raise UsageError(f"{self}: {error}. For S3, install bibmill with its extra: .[s3]") from error

    def __reduce__(self) -> tuple[Any, ...]:
        return Store, (self.root,)


def new_name() -> str:
    """A file name that no other task will choose, not even a second try of this one."""
    return uuid4().hex


def is_own_name(path: str) -> bool:
    """Whether bibmill named this file or folder. No other is ever removed, so a workspace may share its folder.

    >>> is_own_name(f"entities/{new_name()}.parquet"), is_own_name("rejects/to-mend.mrc")
    (True, False)
    """
    return bool(_OWN_NAME.match(os.path.basename(path)))
