"""Records that could not be read, and documents that Solr refused, kept with their bytes."""

from collections.abc import Iterator, Sequence

import msgspec
import pyarrow as pa
import pyarrow.parquet as pq

from pipeline.workspace.manifest import Manifest
from pipeline.workspace.store import Store, new_name


class StoredReject(msgspec.Struct, frozen=True):
    file: str
    """The input, or the collection."""
    position: int
    key: str
    kind: str
    reason: str
    format: str
    raw: bytes

    @property
    def place(self) -> str:
        number = f", record {self.position:,}" if self.position else ""
        return f"{self.file}{number}" + (f" ({self.key})" if self.key else "")


def write_rejects(store: Store, rejects: Sequence[StoredReject]) -> str:
    """Write a file, whose path belongs in the manifest's `rejects`."""
    path = f"rejects/{new_name()}.parquet"
    with store.create(path) as file:
        pq.write_table(pa.Table.from_pylist(list(map(msgspec.structs.asdict, rejects))), file, compression="zstd")
    return path


def read_rejects(store: Store, manifest: Manifest, run: int | None = None) -> Iterator[tuple[int, StoredReject]]:
    """The rejects of one run or of all, newest run first, each with its run's number."""
    for path, number in sorted(manifest.rejects.items(), key=lambda item: -item[1]):
        if run in (None, number):
            with store.parquet(path) as parquet:
                yield from ((number, StoredReject(**row)) for row in parquet.read(use_threads=False).to_pylist())
