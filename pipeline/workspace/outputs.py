"""Writing a file that the user names. It appears whole or not at all, and nothing is lost for it."""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from pipeline.errors import BibmillError, RefusedError
from pipeline.settings import Settings, accounts_location, resolved
from pipeline.workspace.store import new_name
from pipeline.workspace.workspace import is_own_file

_STREAMS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/self/fd/")


@contextmanager
def output(settings: Settings, name: str | os.PathLike[str], loss: Callable[[Path], str]) -> Iterator[IO[bytes]]:
    """`loss` looks at a file that is in the way, and says why it must stay. It says nothing if the file may go."""
    name = os.fspath(name)
    path = Path(os.path.realpath(name))
    if path.is_dir() or not path.parent.is_dir():
        raise BibmillError(f"{name} cannot be written. Name a file in a folder that exists.")
    if name.startswith(_STREAMS) or (path.exists() and not path.is_file()):
        with open(name, "ab") as stream:
            yield stream
        return
    if is_reserved(settings, path):
        raise RefusedError(f"{name} is one of a workspace's own files. Name another file.")
    if path.exists() and path.stat().st_size and (reason := loss(path)):
        raise RefusedError(f"{name} {reason}, and was left as it is. Name another file, or move that one away.")
    draft = path.with_name(f".{new_name()}")
    try:
        with draft.open("xb") as file:
            if path.exists():
                shutil.copymode(path, draft)
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def is_reserved(settings: Settings, path: Path) -> bool:
    """Also if it is empty, as a lock is, or not there yet."""
    databases = [resolved(each) for each in (settings.decisions, accounts_location(settings)) if each]
    roots = [Path(resolved(settings.workspace)), *(each for each in path.parents if (each / "manifest.json").exists())]
    is_database = any(str(path) == each + journal for each in databases for journal in ("", "-wal", "-shm"))
    return is_database or any(is_own_file(root, path) for root in roots)
