"""A MARC record as plain strings: the form that readers give and rules take."""

from typing import NamedTuple

SUBFIELD = "\x1f"


class MarcRecord(NamedTuple):
    """A leader of 24 characters, and (tag, content) in the record's order.

    A control field's content is its text. A data field's is two indicators and then, for each subfield, the
    delimiter, the code and the value. Text is decoded, but not yet in any Unicode normal form.
    """

    leader: str
    fields: list[tuple[str, str]]


def is_deleted(leader: str) -> bool:
    """Only an authority's heading can be split (s) or replaced (x).

    >>> is_deleted("00000dam"), is_deleted("00000xam"), is_deleted("00000xz ")
    (True, False, True)
    """
    return leader[5:6] == "d" or leader[5:7] in ("sz", "xz")
