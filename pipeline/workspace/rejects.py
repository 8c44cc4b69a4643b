"""Records that could not be read, and documents that Solr refused, kept with their bytes."""

from collections.abc import Iterator, Sequence
from os.path import basename

import msgspec
import pyarrow as pa
import pyarrow.parquet as pq

from pipeline.workspace.manifest import Manifest, Part
from pipeline.workspace.parquet import read_whole
from pipeline.workspace.store import Store, new_name
from producers.reject import Reject


def write_rejects(store: Store, rejects: Sequence[Reject]) -> str:
    """Write a file, whose path belongs in the manifest's `rejects`."""
    return rejects_part(store, rejects).path


def rejects_part(store: Store, rejects: Sequence[Reject]) -> Part:
    path, sink = f"rejects/{new_name()}.parquet", pa.BufferOutputStream()
    pq.write_table(pa.Table.from_pylist(list(map(msgspec.structs.asdict, rejects))), sink, compression="zstd")
    return Part(path, len(rejects), "", "", 0, 0, *store.write(path, [sink.getvalue()]))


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
    return [Reject(**row) for rows in read_whole(store, path, Reject.__struct_fields__) for row in rows.to_pylist()]
