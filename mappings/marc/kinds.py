"""Whose record this is, and of what."""

import re
from functools import lru_cache

from mappings.errors import UnimarcError
from mappings.marc.headings import NAME_TAGS, SUBDIVIDED
from mappings.model import EntityType, Skip

UNKNOWN_SOURCE = "marc"
"""The source of records that have no 003."""
AGENCY = "bibmill"
"""The 003 of the merged records that `export` writes."""

_SOURCES = {"dlc": "loc", "de-101": "dnb", "lcauth": "loc", "gnd": "dnb"}
_AUTHORITY_SOURCES = {"loc": "lcauth", "dnb": "gnd"}
_OTHER_FORMATS = {"w": "classification", "q": "community information"}
_HEADING_TAGS = ("100", "110", "111", "130", "150", "151", "155", "147", "148", "162")
_UNIMARC_DATES = re.compile(r"..\x1fa[\d ]{8}")
_GND_TYPE = re.compile("\x1fb([gsu])(?:\x1f|$)")


@lru_cache(maxsize=256)
def source_name(named: str, authority: bool) -> str:
    """The source for a 003, or for the name that the user gave.

    >>> source_name("DLC", authority=True), source_name("dnb", authority=False), source_name("OCoLC", authority=False)
    ('lcauth', 'dnb', 'ocolc')
    """
    name = re.sub(r"[^a-z0-9_.-]+", "-", named.lower()).strip("-.") or UNKNOWN_SOURCE
    name = _SOURCES.get(name, name)
    return _AUTHORITY_SOURCES.get(name, name) if authority else name


def entity_type(leader: str, fields: dict[str, str]) -> EntityType | Skip:
    """What a record describes, given one field for each of its tags."""
    if "245" not in fields and _is_unimarc(fields):
        raise UnimarcError("the record is UNIMARC, not MARC 21; convert it first")
    code = leader[6:7]
    if code == "z":
        return _authority_type(fields)
    return Skip(f"{_OTHER_FORMATS[code]} record") if code in _OTHER_FORMATS else "Edition"


def _is_unimarc(fields: dict[str, str]) -> bool:
    """Its title is in 200 and its language in 101, which MARC 21 lacks. A system may have added an 008."""
    if _UNIMARC_DATES.match(fields.get("100", "")):
        return "200" in fields or "008" not in fields
    return "200" in fields and "101" in fields


def _authority_type(fields: dict[str, str]) -> EntityType | Skip:
    coded = fields.get("008", "").ljust(40)
    tag = next((tag for tag in _HEADING_TAGS if tag in fields), None)
    if not tag:
        if any(tag.startswith("18") for tag in fields):
            return Skip("subdivision record")
        return _guessed_type(fields)
    if coded[9] in "bcg":
        return Skip("reference record, whose heading is not established")
    if SUBDIVIDED.search(fields[tag]) or (tag[1:] not in NAME_TAGS and tag != "130"):
        return "Subject"
    if tag == "130" or "\x1ft" in fields[tag]:
        return "Series" if coded[12] in "abcz" and coded[16] == "a" else "Work"
    return "Author"


def _guessed_type(fields: dict[str, str]) -> EntityType:
    """The stub of a deleted record has no heading, but its number or its GND type may tell."""
    if found := _GND_TYPE.search(fields.get("075", "") + fields.get("079", "")):
        return "Work" if found[1] == "u" else "Subject"
    return "Subject" if fields.get("001", "").startswith(("sh", "sj", "gf")) else "Author"
