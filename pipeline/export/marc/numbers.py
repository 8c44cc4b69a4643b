"""A merged record's identifiers, and the numbers of its members."""

from collections.abc import Sequence
from typing import NamedTuple

from mappings.identifiers import SCHEMES
from mappings.model import Description
from mappings.values.numbers import checked
from pipeline.entity import Entity
from pipeline.export.marc.draft import Draft, field, subfields_of, tagged
from pipeline.export.marc.wording import OWN_ID


class _Home(NamedTuple):
    """The field for the numbers of one scheme."""

    tag: str
    indicators: str = "  "
    source: str = ""
    """Its $2."""
    prefix: str = ""


_HOMES = {
    "lccn": _Home("010"),
    "dnb": _Home("016", "7 ", "DE-101"),
    "zdb": _Home("016", "7 ", "DE-600"),
    "isbn": _Home("020"),
    "issn": _Home("022"),
    "ismn": _Home("024", "2 "),
    "ean": _Home("024", "3 "),
    "publisher_number": _Home("028", "52"),
    "oclc": _Home("035", prefix="(OCoLC)"),
    "report_number": _Home("088"),
}
_FURTHER_LCCN = _Home("035", prefix="(DLC)")
_ALSO_IN_001 = "lccn", "dnb", "oclc"
_VALID, _INVALID = "a", "zy"


def identify(draft: Draft, entity: Entity, said: Description) -> None:
    """Give the draft the entity's numbers and no others. `said` is what its fields were mapped to."""
    facts = entity.facts
    _bring_in_line(draft, facts, _VALID, said.identifiers, facts.identifiers)
    _bring_in_line(draft, facts, _INVALID, said.invalid_identifiers, facts.invalid_identifiers)
    present = draft.contents(("035",))
    members = [field("  ", [("a", "({}){}".format(*key.split(":", 1)))]) for key in entity.sources]
    draft.fields += [("035", content) for content in members if content not in present]
    for bbid in entity.former_bbids:
        draft.add("035", "  ", ("z", OWN_ID + bbid))


def _bring_in_line(
    draft: Draft, facts: Description, codes: str, old: dict[str, tuple[str, ...]], new: dict[str, tuple[str, ...]]
) -> None:
    for scheme in old | new:
        had, wanted = old.get(scheme, ()), new.get(scheme, ())
        if had == wanted and (scheme not in _ALSO_IN_001 or codes != _VALID):
            continue
        home = _HOMES.get(scheme) or _Home("024", "7 ", scheme)
        if unwanted := [value for value in had if value not in wanted]:
            _remove(draft, scheme, home, codes, unwanted)
        for value in wanted:
            is_there = value in had and not unwanted and scheme not in _ALSO_IN_001
            if not (is_there or _has(draft, scheme, home, codes, value)):
                _add(draft, facts, home, codes[0], value)


def _is_number(scheme: str, home: _Home, text: str, value: str) -> bool:
    if not text.startswith(home.prefix):
        return False
    if scheme not in SCHEMES:
        return value in text
    if text.strip() == home.prefix + value or SCHEMES[scheme](text) == value:
        return True
    return any(value == number for *_, number in checked(scheme, text))  # It is invalid, or one of several.


def _has(draft: Draft, scheme: str, home: _Home, codes: str, value: str) -> bool:
    parts = (part for content in draft.contents((home.tag,)) for part in subfields_of(content))
    return any(code in codes and _is_number(scheme, home, text, value) for code, text in parts)


def _remove(draft: Draft, scheme: str, home: _Home, codes: str, values: Sequence[str]) -> None:
    """A field goes altogether once it has no number left."""
    emptied = set()
    for at, (tag, content) in enumerate(draft.fields):
        if tag == home.tag or (tag, home.tag) == ("027", "088"):
            parts = subfields_of(content)
            kept = [
                (code, text)
                for code, text in parts
                if not (code in codes and any(_is_number(scheme, home, text, value) for value in values))
            ]
            if not any(code in _VALID + _INVALID for code, _ in kept) and kept != parts:
                emptied.add((tag, content))
            elif kept != parts:
                draft.fields[at] = tag, field(content[:2], kept)
    draft.drop(lambda *each: each in emptied)


def _add(draft: Draft, facts: Description, home: _Home, code: str, value: str) -> None:
    if home.tag == "010" and facts.type == "Series" and value.startswith("n"):
        home = _FURTHER_LCCN  # It is the number of the authority record.
    if home.tag == "010":  # It may not repeat, and neither may its $a.
        parts = [part for content in draft.contents(("010",)) for part in subfields_of(content)]
        texts = [text for own, text in parts if own == code]
        if code != _VALID or not texts:
            draft.put(tagged("010"), ("010", "  "), "abz", {code: [*texts, value]})
            return
        home = _FURTHER_LCCN
    qualifiers = [("q", each.qualifier) for each in facts.isbn_qualifiers if each.isbn == value][:1]
    if code == _VALID or home.tag != "028":
        draft.add(home.tag, home.indicators, (code, home.prefix + value), *qualifiers, ("2", home.source))
