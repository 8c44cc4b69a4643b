"""Fetches the source records that merged records draw on."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from msgspec.json import Decoder
from polars import col

from mappings.keys import source_of
from mappings.marc.carried import CARRIED
from mappings.marc.privacy import public_record
from mappings.marc_record import MarcRecord
from mappings.model import Description, Record
from pipeline.entity import Entity
from pipeline.export.marc.wording import without_ids
from pipeline.lookup.raw import read_raw
from pipeline.workspace.ids import node_id
from pipeline.workspace.parsed import read_parsed
from pipeline.workspace.rows import tuples
from pipeline.workspace.tables import HEADS, IS_LIVE
from pipeline.workspace.workspace import Workspace

_decode_record = Decoder(Record).decode


class Title(NamedTuple):
    """A member's MARC record."""

    whole: MarcRecord
    carried: MarcRecord
    """Its public fields, without its copies and its own control numbers."""
    mapped: Record
    facts: Description


def titles_of(workspace: Workspace, entities: Sequence[Entity]) -> Iterator[list[Title]]:
    """Each entity's, best first. Most lie side by side, as a record's id is that of the entity which it founds."""
    wanted = [list(map(node_id, _keys(entity))) for entity in entities]
    ids = [id_ for own in wanted for id_ in own]
    # Records that wait for normalize are no part of the entities yet.
    heads = workspace.normalized().find(HEADS, ids, ["gone", "absent", "file", "row"])
    rows = read_parsed(workspace.store, heads.filter(IS_LIVE, col("file") != ""), ["format", "raw", "record"])
    stored = {row[0]: row[1:] for row in tuples(rows.select("id", "format", "raw", "record"))}
    for own in wanted:
        yield [title for id_ in own if id_ in stored and (title := _title(*stored[id_]))]


def _keys(entity: Entity) -> list[str]:
    """A row that an earlier release wrote has no `records`."""
    if entity.records:
        return list(entity.records)
    keys = [key for key in entity.sources if source_of(key) != "openlibrary"]
    return sorted(keys, key=lambda key: key != entity.provenance.get("name"))


def _title(format_: str, raw: bytes, record: str) -> Title | None:
    whole, mapped = read_raw(format_, raw), _decode_record(record)
    if not (isinstance(whole, MarcRecord) and mapped.description):
        return None
    fields = [each for each in whole.fields if each[0] in CARRIED]
    carried = MarcRecord(whole.leader, without_ids(fields) if mapped.is_merged else fields)
    return Title(whole, public_record(carried, mapped.hidden_fields), mapped, mapped.description)
