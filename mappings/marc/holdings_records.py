"""A holdings record makes no entity. It says where the title that its 004 names is kept."""

import re

from mappings.keys import holdings_key, record_key
from mappings.marc.fields import clean_field, values_of
from mappings.marc.holdings import gathered, item, location
from mappings.marc.kinds import source_name
from mappings.marc.versions import text_digest, version_of
from mappings.marc_record import MarcRecord, is_deleted
from mappings.model import Holding, Record, Skip

KINDS = frozenset("uvxy")
"""Of leader/06."""

_TITLE_NUMBER = re.compile(r"(?:\(([^()]+)\))?(.+)")
_SUPPRESSED = re.compile("ff.*\x1ft *(?:1|true) *(?:\x1f|$)", re.I)

_a, _b, _c = map(values_of, "abc")


def map_holdings(record: MarcRecord, named_source: str) -> Record | Skip:
    by_tag = dict(record.fields)
    source = source_name(named_source or by_tag.get("003", ""), False)
    number, title = ("".join(by_tag.get(tag, "").split()) for tag in ("001", "004"))
    version, modified = version_of(by_tag.get("005", ""))
    key = holdings_key(source, number or text_digest(record))
    deleted = is_deleted(record.leader)
    if number and (deleted or _SUPPRESSED.match(by_tag.get("999", ""))):
        return Record(key=key, type="Edition", version=version, modified=modified, suppressed=not deleted)
    named = _TITLE_NUMBER.fullmatch(title)
    holdings = _of_union_catalogue(record) if source == "dnb" else _stated(record)
    if deleted or not (named and holdings):
        return Skip("holdings record")
    title_key = record_key(source_name(named[1], False) if named[1] and not named_source else source, named[2])
    return Record(key=key, type="Edition", version=version, modified=modified, holdings_of=title_key, holdings=holdings)


def _stated(record: MarcRecord) -> tuple[Holding, ...]:
    found = (
        (location if tag == "852" else item)(tag, clean_field(text)) for tag, text in record.fields if tag >= "852"
    )
    return gathered([each for each in found if each])


def _of_union_catalogue(record: MarcRecord) -> tuple[Holding, ...]:
    """The ZDB spreads one holding over several 852: the library in $a, the collection in $b, the shelf mark in $c."""
    fields = [clean_field(text) for tag, text in record.fields if tag == "852"]
    if len(fields) < 2 or any("\x1fh" in field for field in fields):
        return _stated(record)
    text = "".join(fields)
    place = ", ".join(dict.fromkeys(_a(text) + _b(text)))
    return tuple(Holding(place, mark) for mark in dict.fromkeys(_c(text) or [""]) if place or mark)
