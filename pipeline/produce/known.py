"""Whether a raw record is already stored, answered without holding all hashes in memory.

Each file of the KNOWN table is copied once into a sorted array on the worker's disk, which is then memory-mapped.
"""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from platformdirs import user_cache_path

from pipeline.workspace.manifest import Part
from pipeline.workspace.spans import Span
from pipeline.workspace.store import Store, is_own_name, new_name
from pipeline.workspace.tables import KNOWN


@dataclass(frozen=True)
class KnownHashes:
    store: Store
    workspace_id: str
    parts: Sequence[Part]

    def __call__(self, hashes: Sequence[int]) -> list[bool]:
        wanted = np.array(hashes, dtype=np.uint64)
        found = np.zeros(len(wanted), dtype=bool)
        for part in self.parts:
            inside = (wanted >= np.uint64(int(part.first, 16))) & (wanted <= np.uint64(int(part.last, 16)))
            if inside.any():
                stored = self._array(part)
                found[inside] |= stored[stored.searchsorted(wanted[inside])] == wanted[inside]
        return list(found.tolist())

    @property
    def _folder(self) -> Path:
        return Path(self.store.url("cache")) if self.store.is_local else user_cache_path("bibmill") / self.workspace_id

    def _array(self, part: Part) -> NDArray[np.uint64]:
        path = self._folder / f"{Path(part.path).stem}.npy"
        if not path.exists():
            self._forget_others()
            hashes = KNOWN.read(self.store, [part], Span(), ["hash"])["hash"]
            draft = path.with_suffix(f".{new_name()}.npy")
            with Store(str(self._folder)).create(draft.name) as file:
                np.save(file, np.frombuffer(bytes.fromhex(hashes.str.join().item()), ">u8").astype(np.uint64))
            os.replace(draft, path)
        array: NDArray[np.uint64] = np.load(path, mmap_mode="r")
        return array

    def _forget_others(self) -> None:
        current = {Path(part.path).stem for part in self.parts}
        for path in self._folder.glob("*.npy"):
            if is_own_name(path.name) and path.name.partition(".")[0] not in current:
                path.unlink(missing_ok=True)
