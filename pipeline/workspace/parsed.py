"""The files under parsed/: one row for each version of each source record, with its raw bytes.

A task writes them for its own range of node ids, in order. So a task that wants many records finds them side by side.
"""

from collections.abc import Sequence
from urllib.parse import quote, unquote

import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
from polars import Binary, Int64, String, UInt32, col

from pipeline.workspace.bucket import PARSED, Bucket, Written
from pipeline.workspace.manifest import Manifest, Part
from pipeline.workspace.parallel_reads import read_each
from pipeline.workspace.parquet import row_groups
from pipeline.workspace.spans import in_order, position
from pipeline.workspace.store import Store, new_name
from pipeline.workspace.table import Table

COLUMNS = {
    "key": String,
    "version": Int64,
    "modified": String,
    "hash": String,
    "state": String,
    "name": String,
    "record": String,
    "source_option": String,
    "format": String,
    "raw": Binary,
    "oai_identifier": String,
    "datestamp": Int64,
}
VERSIONS = {"id": Binary, "source": String, "type": String, **COLUMNS, "hash": Binary, "record": Binary}
"""A row on its way there."""

PARSED_FILES = Table(PARSED, COLUMNS)
"""For a step that wants to know which files there are in its range."""

_GROUP_ROWS = 128
_GROUPS_AT_ONCE = 32
_TERMS = "state", "source_option", "format"
_STORAGE = {
    "compression": {name: "none" if name in (*_TERMS, "datestamp") else "zstd" for name in COLUMNS},
    "compression_level": {"raw": 3},
    "use_dictionary": _TERMS,
    "column_encoding": {"datestamp": "DELTA_BINARY_PACKED"},
    "store_schema": False,
    "write_page_checksum": True,
}
_SCHEMA = pl.DataFrame(schema=COLUMNS).to_arrow().schema


def write_parsed(bucket: Bucket, versions: pl.DataFrame) -> pl.DataFrame:
    """Store rows of VERSIONS, and give them back with their `file` and `row` in place of their content."""
    placed = [versions.clear().drop("record", "raw").with_columns(file=pl.lit("", String), row=pl.lit(0, UInt32))]
    for (source, type_), rows in in_order(versions).partition_by("source", "type", as_dict=True).items():
        part = _write(bucket, f"parsed/source={quote(source, safe='')}/type={type_}/{new_name()}.parquet", rows)
        bucket.written.append(Written(PARSED, part))
        place = pl.int_range(pl.len(), dtype=UInt32)
        placed.append(rows.drop("record", "raw").with_columns(file=pl.lit(part.path), row=place))
    return pl.concat(placed)


def read_parsed(store: Store, heads: pl.DataFrame, columns: Sequence[str]) -> pl.DataFrame:
    """Heads in any order, with those columns of the rows that their `file` and `row` point to."""

    def read(own: pl.DataFrame) -> pl.DataFrame:
        return own.hstack(pl.DataFrame(_take(store, own["file"][0], own["row"].to_numpy(), columns)))

    none = heads.clear().hstack(pl.DataFrame(schema={name: COLUMNS[name] for name in columns}))
    return pl.concat([none, *read_each(store, read, heads.sort("row").partition_by("file"))])


def sources_with(manifest: Manifest, *types: str) -> set[str]:
    """The sources of which records of these types are stored, or were until lately."""
    folders = {tuple(part.path.split("/")[1:3]) for part in manifest.parsed}
    wanted = {f"type={type_}" for type_ in types}
    return {unquote(source.removeprefix("source=")) for source, type_ in folders if type_ in wanted}


def _write(bucket: Bucket, path: str, rows: pl.DataFrame) -> Part:
    sink, stored = pa.BufferOutputStream(), rows.with_columns(col("hash").bin.encode("hex")).select(*COLUMNS)
    with pq.ParquetWriter(sink, _SCHEMA, write_statistics=False, **_STORAGE) as writer:
        for piece in stored.iter_slices(_GROUP_ROWS * _GROUPS_AT_ONCE):
            writer.write_table(piece.to_arrow().cast(_SCHEMA), _GROUP_ROWS)
    ends, weight = (position(rows["id"][0]), position(rows["id"][-1])), int(stored.estimated_size())
    return Part(path, rows.height, *ends, bucket.generation, weight, *bucket.store.write(path, [sink.getvalue()]))


def _take(store: Store, path: str, rows: np.ndarray, columns: Sequence[str]) -> pa.Table:
    with row_groups(store, path) as file:
        length = file.metadata.row_group(0).num_rows
        groups, taken = np.unique(rows // length), []
        for some in np.split(groups, range(_GROUPS_AT_ONCE, len(groups), _GROUPS_AT_ONCE)):
            own = rows[rows.searchsorted(some[0] * length) : rows.searchsorted((some[-1] + 1) * length)]
            table = file.read(some.tolist(), columns)
            whole = len(own) == table.num_rows
            taken.append(table if whole else table.take(some.searchsorted(own // length) * length + own % length))
    return pa.concat_tables(taken)
