"""Reading one source's copies, from its titles' records and its holdings records."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache

from msgspec import Struct
from msgspec.structs import replace

from mappings.keys import holdings_key, record_key
from mappings.marc import volumes
from mappings.marc.fields import clean_field, values_of
from mappings.marc.holdings import Stated, gathered
from mappings.marc.identity import text_digest, version_of
from mappings.marc.kinds import source_name
from mappings.marc.privacy import field_digest, is_hidden_anywhere
from mappings.marc.profiles import (
    AUTO,
    GUESSED,
    STANDARD,
    FieldRule,
    Profile,
    Sign,
    built_in_profiles,
    by_tags,
    listed,
)
from mappings.marc_record import SUBFIELD, MarcRecord, is_deleted
from mappings.model import Holding, Record, Skip
from mappings.text import without_marks

HOLDINGS_KINDS = frozenset("uvxy")
"""Of leader/06."""

Fields = Sequence[tuple[str, str]]
_Signs = dict[str, list[Sign]]
"""By tag."""

_BARCODE = re.compile(r"[A-Z]{0,5}\d{6,20}[A-Z]?", re.A)
_TITLE_NUMBER = re.compile(r"(?:\(([^()]+)\))?\.?(.+)")  # Sierra puts a stop before its ids.
_OF_PLACE = re.compile("\x1f[abz][^\x1f]*")
_a, _c = values_of("a"), values_of("c")


class FieldReader:
    """Applies a site's own rules and some profiles. Of the rules that fit a field, the first reads it."""

    def __init__(
        self, profiles: Mapping[str, Profile], reading: Sequence[str], hiding: Sequence[str], own: Sequence[FieldRule]
    ) -> None:
        """`reading` names the profiles for copies, and `hiding` those for suppressed records."""
        self._profiles, self._own, self._chosen = profiles, own, {*reading, *hiding, STANDARD, GUESSED}
        self._rules = {
            name: listed(profiles[name].holdings)
            for name in sorted(profiles, key=lambda name: (name == GUESSED, name == STANDARD))
            if name in reading or AUTO in reading or (reading and name == STANDARD)
        }
        self._suppressing = {
            name: listed(each.suppressed) for name, each in profiles.items() if name in hiding or AUTO in hiding
        }
        self._tags = frozenset(_tags(own).union(*map(self._tags_of, profiles), volumes.TAGS))
        signs = (sign for each in profiles.values() for sign in (*listed(each.recognized_by), *listed(each.unless)))
        self._with_signs = self._tags | _tags(signs)
        # Records of one export have few sets of these tags, and few systems.
        self._candidates = lru_cache(maxsize=256)(self._find_candidates)
        self._plan = lru_cache(maxsize=256)(self._make_plan)

    def read(self, record: MarcRecord, by_tag: Mapping[str, str]) -> list[Stated] | None:
        """What its fields say of copies, or None if the record is suppressed."""
        if self._tags.isdisjoint(by_tag):
            return []
        present = self._with_signs.intersection(by_tag)
        fields = [each for each in record.fields if each[0] in present]
        rules, suppressing = self._plan(self._systems(present, fields))
        if suppressing and _shows(suppressing, fields):
            return None
        known, guessed = list[Stated](), list[Stated]()
        for tag, content in fields if volumes.TAGS.isdisjoint(present) else volumes.worded(fields):
            for rule, is_guess in rules.get(tag, ()):
                if rule.fits(tag, content if content.isascii() else _plain(content)):
                    if stated := rule.stated(tag, _plain(content)):
                        if stated.is_hidden and not is_hidden_anywhere(tag, content):
                            stated = replace(stated, hidden_field=field_digest(tag, content))
                        (guessed if is_guess else known).append(stated)
                    break
        return known + guessed  # Where two have one barcode, the first counts.

    def unread(self, record: MarcRecord) -> Fields:
        """The fields that no rule fits."""
        rules, _ = self._plan(self._systems(self._with_signs.intersection(dict(record.fields)), record.fields))
        return [each for each in record.fields if not any(rule.fits(*each) for rule, _ in rules.get(each[0], ()))]

    def _tags_of(self, name: str) -> set[str]:
        return _tags([*self._rules.get(name, ()), *self._suppressing.get(name, ())])

    def _systems(self, present: frozenset[str], fields: Fields) -> tuple[str, ...]:
        """The profiles that apply to a record."""
        systems, candidates = self._candidates(present)
        for name, signs, counter_signs in candidates:
            if not (counter_signs and _shows(counter_signs, fields)) and _shows(signs, fields):
                systems += (name,)
        return systems

    def _find_candidates(self, present: frozenset[str]) -> tuple[tuple[str, ...], list[tuple[str, _Signs, _Signs]]]:
        """The profiles that are chosen, and the others that these tags leave possible, with their signs."""
        candidates = [
            (name, by_tags(listed(each.recognized_by)), by_tags(listed(each.unless)))
            for name, each in self._profiles.items()
            if name not in self._chosen
            and present & self._tags_of(name)
            and present & _tags(listed(each.recognized_by))
        ]
        return tuple(self._chosen), candidates

    def _make_plan(self, systems: tuple[str, ...]) -> tuple[dict[str, list[tuple[FieldRule, bool]]], _Signs]:
        """By tag, each rule with whether it is a guess; and the signs of a suppressed record."""
        rules = [*self._own, *(rule for name, own in self._rules.items() if name in systems for rule in own)]
        guesses = self._rules.get(GUESSED, ())
        signs = by_tags(sign for name in systems for sign in self._suppressing.get(name, ()))
        return {tag: [(rule, rule in guesses) for rule in own] for tag, own in by_tags(rules).items()}, signs


