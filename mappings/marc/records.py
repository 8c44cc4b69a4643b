"""From a MARC record to a `Record`."""

from collections.abc import Callable, Sequence

from msgspec import Struct
from msgspec.structs import replace

from mappings.batches import Kind
from mappings.draft import Draft, finish_edition, finish_named
from mappings.errors import RecordError
from mappings.keys import control_key, record_key
from mappings.marc import equivalents, hosts
from mappings.marc.copies import HOLDINGS_KINDS, Copies, map_holdings
from mappings.marc.holdings import Stated, same_mark
from mappings.marc.identity import SIERRA_ID, system_id, text_digest, version_of
from mappings.marc.kinds import AGENCY, entity_type, source_name
from mappings.marc.materials import with_material
from mappings.marc.scripts import original_texts, with_scripts_paired
from mappings.marc.series import as_series, is_monographic_series, may_be_series
from mappings.marc.vocabularies import home_of_authority, home_of_title, of_names
from mappings.marc.years import checked_year
from mappings.marc_record import MarcRecord, is_deleted
from mappings.model import Description, Record, Skip

MARC = "marc"
"""The name of the mapping that all MARC records share. Each source in JSON is a mapping of its own."""


class _Pending(Struct, gc=False):
    kind: Kind
    """The rules for editions read all titles."""
    content: MarcRecord
    record: MarcRecord
    """As it was read, without paired scripts."""
    timestamp: str
    has_scripts: bool
    is_series: bool = False
    coded_dates: str = ""
    system_id: str = ""
    is_linked: bool = False
    """Whether it names a host or a part."""
    copies: Copies | None = None
    stated: Sequence[Stated] | None = ()
    """What its fields say of copies. None if its library system has suppressed it."""
    is_merged: bool = False

    def likely_key(self) -> str:
        _, source, type_, _ = self.kind
        number = self.system_id or dict(self.record.fields).get("001", "").replace(" ", "")
        return number and record_key(source, number, authority=type_ != "Edition")

    def finished(self, draft: Draft) -> Record:
        _, source, type_, _ = self.kind
        authority, draft.id = type_ != "Edition", self.system_id or draft.id
        key = record_key(source, draft.id or text_digest(self.record), authority=authority)
        version, modified = version_of(self.timestamp)
        if is_deleted(self.record.leader) or draft.withdrawn:
            if not draft.id:
                raise RecordError("the record is a deletion, and has no number to say of what")
            targets = _keys(source, draft.redirect, draft, authority)
            redirect = targets[0] if len(targets) == 1 and self.record.leader[5:6] != "s" else ""
            deletion = Record(key=key, type=type_, version=version, modified=modified, redirect=redirect)
            return replace(deletion, has_system_id=bool(self.system_id or SIERRA_ID.fullmatch(draft.id)))
        if draft.suppressed or self.stated is None:
            return Record(key=key, type=type_, version=version, modified=modified, suppressed=True)
        if self.has_scripts:
            draft.facts.original_script = original_texts(self.record, draft.facts)
        facts = self._described(draft, key, modified)
        own_number = self.system_id and dict(self.record.fields).get("001", "").replace(" ", "")
        return Record(
            key=key,
            type=facts.type,
            version=version,
            modified=modified,
            description=facts,
            supersedes=_keys(source, draft.supersedes, draft, authority) if draft.supersedes else (),
            may_be_series=may_be_series(facts),
            has_system_id=bool(self.system_id),
            control_key=own_number and control_key(record_key(source, own_number)),
            bound_in=hosts.bound_in(self.content, facts) if self.is_linked else (),
            hidden_fields=tuple([each.hidden_field for each in self.stated if each.hidden_field]),
            is_merged=self.is_merged,
        )

    def _described(self, draft: Draft, key: str, modified: str) -> Description:
        _, _, type_, home = self.kind
        if type_ == "Edition":
            self._check_year(draft.facts, modified)
            if self.copies and (self.stated or draft.facts.holdings):
                draft.facts.holdings = self.copies.gathered([*(self.stated or ()), *draft.facts.holdings])
            _tidy_shelves(draft.facts)
            facts = finish_edition(draft, key)
            if hosts.is_placeholder(facts.title):
                return hosts.only_a_host(facts)
            return as_series(facts) if self.is_series else facts
        if type_ in ("Author", "Subject"):
            draft.facts.vocabulary = of_names(home) if type_ == "Author" else home
        return finish_named(draft, key)

    def _check_year(self, facts: Description, modified: str) -> None:
        if facts.year:
            has_isbn = "isbn" in facts.identifiers
            facts.year = checked_year(facts.year, self.record, self.coded_dates, modified, has_isbn=has_isbn)
        if facts.year:
            facts.decade = None


def identified(
    record: MarcRecord, named_source: str, takes_system_ids: Callable[[str], bool], copies_of: Callable[[str], Copies]
) -> _Pending | Record | Skip:
    """Whose record this is and of what, which says whose rules are to read it."""
    by_tag = dict(record.fields)
    if record.leader[6:7] in HOLDINGS_KINDS:
        source = source_name(named_source or by_tag.get("003", ""), False)
        return map_holdings(record, source, bool(named_source), copies_of(source))
    type_ = entity_type(record.leader, by_tag)
    if isinstance(type_, Skip):
        return type_
    source = source_name(named_source or by_tag.get("003", ""), type_ != "Edition")
    has_scripts = "880" in by_tag
    content = with_scripts_paired(record) if has_scripts else record
    timestamp = by_tag.get("005", "")
    if type_ == "Edition":
        content = with_material(content, by_tag)
        is_series = is_monographic_series(record.leader, by_tag)
        home, dates = home_of_title(source, by_tag), by_tag.get("008", "")[6:15]
        number = system_id(record, by_tag) if takes_system_ids(source) else ""
        is_merged = by_tag.get("003") == AGENCY
        if is_linked := "773" in by_tag or "774" in by_tag:
            content = hosts.with_local_keys(content, source, bool(number))
            content = hosts.with_exported_hosts(content) if is_merged else content
        kind, copies = (MARC, source, type_, home), copies_of(source)
        stated = copies.of_titles.read(record, by_tag)
        found = is_series, dates, number, is_linked, copies, stated, is_merged
        return _Pending(kind, content, record, timestamp, has_scripts, *found)
    if not equivalents.TAGS.isdisjoint(by_tag):
        content = equivalents.with_compounds_coded(content)
    return _Pending((MARC, source, type_, home_of_authority(source, by_tag)), content, record, timestamp, has_scripts)


def _tidy_shelves(facts: Description) -> None:
    """Keep only the shelf marks that nothing else gives."""
    if facts.shelf_marks:
        given = {*map(same_mark, facts.call_numbers), *(same_mark(each.shelf_mark) for each in facts.holdings)}
        facts.shelf_marks = tuple(mark for mark in facts.shelf_marks if same_mark(mark) not in given)


def _keys(source: str, numbers: tuple[str, ...], draft: Draft, authority: bool) -> tuple[str, ...]:
    return tuple(record_key(source, number, authority=authority) for number in sorted({*numbers} - {draft.id}))
