"""Links between a whole and its parts: 773 names a record's host, and 774 one of its constituents."""

import re
from dataclasses import dataclass

from mappings.identifiers import oclc
from mappings.keys import control_key, mention_key, record_key
from mappings.marc.fields import values_of
from mappings.marc.identity import SIERRA_ID
from mappings.marc.kinds import source_name
from mappings.marc.links import record_link
from mappings.marc_record import SUBFIELD, MarcRecord
from mappings.model import Description, Link
from mappings.text import clean, fold, naco, without_marks, without_non_sort
from mappings.values.punctuation import trim_punctuation

_LOCAL_KEY = ">"
"""The code of a subfield that the mapping adds: the key that `$w` names in the record's own catalogue, if any."""

_a, _d, _g, _t, _w, _koha_ids, _local_keys = map(values_of, f"adgtw0{_LOCAL_KEY}")
_CODED_PLACE = re.compile("[a-z]+:")  # "volume:3", which repeats the numbering for machines
_CONTROL_NUMBER = re.compile(r"(?:\(([^()]+)\))?(.*)", re.S)
_NATIONAL_AGENCIES = "dlc", "de-101", "ocolc"
"""Their numbers are identifiers, which lead to the record in whichever catalogue has it."""
_PLACEHOLDER = re.compile("Host bibliographic record for bound-?with", re.I)
_HAS_OWN_PLACE = "abd"
"""Of leader/07: an article or a subunit, which is in its host and not merely bound with it."""


def parent(tag: str, content: str) -> Link | None:
    """The set, journal or book that this is a part of (773)."""
    key, target = _named(content)
    if not (key or naco(target.name)):
        return None
    form = fold(" ".join((*_a(content), *_t(content), *target.identifiers.get("issn", _d(content)))))
    return Link("part_of", key or mention_key("Edition", form), target, _place(content))


def constituent(tag: str, content: str) -> Link | None:
    """A part that has a record of its own (774)."""
    key, target = _named(content)
    return Link("has_part", key, target, _place(content)) if key else None


def is_placeholder(title: str) -> bool:
    """Whether it is the title of a record that Alma makes only to hold a bound-with's copy."""
    return bool(_PLACEHOLDER.match(title))


def only_a_host(placeholder: Description) -> Description:
    """A placeholder's copies and parts, without anything that would make an edition or a work of it."""
    parts = tuple(link for link in placeholder.links if link.role == "has_part")
    return Description(
        type="Edition", name=placeholder.name, holdings=placeholder.holdings, links=parts, tentative=True
    )


def bound_in(record: MarcRecord, part: Description) -> tuple[str, ...]:
    """The keys of the hosts in its own catalogue that a book without a copy may be bound in."""
    if part.holdings or part.level == "volume" or record.leader[7:8] in _HAS_OWN_PLACE:
        return ()
    return tuple(dict.fromkeys(key for tag, text in record.fields if tag == "773" for key in _local_keys(text)[-1:]))


def with_local_keys(record: MarcRecord, source: str, has_system_id: bool) -> MarcRecord:
    """Add to each 773 and 774 the key that it names in the record's own catalogue."""
    by_tag = dict(record.fields)
    own_number = by_tag.get("001", "").strip()
    stated = (_split(raw) for tag, text in record.fields if tag == "035" for raw in _a(text))
    agencies = {"", source, by_tag.get("003", "").strip().lower()}
    agencies |= {agency for agency, number in stated if number == own_number}
    catalogue = _Catalogue(source, agencies.difference(_NATIONAL_AGENCIES), has_system_id)
    fields = [
        (tag, f"{text}{SUBFIELD}{_LOCAL_KEY}{catalogue.key_in(text)}" if tag in ("773", "774") else text)
        for tag, text in record.fields
    ]
    return MarcRecord(record.leader, fields)


def with_exported_hosts(record: MarcRecord) -> MarcRecord:
    """Of a merged record with its local keys. A 773 that has none named no edition where it was exported."""
    return MarcRecord(record.leader, [each for each in record.fields if each[0] != "773" or _local_keys(each[1])])


@dataclass(frozen=True)
class _Catalogue:
    source: str
    agencies: set[str]
    """The codes that its own numbers may have in brackets, in small letters."""
    has_system_ids: bool

    def key_in(self, content: str) -> str:
        """The key of its record that a linking field names. A 001 is no key where a system's ids are."""
        if self.has_system_ids and (ids := [each for each in _koha_ids(content) if each.isdecimal()]):
            return record_key(self.source, ids[0])
        for agency, number in map(_split, _w(content)):
            if sierra := SIERRA_ID.fullmatch(number):
                return record_key(self.source, sierra[1])
            if number and agency in self.agencies:
                key = record_key(self.source, number)
                return mention_key("Edition", control_key(key)) if self.has_system_ids else key
        return ""


def _named(content: str) -> tuple[str, Description]:
    """The key that a linking field's numbers give, or none, and what the field says of that record."""
    national_key, identifiers = record_link(content)
    numbers = [(agency, number) for agency, number in map(_split, _w(content)) if number]
    keys = [*_local_keys(content)[-1:], national_key]
    if in_worldcat := next(filter(None, (oclc(number) for agency, number in numbers if agency == "ocolc")), None):
        identifiers = dict(sorted((identifiers | {"oclc": (in_worldcat,)}).items()))
        keys.append(mention_key("Edition", f"oclc:{in_worldcat}"))
    elsewhere = ((agency, number) for agency, number in numbers if agency not in ("", *_NATIONAL_AGENCIES))
    keys += [record_key(source_name(agency, False), number) for agency, number in elsewhere]
    title = trim_punctuation(next(iter(_t(content) or _a(content)), ""))
    name = without_marks(title)
    target = Description(
        type="Edition", name=name, sort_name=without_non_sort(title), title=name, identifiers=identifiers
    )
    target.tentative = is_placeholder(name) or not (name or national_key)
    return next(filter(None, keys), ""), target


def _split(control_number: str) -> tuple[str, str]:
    """A number's agency in small letters, and the number without blanks.

    >>> _split("(LIB) 40 01"), _split("4001")
    (('lib', '4001'), ('', '4001'))
    """
    agency, number = _CONTROL_NUMBER.findall(without_marks(clean(control_number)))[0]
    return agency.strip().lower(), number.replace(" ", "")


def _place(content: str) -> str:
    return ", ".join(trim_punctuation(part) for part in _g(without_marks(content)) if not _CODED_PLACE.match(part))
