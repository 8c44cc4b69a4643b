"""Mapped records on their way to the task that stores their range of ids."""

import msgspec
import polars as pl
from polars import Binary, String, col
from xxhash import xxh3_64_digest

from mappings.keys import public_key
from mappings.model import Record
from pipeline.workspace.ids import node_ids
from pipeline.workspace.parsed import VERSIONS
from pipeline.workspace.rows import Rows
from pipeline.workspace.table import Table
from producers.parse import Row

ARRIVALS = Table("arrivals", {**VERSIONS, "digest": Binary}, scratch=True)

_GIVEN = "key", "type", "version", "modified", "hash", "state", "name", "record", "digest", "format", "raw"

_encode = msgspec.json.Encoder().encode


def digest(record: Record) -> bytes:
    return xxh3_64_digest(_encode(record))


class Arrivals:
    """Encodes each record as it comes, while it is in the processor's cache."""

    def __init__(self) -> None:
        self._rows = Rows({"own_key": String} | {name: ARRIVALS.schema[name] for name in _GIVEN})

    def __len__(self) -> int:
        return len(self._rows)

    def add(self, row: Row) -> None:
        record, facts = row.record, row.record.description
        body = _encode(record)
        self._rows.values += (
            record.key,
            public_key(record.key),
            record.type,
            record.version,
            record.modified,
            row.hash.to_bytes(8),
            "live" if facts else "redirect" if record.redirect else "deleted",
            facts.name if facts else None,
            body,
            xxh3_64_digest(body),
            row.format,
            row.raw,
        )

    def frame(self, source_option: str) -> pl.DataFrame:
        rows, source = self._rows.frame(), col("key").str.splitn(":", 2).struct.field("field_0")
        ids, option = node_ids(rows["own_key"]), pl.lit(source_option, String)
        return ARRIVALS.shaped(rows.with_columns(id=ids, source=source, source_option=option))
