"""Writing a folder of tables on an object store, which can neither rename a folder nor change two files in one step.

So while files come and go, each table has a guard: a file that readers list with the others, and cannot read.
"""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import replace

from pipeline.errors import BibmillError
from pipeline.export.folder import IsOwn, alone, not_an_export
from pipeline.workspace.store import Store, new_name

_DRAFTS = ".bibmill"
_GUARD = b"An export to this folder is under way, or was stopped. Wait for it, or run `bibmill export` again.\n"
_COPIES_AT_ONCE = 16


@contextmanager
def remote_folder(folder: Store, is_own: IsOwn, guards: Sequence[str]) -> Iterator[Store]:
    """Give a draft inside the folder, whose files replace the earlier export's at the end."""
    try:
        _published(folder, is_own)
    except OSError as error:
        raise BibmillError(f"{folder} cannot be listed ({error}). Check its name and your credentials.") from error
    drafts = replace(folder, root=folder.url(_DRAFTS))
    with alone(drafts, str(folder)) as check_lock:
        drafts.remove(drafts.sizes("drafts"))
        draft = replace(folder, root=drafts.url(f"drafts/{new_name()}"))
        try:
            yield draft
            check_lock()
            _publish(draft, folder, is_own, set(guards))
        finally:
            with suppress(OSError, BibmillError):  # The first error is the one to tell, and the next export tidies up.
                draft.remove(draft.sizes(""))


def _publish(draft: Store, folder: Store, is_own: IsOwn, guards: set[str]) -> None:
    def copy(file: str) -> None:
        folder.remote.ask(lambda system: system.cp_file(draft.url(file), folder.url(file)))

    def require(expected: set[str]) -> None:
        """A store may refuse to delete some files of a request, and still answer that it went well."""
        if odd := _published(folder, is_own) ^ expected:
            raise BibmillError(f"{folder}: {min(odd)} could not be written or deleted. Check the permissions there.")

    earlier, files = _published(folder, is_own), set(draft.sizes(""))
    for guard in guards:
        folder.write(guard, [_GUARD])
    # These go first, so that a listing from before the guards has no file left to read.
    folder.remove(sorted(earlier - guards))
    with ThreadPoolExecutor(_COPIES_AT_ONCE) as pool:
        list(pool.map(copy, files))
    require(files | guards)
    folder.remove(guards)
    require(files)


def _published(folder: Store, is_own: IsOwn) -> set[str]:
    """The files of the export that is there. A name that ends in a slash only marks a folder."""
    files = {file for file in folder.sizes("") if file and not (file.endswith("/") or file.startswith(f"{_DRAFTS}/"))}
    if foreign := [file for file in files if not is_own(folder, file)]:
        raise not_an_export(folder, min(foreign))
    return files
