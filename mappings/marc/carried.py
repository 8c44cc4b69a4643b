"""The part of a title's record that its merged record carries on, and how to tell that it has changed."""

from xxhash import xxh32_intdigest

from mappings.marc.privacy import PUBLIC_TAGS
from mappings.marc_record import MarcRecord

_OF_THE_SOURCE = {"000", "001", "002", "003", "004", "005", "009"}
_OF_COPIES = {"049", *map(str, (*range(841, 846), 850, *range(852, 856), *range(863, 869), *range(876, 879)))}

CARRIED = PUBLIC_TAGS - _OF_THE_SOURCE - _OF_COPIES


def fingerprint(record: MarcRecord) -> int:
    """A hash of that part. A new date stamp or a loan leaves it as it is."""
    parts = [record.leader[6:9], record.leader[17:20]]
    for field in record.fields:
        if field[0] in CARRIED:
            parts += field
    return xxh32_intdigest("".join(parts).encode(errors="replace")) or 1