class Copies(Struct, frozen=True):
    """How one source's copies are read and named."""

    library: str
    names: Mapping[str, str]
    of_titles: FieldReader
    of_holdings: FieldReader

    def gathered(self, stated: Sequence[Holding]) -> tuple[Holding, ...]:
        return gathered(stated, self.library, self.names) if stated else ()


def map_holdings(record: MarcRecord, source: str, is_named: bool, copies: Copies) -> Record | Skip:
    """A holdings record makes no entity. It says where the title that its 004 names is kept."""
    by_tag = dict(record.fields)
    number, title = ("".join(by_tag.get(tag, "").split()) for tag in ("001", "004"))
    version, modified = version_of(by_tag.get("005", ""))
    key = holdings_key(source, number or text_digest(record))
    deleted = is_deleted(record.leader)
    stated = (
        _of_union_catalogue(record, copies.of_holdings) if source == "dnb" else copies.of_holdings.read(record, by_tag)
    )
    holdings = copies.gathered(stated or ())
    is_hidden = stated is None or (not holdings and any(each.is_hidden for each in stated))
    if number and (deleted or is_hidden):
        return Record(key=key, type="Edition", version=version, modified=modified, suppressed=not deleted)
    named = _TITLE_NUMBER.fullmatch(title)
    if deleted or not (named and holdings):
        return Skip("holdings record")
    title_key = record_key(source_name(named[1], False) if named[1] and not is_named else source, named[2])
    return Record(key=key, type="Edition", version=version, modified=modified, holdings_of=title_key, holdings=holdings)


def _of_union_catalogue(record: MarcRecord, reader: FieldReader) -> list[Stated] | None:
    """The ZDB spreads one holding over several 852: the library in $a, the collection in $b, the shelf mark in $c."""
    locations = [content for tag, content in record.fields if tag == "852"]
    text = clean_field("".join(locations))
    if len(locations) < 2 or f"{SUBFIELD}h" in text:
        return reader.read(record, dict(record.fields))
    place = "".join(_OF_PLACE.findall(text))
    fields = [("852", f"  {place}{SUBFIELD}h{mark}") for mark in dict.fromkeys(_c(text) or [""])]
    fields += [each for each in record.fields if each[0] != "852"]
    stated = reader.read(MarcRecord(record.leader, fields), dict(fields))
    return stated and [replace(each, library=next(iter(_a(text)), "")) for each in stated]


def location(tag: str, content: str) -> Holding | None:
    """A field with the subfields of an 852."""
    return _built_in(STANDARD)["852"][0].stated(f"{tag} by rule", without_marks(content))


def item(tag: str, content: str) -> Holding | None:
    """A copy from 876 to 878, or one with a barcode from the 9XX in which library systems export them."""
    for rule in _built_in(STANDARD if tag < "900" else GUESSED).get(tag, ()):
        found = rule.stated(f"{tag} by rule", without_marks(content)) if rule.read == "item" else None
        if found and (tag < "900" or any(map(_BARCODE.fullmatch, found.barcodes))):
            return found
    return None


@cache
def _built_in(profile: str) -> dict[str, list[FieldRule]]:
    return by_tags(listed(built_in_profiles()[profile].holdings))


def _tags(choices: Iterable[FieldRule | Sign]) -> set[str]:
    return {tag for each in choices for tag in each.tags}


def _plain(content: str) -> str:
    content = clean_field(content)
    return content if content.isascii() else without_marks(content)


def _shows(signs: _Signs, fields: Fields) -> bool:
    for tag, content in fields:
        for sign in signs.get(tag, ()):
            if sign.is_in(tag, content):
                return True
    return False
