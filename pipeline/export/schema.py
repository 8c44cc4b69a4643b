"""The Arrow schemas of the exported tables, as they follow from the model's declarations."""

import msgspec
import pyarrow as pa

from mappings.model import FIELDS, Description, EntityType
from pipeline.entity import Entity

TABLE_OF: dict[EntityType, str] = {
    "Author": "authors",
    "Work": "works",
    "Edition": "editions",
    "EditionGroup": "edition_groups",
    "Publisher": "publishers",
    "Series": "series",
    "Subject": "subjects",
}

_TEXT, _NUMBER = pa.string(), pa.int64()
_SCALARS = {str: _TEXT, int: _NUMBER, bool: pa.bool_(), tuple[str, ...]: pa.list_(_TEXT)}
_UNDECLARED = {
    **dict.fromkeys(("bbid", "type", "disambiguation", "status"), _TEXT),
    **dict.fromkeys(("edition_count", "work_count"), _NUMBER),
    "sources": pa.list_(_TEXT),
    "stub": pa.bool_(),
    "relationships": pa.list_(pa.struct(dict.fromkeys(("type", "target", "name", "number"), _TEXT))),
    "provenance": pa.map_(_TEXT, _TEXT),
}
"""What `Entity.public()` has beside the fields of a description."""


def arrow_schema(type_: EntityType) -> pa.Schema:
    """That of `Entity.public()` for one type of entity."""
    names = Entity(bbid="", facts=Description(type=type_)).public()
    return pa.schema((name, _UNDECLARED[name] if name in _UNDECLARED else arrow_type(name)) for name in names)


def arrow_type(name: str) -> pa.DataType:
    """
    >>> print(arrow_type("pages"), arrow_type("isbn_qualifiers"))
    int64 list<item: struct<isbn: string, qualifier: string>>
    """
    field = FIELDS[name]
    if field.container is dict:
        return pa.map_(_TEXT, pa.list_(_TEXT))
    item = _SCALARS.get(field.item) or pa.struct(
        (member.name, _SCALARS[member.type]) for member in msgspec.structs.fields(field.item)
    )
    return pa.list_(item) if field.container else item


def _texts(*names: str) -> list[tuple[str, pa.DataType]]:
    return [(name, _TEXT) for name in names]


SCHEMAS: dict[str, pa.Schema] = {
    **{table: arrow_schema(type_) for type_, table in TABLE_OF.items()},
    "editions": arrow_schema("Edition").append(pa.field("work_bbid", _TEXT)),
    "relationships": pa.schema([*_texts("bbid", "type", "target"), ("position", _NUMBER), *_texts("number")]),
    "identifiers": pa.schema(_texts("bbid", "type", "scheme", "value")),
    "records": pa.schema([*_texts("key", "source", "bbid"), ("modified", pa.date32())]),
    "holdings": pa.schema([*_texts("bbid"), *arrow_type("holdings").value_type]),
    "redirects": pa.schema(_texts("bbid", "target")),
}
