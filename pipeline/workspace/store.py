"""Files in a workspace, on a disk or behind any fsspec URL. Paths are relative, so a workspace can move."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, cast
from uuid import uuid4

from xxhash import xxh3_64

from producers.addresses import printable

if TYPE_CHECKING:
    from pipeline.workspace.remote import Remote

SPARES = "spare"
_READERS_RETRIES = 2
_BYTES_AT_ONCE = 8 << 20
_OWN_NAME = re.compile(r"[0-9a-f]{32}(\.|$)")


@dataclass(frozen=True)
class Store:
    root: str
    """An absolute path, or a URL."""
    retries: int = field(default=_READERS_RETRIES, compare=False)

    @classmethod
    def at(cls, location: str, retries: int = _READERS_RETRIES) -> "Store":
        location = location.removeprefix("file://")
        root = location.rstrip("/") if "://" in location else os.path.abspath(os.path.expanduser(location))
        return cls(root, retries)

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
        file = self.remote.ask(lambda system: system.open(self.url(path), cache_type="none", size=size))
        if hasattr(file, "cache"):
            file.cache.fetcher = partial(self.read_range, path)
        return cast(IO[bytes], file)

    def fetch_ahead(self, file: Any, ranges: list[tuple[int, int]]) -> None:
        """Fetch these ranges of an open remote file all at once, for the reads that follow."""
        from fsspec.caching import KnownPartsOfAFile

        if ranges and hasattr(file, "cache"):
            starts, ends = map(list, zip(*ranges, strict=True))
            pieces = self.remote.ask(lambda system: _all(system.cat_ranges([file.path] * len(ranges), starts, ends)))
            file.cache = KnownPartsOfAFile(0, file.cache.fetcher, file.size, dict(zip(ranges, pieces, strict=True)))

    @contextmanager
    def create(self, path: str, *, durable: bool = True) -> Iterator[IO[bytes]]:
        """A new file on a disk. A durable one is there for good before any manifest can list it."""
        target = Path(self.url(path))
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("wb") as file:
            yield file
            if durable:
                file.flush()
                os.fsync(file.fileno())

    def write(self, path: str, pieces: Sequence[Any], *, durable: bool = True) -> tuple[int, str]:
        """Write a new file, and give its size and checksum."""
        if self.is_local:
            with self.create(path, durable=durable) as file:
                file.writelines(memoryview(piece) for piece in pieces)
        else:
            self.remote.ask(lambda system: system.pipe_file(self.url(path), b"".join(pieces)))
        return sum(map(len, pieces)), _checksum(pieces)

    def checksum(self, path: str) -> str:
        """As `write` gave it, if the file is unharmed."""
        starts = range(0, self.size(path), _BYTES_AT_ONCE)
        return _checksum(self.read_range(path, start, start + _BYTES_AT_ONCE) for start in starts)

    def read(self, path: str) -> bytes:
        if self.is_local:
            return Path(self.url(path)).read_bytes()
        return bytes(self.remote.ask(lambda system: system.cat_file(self.url(path))))

    def size(self, path: str) -> int:
        url = self.url(path)
        return os.path.getsize(url) if self.is_local else int(self.remote.ask(lambda system: system.size(url)))

    def exists(self, path: str) -> bool:
        try:
            return self.size(path) >= 0
        except (FileNotFoundError, NotADirectoryError):
            return False

    def read_range(self, path: str, start: int, end: int) -> bytes:
        """Fewer bytes come back if the file ends before."""
        if not self.is_local:
            return bytes(self.remote.ask(lambda system: system.cat_file(self.url(path), start=start, end=end)))
        with open(self.url(path), "rb") as file:
            file.seek(start)
            return file.read(end - start)

    def replace(self, path: str, content: bytes) -> None:
        """Swap a file's content in one step. An object store does that by itself."""
        draft = f"{path}.new" if self.is_local else path
        self.write(draft, [content])
        if self.is_local:
            os.replace(self.url(draft), self.url(path))

    def remove(self, paths: Iterable[str]) -> None:
        urls = [self.url(path) for path in paths]
        if self.is_local:
            for url in urls:
                Path(url).unlink(missing_ok=True)
        elif urls:
            with suppress(FileNotFoundError):
                self.remote.ask(lambda system: system.rm(urls))

    def sizes(self, folder: str) -> dict[str, int]:
        """Every file below a folder, with its size."""
        if self.is_local:
            files = (os.path.join(place, name) for place, _, names in os.walk(self.url(folder)) for name in names)
            return {file[len(self.root) + 1 :]: size for file in files if (size := _size_if_there(file)) is not None}
        prefix = self.remote.ask(lambda system: system._strip_protocol(self.root)) + "/"
        found = self.remote.ask(lambda system: system.find(self.url(folder), detail=True))
        return {path.removeprefix(prefix): details["size"] for path, details in found.items()}

    @cached_property
    def remote(self) -> "Remote":
        from pipeline.workspace.remote import Remote

        return Remote(self.root, self.retries)

    def __reduce__(self) -> tuple[Any, ...]:
        return Store, (self.root, self.retries)


def _checksum(pieces: Iterable[Any]) -> str:
    checksum = xxh3_64()
    for piece in pieces:
        checksum.update(piece)
    return checksum.hexdigest()


def _all(answers: list[bytes | Exception]) -> list[bytes]:
    """fsspec returns the errors of several requests among the results."""
    for answer in answers:
        if isinstance(answer, Exception):
            raise answer
    return cast(list[bytes], answers)


def _size_if_there(file: str) -> int | None:
    """A run may remove a file while `status` lists it."""
    try:
        return os.lstat(file).st_size
    except FileNotFoundError:
        return None


def spare_of(path: str) -> str:
    """Where the second copy of a file lies, if it has one."""
    return f"{SPARES}/{os.path.basename(path)}"


def new_name() -> str:
    """A file name that no other task will choose, not even a second try of this one."""
    return uuid4().hex


def is_own_name(path: str) -> bool:
    """Whether bibmill named this file or folder. No other is ever removed, so a workspace may share its folder.

    >>> is_own_name(f"entities/{new_name()}.parquet"), is_own_name("rejects/to-mend.mrc")
    (True, False)
    """
    return bool(_OWN_NAME.match(os.path.basename(path)))
