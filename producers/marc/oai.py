"""What an OAI-PMH header says of a deleted record, put as the MARC record that would say the same."""

import re

from mappings.marc_record import SUBFIELD, MarcRecord
from producers.errors import DamageError

_DNB = "oai:dnb.de/"
_FROM_OLD_FILES = re.compile(r"(?:00[0-3]|0[34]\d|050)\d{5}[\dX]")
"""The IDNs that were made from a hyphenated id. Other hyphenated ids have no likeness to their IDN."""
_PLAIN = re.compile(r"(?:1\d{7,8}|30\d{6})[\dX]")


def deletion(
    identifier: str, datestamp: str, sets: list[str], record: MarcRecord | None, repairs: set[str]
) -> MarcRecord:
    """A deleted record. The rules then give it the key that they gave the live one.

    >>> deletion("oai:dnb.de/dnb:reiheA/1014284430", "2024-03-01T10:20:30Z", [], None, set()).fields
    [('001', '1014284430'), ('003', 'DE-101'), ('005', '20240301102030.0')]
    """
    digits = re.sub(r"\D", "", datestamp)
    if len(digits) < 8:
        raise DamageError("bad header", "the deleted OAI-PMH header has no datestamp")
    # A day without a time may be the day of the last change too, and the deletion came after that.
    version = f"{digits[:14]}.0" if len(digits) >= 14 else f"{digits[:8]}235959.9"
    leader, fields = record or _stub(identifier, sets, repairs)
    version = max([version, *(content for tag, content in fields if tag == "005")])
    fields = sorted([*(field for field in fields if field[0] != "005"), ("005", version)], key=lambda field: field[0])
    return MarcRecord(leader if leader[5] in "dsx" else f"{leader[:5]}d{leader[6:]}", fields)


def _stub(identifier: str, sets: list[str], repairs: set[str]) -> MarcRecord:
    number = re.split("[/:]", identifier)[-1]
    if not number:
        raise DamageError("bad header", "the deleted OAI-PMH header has no identifier")
    authority = any("authorit" in name.lower() for name in (identifier, *sets))
    fields = [("001", number)]
    if identifier.startswith(_DNB):
        fields.append(("003", "DE-101"))
        if authority:
            if not (_FROM_OLD_FILES.fullmatch(number) or _PLAIN.fullmatch(number)):
                repairs.add("GND deletion by IDN, which only a stored record can turn into its GND id")
            fields.append(("035", f"  {SUBFIELD}a(DE-588){gnd_id(number)}"))
    return MarcRecord(f"00000d{'z ' if authority else 'am'} a2200000   4500", fields)


def gnd_id(idn: str) -> str:
    """The GND id of the record with this IDN, where that can be told, and otherwise the IDN.

    >>> gnd_id("118540238"), gnd_id("040992918")
    ('118540238', '4099291-3')
    """
    if not _FROM_OLD_FILES.fullmatch(idn):
        return idn
    digits = idn[:-1].lstrip("0")
    check = sum(weight * int(digit) for weight, digit in enumerate(reversed(digits), 2)) % 11
    return f"{digits}-{'0123456789X'[check]}"
