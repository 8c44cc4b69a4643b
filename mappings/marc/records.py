"""From a MARC record to a `Record`."""

import re
from hashlib import sha1

from msgspec import Struct

from mappings.batches import Drafters
from mappings.draft import Draft, finish_edition, finish_named
from mappings.errors import RecordError
from mappings.keys import record_key
from mappings.marc import equivalents
from mappings.marc.fields import clean_field
from mappings.marc.headings import describe
from mappings.marc.kinds import entity_type, source_name
from mappings.marc.links import ORIGINAL_SCRIPT
from mappings.marc.series import as_series, is_monographic_series
from mappings.marc.vocabularies import home_of_authority, home_of_title, of_names
from mappings.marc_record import SUBFIELD, MarcRecord, is_deleted
from mappings.model import Description, EntityType, Record, Skip

_TIMESTAMP = re.compile(r" *[12]\d{3}(?:0[1-9]|1[0-2])[0-3]\d(?:\d{6}\.?\d|\d{0,6})", re.A)
_LINKAGE = re.compile("\x1f6 *(\\d{3})-(\\d+)")
_NAMES = frozenset({"100", "110", "111", "700", "710", "711"})


class _Pending(Struct, gc=False):
    source: str
    type: EntityType
    """Whose rules read it. Those for editions read all titles."""
    home: str
    content: MarcRecord
    record: MarcRecord
    """As it was read, without paired scripts."""
    timestamp: str
    is_series: bool = False

    def finished(self, draft: Draft) -> Record:
        source, type_ = self.source, self.type
        authority = type_ != "Edition"
        key = record_key(source, draft.id or _digest(self.record), authority=authority)
        version, modified = _version(self.timestamp)
        if is_deleted(self.record.leader) or draft.withdrawn:
            if not draft.id:
                raise RecordError("the record is a deletion, and has no number to say of what")
            targets = _keys(source, draft.redirect, draft, authority)
            redirect = targets[0] if len(targets) == 1 and self.record.leader[5:6] != "s" else ""
            return Record(key=key, type=type_, version=version, modified=modified, redirect=redirect)
        if draft.suppressed:
            return Record(key=key, type=type_, version=version, modified=modified, suppressed=True)
        facts = self._described(draft, key)
        return Record(
            key=key,
            type=facts.type,
            version=version,
            modified=modified,
            description=facts,
            supersedes=_keys(source, draft.supersedes, draft, authority) if draft.supersedes else (),
        )

    def _described(self, draft: Draft, key: str) -> Description:
        if self.type == "Edition":
            facts = finish_edition(draft, key)
            return as_series(facts) if self.is_series else facts
        if self.type in ("Author", "Subject"):
            draft.facts.vocabulary = of_names(self.home) if self.type == "Author" else self.home
        return finish_named(draft, key)


def identified(record: MarcRecord, named_source: str) -> _Pending | Skip:
    """Whose record this is and of what, which says whose rules are to read it."""
    by_tag = dict(record.fields)
    type_ = entity_type(record.leader, by_tag)
    if isinstance(type_, Skip):
        return type_
    source = source_name(named_source or by_tag.get("003", ""), type_ != "Edition")
    content = _with_scripts_paired(record) if "880" in by_tag else record
    timestamp = by_tag.get("005", "")
    if type_ == "Edition":
        is_series = is_monographic_series(record.leader, by_tag)
        return _Pending(source, type_, home_of_title(source, by_tag), content, record, timestamp, is_series)
    if not equivalents.TAGS.isdisjoint(by_tag):
        content = equivalents.with_compounds_coded(content)
    return _Pending(source, type_, home_of_authority(source, by_tag), content, record, timestamp)


def map_record(record: MarcRecord, named_source: str, drafters: Drafters) -> Record | Skip:
    """Map a record with the rules for its source and type."""
    pending = identified(record, named_source)
    if isinstance(pending, Skip):
        return pending
    try:
        [draft] = drafters(pending.source, pending.type, pending.home)([pending.content])
    except RecordError as error:
        number = dict(record.fields).get("001", "").replace(" ", "")
        key = number and record_key(pending.source, number, authority=pending.type != "Edition")
        raise RecordError(error.reason, key) from error
    return pending.finished(draft)


def _keys(source: str, numbers: tuple[str, ...], draft: Draft, authority: bool) -> tuple[str, ...]:
    return tuple(record_key(source, number, authority=authority) for number in sorted({*numbers} - {draft.id}))


def _version(timestamp: str) -> tuple[int, str]:
    found = _TIMESTAMP.match(timestamp)
    if not found:
        return 0, ""
    digits = found[0].replace(".", "").lstrip()
    return int(digits.ljust(15, "0")), f"{digits[:4]}-{digits[4:6]}-{digits[6:8]}"


def _digest(record: MarcRecord) -> str:
    """An id for a record that has no number: the same text gives the same id in any encoding."""
    text = "\x1e".join(tag + clean_field(content) for tag, content in record.fields if tag != "005")
    return "sha1-" + sha1(text.encode(errors="replace"), usedforsecurity=False).hexdigest()[:20]


def _with_scripts_paired(record: MarcRecord) -> MarcRecord:
    """Give each 880 the tag that rules know it by, such as 880-245, and each name its original script."""
    fields, originals = [], {}
    for tag, content in record.fields:
        if tag == "880" and (linkage := _LINKAGE.search(content)):
            fields.append((f"880-{linkage[1]}", content))
            if linkage[1] in _NAMES:
                originals[linkage[1], int(linkage[2])] = describe(linkage[1], clean_field(content)).name
        fields.append((tag, content))
    for at, (tag, content) in enumerate(fields):
        if tag in _NAMES and (linkage := _LINKAGE.search(content)) and (name := originals.get((tag, int(linkage[2])))):
            fields[at] = tag, f"{content}{SUBFIELD}{ORIGINAL_SCRIPT}{name}"
    return MarcRecord(record.leader, fields)
