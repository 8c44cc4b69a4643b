"""MARC-in-JSON: a leader, and a list of fields that are each an object with the tag as its one member."""

from typing import Any

from mappings.marc_record import SUBFIELD, MarcRecord
from producers.errors import DamageError
from producers.marc.mending import finished, mended, whole_tag


def from_json(document: dict[str, Any], repairs: set[str]) -> MarcRecord:
    try:
        leader = "" + document["leader"]
        fields = [
            (whole_tag(tag, repairs), _content(value)) for field in document["fields"] for tag, value in field.items()
        ]
    except (KeyError, TypeError, AttributeError):
        raise DamageError("not a record", "the object does not have the leader and fields of MARC-in-JSON") from None
    if any(len(tag) != 3 for tag, _ in fields):
        raise DamageError("not a record", "a field is not named by a tag of three characters")
    return finished(leader, mended(fields, repairs), repairs)


def _content(value: Any) -> str:
    if isinstance(value, str | int):
        return str(value)
    parts = [f"{value.get('ind1') or ' ':1.1}{value.get('ind2') or ' ':1.1}"]
    parts += [
        f"{code:1.1}{text}".replace(SUBFIELD, "")
        for subfield in value["subfields"]
        for code, text in subfield.items()
        if text is not None
    ]
    return SUBFIELD.join(parts)
