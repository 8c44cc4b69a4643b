"""Mapped records on their way to the task that stores their range of ids."""

from typing import Any

import msgspec
import polars as pl
from polars import Binary, Boolean, Int64, String, col
from xxhash import xxh3_64_digest, xxh3_128_digest, xxh32_intdigest

from mappings.keys import public_key
from mappings.marc.kinds import UNKNOWN_SOURCE
from mappings.model import Record
from pipeline.produce.record_types import HOLDINGS, stored_type
from pipeline.produce.times import without_future
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.ids import node_ids
from pipeline.workspace.parsed import VERSIONS
from pipeline.workspace.rows import Rows
from pipeline.workspace.table import Table
from pipeline.workspace.tables import HARVESTED
from producers.format import Header
from producers.parse import Row

ARRIVALS = Table(
    "arrivals",
    {**VERSIONS, "digest": Binary, "timestamp": Int64, "suppressed": Boolean, "run": Int64, "place": Int64},
    scratch=True,
)
"""`place` rises from record to record, through the inputs in the order of their paths."""

PLACES_AN_INPUT = 1 << 36
INPUT = col("place") // PLACES_AN_INPUT
"""The number of the input that brought a row."""

IDENTIFIED = Table("identified", {**HARVESTED.schema, "oai_identifier": String, "place": Int64}, scratch=True, work=400)
LONE_HEADERS = Table("lone-headers", {"oai_hash": Binary, **ARRIVALS.schema}, scratch=True, work=1000)
"""Deletions whose key is only a guess, until their OAI-PMH identifier has been looked up."""
UNSOURCED_HOLDINGS = Table("unsourced-holdings", ARRIVALS.schema, scratch=True, work=1000)
"""Holdings records without a 003, until their title has been looked for."""

_OF_RECORD = "key", "type", "version", "modified", "timestamp", "suppressed", "state", "name", "record", "digest"
_OF_ROW = "hash", "format", "raw", "oai_identifier", "datestamp", "run", "place"
_NO_HEADER = Header("", 0)

_encode = msgspec.json.Encoder().encode


def digest(record: Record) -> bytes:
    return xxh3_64_digest(_encode(record))


def _with_fingerprint(record: bytes, of_fields: int) -> bytes:
    """Add the fingerprint of its fields and their mapping. Its digest leaves that out."""
    mapped = record[record.index(b'"description":') :]
    return b'%b,"fingerprint":%d}' % (record[:-1], xxh32_intdigest(mapped, of_fields) or 1)


class Arrivals:
    """Encodes each record as it comes, while it is in the processor's cache."""

    def __init__(self) -> None:
        given = {name: ARRIVALS.schema[name] for name in (*_OF_RECORD, *_OF_ROW)}
        self._rows = Rows({"own_key": String, **given, "alone": Boolean, "has_system_id": Boolean})

    def __len__(self) -> int:
        return len(self._rows)

    def add(self, row: Row, run: int) -> None:
        record, facts, header = row.record, row.record.description, row.header or _NO_HEADER
        body = _encode(record)
        self._rows.values += (
            record.key,
            public_key(record.key),
            stored_type(record),
            record.version,
            record.modified,
            record.timestamp,
            record.suppressed,
            "live" if facts or record.holdings_of else "redirect" if record.redirect else "deleted",
            facts.name if facts else None,
            _with_fingerprint(body, row.fingerprint) if row.fingerprint else body,
            xxh3_64_digest(body),
            row.hash.to_bytes(8),
            row.format,
            row.raw,
            header.identifier or None,
            header.datestamp,
            run,
            row.offset,
            header.alone,
            record.has_system_id,
        )

    def add_again(self, record: Record, stored: dict[str, Any], fingerprint: int = 0) -> None:
        """Add a new mapping of the raw record in a stored row."""
        header = Header(stored["oai_identifier"], stored["datestamp"]) if stored["oai_identifier"] else None
        hash_, place = int.from_bytes(stored["hash"]), stored.get("place", 0)
        self.add(Row(record, hash_, stored["format"], stored["raw"], header, place, fingerprint), stored["run"])

    def frame(self, source_option: str, first_place: int = 0) -> pl.DataFrame:
        rows, source = self._rows.frame(), col("key").str.splitn(":", 2).struct.field("field_0")
        ids, option, place = node_ids(rows["own_key"]), pl.lit(source_option, String), col("place") + first_place
        return without_future(rows).with_columns(id=ids, source=source, source_option=option, place=place)

    def write(self, bucket: Bucket, source_option: str, first_place: int = 0) -> pl.DataFrame:
        """Send them on, and give those whose key is certain."""
        rows = self.frame(source_option, first_place)
        if (harvested := rows.drop_nulls("oai_identifier")).height:
            # Two libraries may have the same identifiers, as Koha's defaults are.
            hashes = [xxh3_128_digest(f"{source_option} {each}".encode()) for each in harvested["oai_identifier"]]
            harvested = harvested.with_columns(oai_hash=pl.Series(hashes, dtype=Binary))
            bucket.write(LONE_HEADERS, harvested.filter("alone"))
            bucket.write(IDENTIFIED, harvested.filter(~col("alone")).with_columns(hash="oai_hash", key="own_key"))
            rows = rows.filter(~col("alone"))
        unsourced = (col("type") == HOLDINGS) & (col("source") == UNKNOWN_SOURCE) & (col("source_option") == "")
        bucket.write(UNSOURCED_HOLDINGS, rows.filter(unsourced))
        bucket.write(ARRIVALS, rows.filter(~unsourced))
        return rows
