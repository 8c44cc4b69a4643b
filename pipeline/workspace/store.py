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

    def open(self, path: str) -> IO[bytes]:
        file: IO[bytes] = open(self.url(path), "rb") if self.is_local else self._remote.open(self.url(path))  # noqa: SIM115
        return file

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

    @contextmanager
    def parquet(self, path: str, metadata: Any = None) -> Iterator[Any]:
        """A pyarrow ParquetFile. It must not read ahead: a thread that holds a Python file aborts the exit."""
        from pyarrow import OSFile
        from pyarrow.parquet import ParquetFile

        with OSFile(self.url(path)) if self.is_local else self.open(path) as file:
            yield ParquetFile(file, metadata=metadata, pre_buffer=False)

    def read(self, path: str) -> bytes:
        with self.open(path) as file:
            return file.read()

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
            files = (path for path in Path(self.url(folder)).rglob("*") if path.is_file())
            return {path.relative_to(self.root).as_posix(): path.stat().st_size for path in files}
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
