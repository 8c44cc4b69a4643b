"""Writing a folder that the user names. It takes an earlier export's place whole or not at all, and no other's."""

import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from pipeline.errors import BibmillError, RefusedError, StoreOutageError, TryLaterError
from pipeline.settings import Settings
from pipeline.workspace.lock import locked
from pipeline.workspace.outputs import is_reserved
from pipeline.workspace.store import Store, new_name

IsOwn = Callable[[Store, str], bool]
"""Whether a file in a folder is one that this kind of export writes."""


@contextmanager
def local_folder(settings: Settings, name: str, is_own: IsOwn) -> Iterator[Store]:
    """Give a draft beside the folder, which is renamed at the end."""
    path = Path(os.path.realpath(Store.at(name).root))
    if "://" in name.removeprefix("file://") or not path.parent.is_dir():
        raise BibmillError(f"{Store.at(name)} cannot be written. Name a folder in a local folder that exists.")
    if path.exists() and not path.is_dir():
        raise RefusedError(f"{name} is a file, and was left as it is. Name a folder.")
    if is_reserved(settings, path) or is_reserved(settings, path / new_name()):
        raise RefusedError(f"{name} is one of a workspace's own folders. Name another folder.")
    _require_export(path, is_own)
    if os.path.ismount(path) or path == Path.cwd():
        raise RefusedError(f"{name} is a mount point or the current folder, and cannot be replaced. Name one in it.")
    if not os.access(path.parent, os.W_OK):
        raise BibmillError(f"{name} is drafted in {path.parent}, where you may not write. Name a folder elsewhere.")
    aside = path.with_name(f".{path.name}.bibmill")
    with alone(Store(str(aside)), name):
        try:
            _clear(aside, path)
            (draft := aside / "new").mkdir()
            if path.exists():
                shutil.copymode(path, draft)
            yield Store(str(draft))
            _require_export(path, is_own)
            if path.exists():
                path.rename(aside / "old")
            draft.rename(path)
        finally:
            _clear(aside, path)
            shutil.rmtree(aside, ignore_errors=True)


@contextmanager
def alone(drafts: Store, name: str) -> Iterator[Callable[[], None]]:
    """Keep other exports out of a folder's drafts. Gives a check to call before publishing."""
    with ExitStack() as held:
        try:
            check = held.enter_context(locked(drafts))
        except StoreOutageError:
            raise
        except TryLaterError:
            raise TryLaterError(f"{name}: another export is writing there. Try again when it has ended.") from None
        yield check


def not_an_export(folder: Store, file: str) -> RefusedError:
    return RefusedError(
        f"{folder} has {file}, which is no part of an earlier export of this kind, and was left as it is. "
        "Name another folder, or move that away."
    )


def _require_export(path: Path, is_own: IsOwn) -> None:
    folder, unread = Store(str(path)), [path] if path.exists() else []
    while unread:
        for entry in unread.pop().iterdir():
            if entry.is_dir() and not entry.is_symlink():
                unread.append(entry)
            elif not is_own(folder, file := str(entry.relative_to(path))):
                raise not_an_export(folder, file)


def _clear(aside: Path, path: Path) -> None:
    """An export that was stopped between its two renames has left the earlier one aside."""
    if (aside / "old").exists() and not path.exists():
        (aside / "old").rename(path)
    for name in "old", "new":
        shutil.rmtree(aside / name, ignore_errors=True)
