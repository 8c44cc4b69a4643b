"""Mapped records on their way to the task that stores their range of ids."""

from collections.abc import Sequence

import msgspec
import polars as pl
from polars import Binary, String, col
from xxhash import xxh3_64_digest

from mappings.keys import public_key
from mappings.model import Record
from pipeline.workspace.ids import node_id
from pipeline.workspace.parsed import VERSIONS
from pipeline.workspace.table import Table
from producers.parse import Row

ARRIVALS = Table("arrivals", {**VERSIONS, "digest": Binary}, scratch=True)

_encode = msgspec.json.Encoder().encode


def digest(record: Record) -> bytes:
    return xxh3_64_digest(_encode(record))


def arrivals_of(rows: Sequence[Row], source_option: str) -> pl.DataFrame:
    records = [row.record for row in rows]
    keys, encoded = [record.key for record in records], list(map(_encode, records))
    columns: dict[str, Sequence[object]] = {
        "id": list(map(node_id, keys)),
        "type": [record.type for record in records],
        "key": list(map(public_key, keys)),
        "version": [record.version for record in records],
        "modified": [record.modified for record in records],
        "hash": [row.hash.to_bytes(8) for row in rows],
        "state": ["live" if one.description else "redirect" if one.redirect else "deleted" for one in records],
        "name": [record.description.name if record.description else None for record in records],
        "record": encoded,
        "format": [row.format for row in rows],
        "raw": [row.raw for row in rows],
        "digest": list(map(xxh3_64_digest, encoded)),
    }
    frame = pl.DataFrame([pl.Series(name, values, ARRIVALS.schema[name]) for name, values in columns.items()])
    source = col("key").str.splitn(":", 2).struct.field("field_0")
    return frame.with_columns(source=source, source_option=pl.lit(source_option, String))
