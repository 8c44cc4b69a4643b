"""What the public may see of a MARC record. Every output that is not for editors alone passes through here."""

import re
from collections.abc import Collection, Iterator

import msgspec
from msgspec import Struct
from xxhash import xxh32_intdigest

from mappings.marc.fields import values_of
from mappings.marc.profiles import built_in_profiles, by_tags, listed
from mappings.marc_record import SUBFIELD, MarcRecord
from mappings.tables import table


class _Withheld(Struct, frozen=True, forbid_unknown_fields=True):
    fields: frozenset[str]
    if_marked_private: frozenset[str]
    unless_marked_public: frozenset[str]
    subfields: dict[str, frozenset[str]]


class _Layout(Struct, frozen=True, forbid_unknown_fields=True):
    """privacy.toml explains the attributes."""

    tags: frozenset[str]
    public: str
    indicators: str = ""
    has: str = ""
    beside: tuple[str, ...] = ()


_WITHHELD = msgspec.convert(table("privacy", "withheld"), _Withheld)
_LAYOUTS = msgspec.convert(table("privacy", "layouts"), list[_Layout])
_OF_COPIES = by_tags(rule for each in built_in_profiles().values() for rule in listed(each.holdings))
_OF_A_LOCATION = frozenset(map(str, (*range(853, 856), *range(863, 869), *range(876, 879))))
_links = values_of("08")
_LINKAGE = re.compile(r"\x1f6\W*(\w{3})(?:-(\d+))?")

PUBLIC_TAGS = frozenset(
    [*(tag for number in range(900) if "9" not in (tag := f"{number:03}")), *table("privacy", "local")["public"]]
)
"""Of the others, only the fields that fit a layout are shown."""

_ALWAYS_WHOLE = PUBLIC_TAGS.difference(
    {"880", *_WITHHELD.fields, *_WITHHELD.if_marked_private, *_WITHHELD.unless_marked_public},
    {*_OF_COPIES, *_OF_A_LOCATION},
    *_WITHHELD.subfields.values(),
    *(each.tags for each in _LAYOUTS),
)
"""Most fields have these tags, and need no second look."""


def public_record(record: MarcRecord, hidden: Collection[int] = ()) -> MarcRecord:
    """The record without private fields, nonpublic notes, and a library system's staff and acquisition data.

    `hidden` has the `field_digest` of each copy that its site's own rules hide.

    >>> public_record(MarcRecord("", [("561", "0 \\x1faA bequest"), ("852", "  \\x1fbVault\\x1fxMouldy")])).fields
    [('852', '  \\x1fbVault')]
    """
    fields = record.fields
    doubtful = [(at, tag, content) for at, (tag, content) in enumerate(fields) if hidden or tag not in _ALWAYS_WHOLE]
    if not doubtful:
        return record
    linked = [(at, content, *_linked(tag, content)) for at, tag, content in doubtful]
    withheld = {at for at, content, meant, _ in linked if _is_private(meant, content, hidden)}
    withheld.update(_of_hidden_locations(doubtful, withheld))
    # A field and its 880 say the same, and a cataloguer may have marked only one of them.
    private = {(meant, link) for at, _, meant, link in linked if link and at in withheld}
    cues = {tag + part[:1] for _, tag, content in doubtful if "9" in tag for part in content.split(SUBFIELD)[1:]}
    shown = list(fields)
    for at, content, meant, link in linked:
        is_withheld = at in withheld or (meant, link) in private
        shown[at] = fields[at][0], "" if is_withheld else _public_part(meant, content, cues)
    return MarcRecord(record.leader, [each for each in shown if each[1]])


def field_digest(tag: str, content: str) -> int:
    return xxh32_intdigest(f"{tag}{content}".encode(errors="replace"))


def is_hidden_anywhere(tag: str, content: str) -> bool:
    """Whether any built-in profile would take the field for a lost, withdrawn or suppressed copy."""
    return any(rule.has_indicators(tag, content) and rule.hides(content) for rule in _OF_COPIES.get(tag, ()))


def _of_hidden_locations(fields: list[tuple[int, str, str]], withheld: set[int]) -> list[int]:
    """The places of the volumes and items of a withheld 852: those that are linked to it, or else follow it."""
    by_link = {link: at in withheld for at, tag, content in fields if tag == "852" for link in _link_numbers(content)}
    found, follows_hidden = [], False
    for at, tag, content in fields:
        if tag == "852":
            follows_hidden = at in withheld
        elif tag in _OF_A_LOCATION:
            linked = (by_link[link] for link in _link_numbers(content) if link in by_link)
            found += [at] if next(linked, follows_hidden) else []
    return found


def _link_numbers(content: str) -> Iterator[str]:
    yield from (link.partition(".")[0] for link in _links(content))


def _linked(tag: str, content: str) -> tuple[str, int]:
    """The tag that a field stands for, and the number that it shares with its other script, or 0."""
    found = _LINKAGE.search(content)
    return found[1] if found and tag == "880" else tag, int(found[2][:9]) if found and found[2] else 0


def _is_private(tag: str, content: str, hidden: Collection[int]) -> bool:
    return (
        tag in _WITHHELD.fields
        or tag == "880"  # It is linked to nothing, so it could be any field.
        or (tag in _WITHHELD.if_marked_private and content[:1] == "0")
        or (tag in _WITHHELD.unless_marked_public and content[:1] != "1")
        or (tag in _OF_COPIES and is_hidden_anywhere(tag, content))
        or bool(hidden and field_digest(tag, content) in hidden)
    )


def _public_part(tag: str, content: str, cues: set[str]) -> str:
    """A field with its public subfields alone. It is empty if they say nothing."""
    if tag in _ALWAYS_WHOLE:
        return content
    indicators, *parts = content.split(SUBFIELD)
    if layout := next((each for each in _LAYOUTS if tag in each.tags and _fits(each, content, cues)), None):
        kept = [part for part in parts if part and part[0] in layout.public]
    elif tag in PUBLIC_TAGS:
        kept = [part for part in parts if tag not in _WITHHELD.subfields.get(part[:1].lower(), ())]
        if kept == parts:
            return content
    else:
        return ""
    return SUBFIELD.join([indicators[:2], *kept]) if any(part[:1] not in "68" for part in kept) else ""


def _fits(layout: _Layout, content: str, cues: set[str]) -> bool:
    return (
        content.startswith(layout.indicators)
        and all(SUBFIELD + code in content for code in layout.has)
        and not (layout.beside and cues.isdisjoint(layout.beside))
    )
