"""The files under parsed/: one row for each version of each source record, with its raw bytes."""

from collections import defaultdict
from collections.abc import Sequence
from urllib.parse import quote

import msgspec
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
from xxhash import xxh3_64_hexdigest

from mappings.keys import own_id, public_key, source_of
from mappings.model import Record
from pipeline.steps import Bucket
from pipeline.workspace.store import Store, new_name
from pipeline.workspace.table import Table
from pipeline.workspace.tables import HEADS
from producers.parse import Row

ARRIVALS = Table("arrivals", {n: t for n, t in HEADS.schema.items() if n not in ("absent", "generation")}, scratch=True)
"""The rows that this stage has written."""

REQUESTS = Table("requests", {"name": pl.String, **HEADS.schema, "replaces": pl.Boolean}, scratch=True)
"""Heads whose rows are wanted, bucketed by the name of their file."""

_GROUP_ROWS = 1024
_encode = msgspec.json.Encoder().encode


def digest(record_json: bytes) -> str:
    return xxh3_64_hexdigest(record_json)


def write_parsed(bucket: Bucket, rows: Sequence[Row], source_option: str) -> list[str]:
    """Write rows to their partitions, announce them in ARRIVALS, and return the new files."""
    partitions = defaultdict(list)
    for row in rows:
        partitions[source_of(row.record.key), row.record.type].append(row)
    arrivals = [_write_partition(bucket.store, *place, rows, source_option) for place, rows in partitions.items()]
    if arrivals:
        bucket.write(ARRIVALS, pl.concat(arrivals))
    return [frame["file"][0] for frame in arrivals]


def request(bucket: Bucket, heads: pl.DataFrame) -> None:
    """Ask a later step for the rows of these heads."""
    bucket.write(REQUESTS, heads.with_columns(name=pl.col("file").str.extract(r"([^/]+)$")))


def read_parsed(store: Store, heads: pl.DataFrame, columns: list[str]) -> pl.DataFrame:
    """Heads that lie in one file, with those columns of their rows."""
    group, place = heads["row"] // _GROUP_ROWS, heads["row"] % _GROUP_ROWS
    with store.parquet(heads["file"][0]) as parquet:
        rows = parquet.read_row_groups(group.unique().sort().to_list(), columns, use_threads=False)
    return heads.hstack(pl.DataFrame(rows)[(group.rank("dense") - 1) * _GROUP_ROWS + place])


def _write_partition(store: Store, source: str, type_: str, rows: list[Row], source_option: str) -> pl.DataFrame:
    path = f"parsed/source={quote(source, safe='')}/type={type_}/{new_name()}.parquet"
    records = [row.record for row in rows]
    encoded = list(map(_encode, records))
    table = pa.table(
        {
            "key": pa.array([public_key(record.key) for record in records], pa.string()),
            "version": pa.array([record.version for record in records], pa.int64()),
            "modified": pa.array([record.modified for record in records], pa.string()),
            "hash": pa.array([f"{row.hash:016x}" for row in rows], pa.string()),
            "state": pa.array(map(_state, records), pa.string()),
            "name": pa.array([r.description.name if r.description else None for r in records], pa.string()),
            "record": pa.array(encoded, pa.binary()).view(pa.string()),
            "source_option": pa.repeat(source_option, len(rows)),
            "format": pa.array([row.format for row in rows], pa.string()),
            "raw": pa.array([row.raw for row in rows], pa.binary()),
        }
    )
    with store.create(path) as file:
        pq.write_table(table, file, _GROUP_ROWS, compression="zstd", use_dictionary=False, write_statistics=False)
    return pl.DataFrame(table.select(["version", "modified", "hash", "state"])).with_columns(
        id=pl.Series([own_id(record.key) for record in records]),
        digest=pl.Series(list(map(digest, encoded))),
        source=pl.lit(source),
        type=pl.lit(type_),
        gone=pl.col("state") != "live",
        file=pl.lit(path),
        row=pl.int_range(pl.len()),
    )


def _state(record: Record) -> str:
    return "live" if record.description else "redirect" if record.redirect else "deleted"
