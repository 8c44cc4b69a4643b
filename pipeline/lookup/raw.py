"""The source records as they are stored."""

from typing import Any

import msgspec
from msgspec import Struct
from msgspec.structs import replace
from polars import col

from mappings.keys import series_key, stored_keys
from mappings.marc.privacy import public_record
from mappings.marc_record import SUBFIELD, MarcRecord
from mappings.model import Record
from pipeline.entity import Entity
from pipeline.lookup.entities import NotFoundError, find_entities, member_ids
from pipeline.workspace.ids import node_id
from pipeline.workspace.parsed import read_parsed
from pipeline.workspace.tables import HEADS, IS_LIVE
from pipeline.workspace.workspace import Workspace
from producers import registry
from producers.errors import DamageError, DumpError

_NON_SORT = str.maketrans({"\x98": "<<", "\x9c": ">>"})


class RawRecord(Struct, frozen=True):
    key: str
    format: str
    modified: str
    live: bool
    content: MarcRecord | dict[str, Any] | str
    """As its reader gives it, before any rule. The text of a record that is neither MARC nor JSON."""
    mapped: Record

    def text(self) -> str:
        """For people: a line for each MARC field, or indented JSON."""
        if isinstance(self.content, MarcRecord):
            return "\n".join([f"LDR    {self.content.leader}", *(_line(*field) for field in self.content.fields)])
        if isinstance(self.content, str):
            return self.content
        return msgspec.json.format(msgspec.json.encode(self.content)).decode()

    def public(self) -> dict[str, Any]:
        """As `show --raw --json` prints it, with MARC as MARC-in-JSON."""
        record = _marc_in_json(self.content) if isinstance(self.content, MarcRecord) else self.content
        return {"key": self.key, "format": self.format, "modified": self.modified or None, "live": self.live} | {
            "record": record
        }


def raw_records(workspace: Workspace, entity: Entity, *, whole: bool = False) -> list[RawRecord]:
    """The records that describe an entity, in the order of its `sources`. A stub has none.

    They are as the public may see them. Only editors get them `whole`.
    """
    keys = [key for source in entity.sources for key in stored_keys(source)]
    # A title and an authority can share a public key. The record of a set is no member of the series that it describes.
    members = set(member_ids(workspace, entity.bbid) if keys else ())
    own = {node_id(key) for key in keys if members & {node_id(key), node_id(series_key(key))}}
    records = sorted(_stored(workspace, own), key=lambda record: entity.sources.index(record.key))
    return records if whole else list(filter(None, map(_for_the_public, records)))


def find_raw_records(workspace: Workspace, reference: str) -> list[RawRecord]:
    """The whole records of the entity that a reference names. A key also finds a holdings record, or a deleted one."""
    try:
        return raw_records(workspace, find_entities(workspace, reference)[0], whole=True)
    except NotFoundError:
        if found := _stored(workspace, set(map(node_id, stored_keys(reference.strip())))):
            return found
        raise


def _for_the_public(record: RawRecord) -> RawRecord | None:
    """An accepted entity outlives a record that its source has suppressed. In unknown data, anything may be private."""
    if not record.live or isinstance(record.content, str):
        return None
    if isinstance(record.content, MarcRecord):
        return replace(record, content=public_record(record.content, record.mapped.hidden_fields))
    return record if registry.named(record.format).source.is_public else None


def _stored(workspace: Workspace, ids: set[bytes]) -> list[RawRecord]:
    heads = workspace.find(HEADS, ids).filter(col("file") != "").with_columns(live=IS_LIVE)
    rows = read_parsed(workspace.store, heads, ["key", "format", "raw", "record"])
    rows = rows.select("key", "format", "modified", "live", "raw", "record")
    return [
        RawRecord(key, format_, modified, live, read_raw(format_, raw), msgspec.json.decode(record, type=Record))
        for key, format_, modified, live, raw, record in rows.iter_rows()
    ]


def read_raw(format_: str, raw: bytes) -> MarcRecord | dict[str, Any] | str:
    try:
        reading = registry.named(format_).read(raw, set())
    except (DamageError, DumpError):
        return raw.decode(errors="replace")
    return reading if isinstance(reading, MarcRecord | dict) else raw.decode(errors="replace")


def _parts(tag: str, content: str) -> tuple[str, list[tuple[str, str]]] | None:
    """A data field's indicators and subfields, or None for a control field."""
    if tag < "010" or not (tag.isdigit() or SUBFIELD in content):
        return None
    indicators, *subfields = content.split(SUBFIELD)
    return indicators.ljust(2), [(subfield[0], subfield[1:]) for subfield in subfields if subfield]


def _line(tag: str, content: str) -> str:
    if not (parts := _parts(tag, content)):
        return f"{tag}    {content}"
    subfields = (f"${code} {value.translate(_NON_SORT)}" for code, value in parts[1])
    return " ".join([tag, parts[0].replace(" ", "_"), *subfields])


def _marc_in_json(record: MarcRecord) -> dict[str, Any]:
    def value(tag: str, content: str) -> object:
        if not (parts := _parts(tag, content)):
            return content
        return {"ind1": parts[0][0], "ind2": parts[0][1], "subfields": [{code: text} for code, text in parts[1]]}

    return {"leader": record.leader, "fields": [{tag: value(tag, content)} for tag, content in record.fields]}
