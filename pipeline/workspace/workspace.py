"""A workspace: its store, and the manifest as this process sees it."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from pipeline.errors import BibmillError, DamagedFileError, UsageError
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.journal import journalled_paths
from pipeline.workspace.manifest import PREVIOUS, Layer, Manifest, Part, read_manifest, write_manifest
from pipeline.workspace.sharing import latest_manifest
from pipeline.workspace.spans import Span, parts_by_span
from pipeline.workspace.store import SPARES, Store, is_own_name, spare_of
from pipeline.workspace.table import Keys, Table
from pipeline.workspace.tables import HEADS, STORED

UNDO = "undo"
DATA_FOLDERS = ("parsed", "entities", "index", "rejects", SPARES, UNDO)
_FOLDERS = (*DATA_FOLDERS, "scratch")
_ALL_FOLDERS = (*_FOLDERS, "cache", "downloads")
_FILES = ("manifest.json", "manifest.json.new", PREVIOUS, f"{PREVIOUS}.new", "lock", "lock.brief")
_DATABASES = ("decisions.sqlite", "accounts.sqlite")
"""Each may have journals beside it, whose names begin with its own."""
_ROWS_PER_SCAN = 50_000


@dataclass
class Workspace:
    store: Store
    manifest: Manifest

    @classmethod
    def open(cls, location: str | Store) -> "Workspace":
        """An existing workspace. Reading needs no lock."""
        store = location if isinstance(location, Store) else Store.at(location)
        manifest = latest_manifest(store)
        if manifest is None:
            raise BibmillError(f"{store}: there is no workspace here. Make one with `bibmill run`, or give -w.")
        return cls(store, manifest)

    @staticmethod
    def exists(location: str) -> bool:
        return latest_manifest(Store.at(location)) is not None

    @classmethod
    def open_or_create(cls, store: Store) -> "Workspace":
        if manifest := read_manifest(store):
            return cls(store, manifest)
        # They are someone else's, or all that is left of a workspace, and a new manifest would have them swept away.
        if taken := [name for name in _FOLDERS if store.sizes(name)]:
            raise UsageError(f"{store}: this folder has files in {taken[0]}/ but no manifest.json. Choose another.")
        workspace = cls(store, Manifest())
        write_manifest(store, workspace.manifest)
        return workspace

    def layers(self, table: Table) -> list[Layer]:
        return self.manifest.tables.get(table.name, [])

    def parts(self, table: Table, since: int = -1) -> list[Part]:
        """A table's files, oldest first. With `since`, those that may hold rows of a later generation."""
        return [part for layer in self.layers(table) for part in layer if part.generation > since]

    def rows(self, table: Table, since: int = -1) -> int:
        """How many rows the files hold, replaced ones included."""
        return sum(part.rows for part in self.parts(table, since))

    def find(self, table: Table, keys: Keys, columns: Sequence[str] = ()) -> pl.DataFrame:
        return table.find(self.store, self.parts(table), keys, columns)

    @property
    def needs_normalize(self) -> bool:
        return bool(self.parts(HEADS, since=self.manifest.normalized))

    def normalized(self) -> Bucket:
        """All tables, as the last normalize left them."""
        whole = Bucket(self.store, self.manifest.generation, parts={table.name: self.parts(table) for table in STORED})
        return whole.as_of(HEADS, self.manifest.normalized)

    def scan(self, table: Table, columns: Sequence[str] = (), since: int = -1) -> Iterator[pl.DataFrame]:
        """A whole table in key order, a piece at a time."""
        spans = Span().split(1 + self.rows(table, since) // _ROWS_PER_SCAN)
        for span, parts in zip(spans, parts_by_span(self.parts(table, since), spans), strict=True):
            yield table.read(self.store, parts, span, columns).sort(table.key)

    def owns(self, path: str) -> bool:
        """Whether a local file is one of the workspace's own, as a folder of inputs may hold a workspace too."""
        return is_own_file(Path(os.path.realpath(self.store.root)), Path(os.path.realpath(path)))

    def size(self) -> int:
        """Bytes in all data files."""
        return sum(self.files().values())

    def files(self, folders: Sequence[str] = _FOLDERS) -> dict[str, int]:
        """The size of each file that bibmill has named, whether the manifest lists it or not."""
        return {path: size for name in folders for path, size in self.store.sizes(name).items() if is_own_name(path)}

    def sweep(self, keep: Iterable[str] = ()) -> int:
        """Remove the files that no manifest, undo point or journal lists, and return their size."""
        used = {*self.manifest.paths(), *journalled_paths(self.store, self.manifest), *keep}
        used.update([part.path for path in used if path.startswith(f"{UNDO}/") for part in self.parts_at(path)])
        used.update(list(map(spare_of, used)))
        unused = {path: size for path, size in self.files().items() if path not in used}
        self.store.remove(unused)
        return sum(unused.values())

    def parts_at(self, undo_point: str) -> list[Part]:
        """The files that an undo point needs. One that is damaged needs none."""
        with suppress(DamagedFileError):
            if manifest := read_manifest(self.store, undo_point):
                return list(manifest.parts())
        return []


def is_own_file(root: Path, file: Path) -> bool:
    """Whether a workspace in the folder `root` has, or may get, this file. Both paths are resolved."""
    if root not in file.parents:
        return False
    parts = file.relative_to(root).parts
    if parts[0].startswith(_DATABASES):
        return True
    return parts[0] in _FILES or (parts[0] in _ALL_FOLDERS and any(map(is_own_name, parts)))
