"""Records that could not be read, and documents that Solr refused, kept with their bytes."""

from collections.abc import Iterator, Sequence
from os.path import basename

import msgspec
import pyarrow as pa
import pyarrow.parquet as pq

from pipeline.workspace.manifest import Manifest
from pipeline.workspace.store import Store, new_name
from producers.reject import Reject


def write_rejects(store: Store, rejects: Sequence[Reject]) -> str:
    """Write a file, whose path belongs in the manifest's `rejects`."""
    path = f"rejects/{new_name()}.parquet"
    with store.create(path) as file:
        pq.write_table(pa.Table.from_pylist(list(map(msgspec.structs.asdict, rejects))), file, compression="zstd")
    return path


def read_rejects(store: Store, manifest: Manifest, run: int | None = None) -> Iterator[tuple[int, Reject]]:
    """The rejects of one run or of all, newest run first. One that several runs met comes once, with the last."""
    seen = set()
    for path, number in sorted(manifest.rejects.items(), key=lambda item: -item[1]):
        if run in (None, number):
            for reject in _read(store, path):
                if (identity := hash((basename(reject.file), reject.position, reject.raw))) not in seen:
                    seen.add(identity)
                    yield number, reject


def _read(store: Store, path: str) -> list[Reject]:
    with store.parquet(path) as parquet:
        return [Reject(**row) for row in parquet.read(use_threads=False).to_pylist()]
