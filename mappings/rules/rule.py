"""One rule as its file gives it, and the fields that rules can fill."""

import re
from difflib import get_close_matches
from pathlib import Path
from typing import Literal

from msgspec import Struct, field

from mappings.errors import RuleError
from mappings.identifiers import SCHEMES
from mappings.model import LATER_FIELDS, OWN_FIELDS, EntityType

Shape = Literal["text", "texts", "integer", "flag", "link", "links", "numbers"]


class Rule(Struct, frozen=True, kw_only=True, forbid_unknown_fields=True):
    """docs/rules.md describes each option."""

    from_: str | tuple[str, ...] = field(default="", name="from")
    call: str = ""
    value: str = ""
    where: dict[str, str] = field(default_factory=dict)
    record_types: str = ""
    read: str = ""
    match: str = ""
    then: str | tuple[str, ...] = ()
    to: str = ""
    first: bool = False
    join: str | None = None
    otherwise: bool = False
    also: bool = False


class Origin(Struct, frozen=True):
    """Where a rule stands."""

    file: Path
    name: str

    def __str__(self) -> str:
        return f"{self.file}, rule {self.name}"

    def error(self, problem: str, hint: str = "") -> RuleError:
        return RuleError(f"{self}: {problem}.{hint} See docs/rules.md.")


Placed = tuple[Rule, Origin]

DRAFT_FIELDS: dict[str, Shape] = {
    "id": "text",
    "article": "text",
    "other_titles": "texts",
    "uniform_title": "link",
    "work": "link",
    "withdrawn": "flag",
    "suppressed": "flag",
    "redirect": "texts",
    "supersedes": "texts",
}
GROUPS: dict[str, Shape] = {"identifiers": "numbers", "invalid": "numbers", "links": "links", "extra": "texts"}
"""Tables of rules, as in `links.publisher` and `extra.notes`."""

_LISTS = ("aliases", "variants", "see_also", "sort_titles", "places", "languages", "call_numbers", "dewey_numbers")
_SHAPES: dict[str, Shape] = {
    **DRAFT_FIELDS,
    **dict.fromkeys(_LISTS, "texts"),
    **dict.fromkeys(("year", "pages", "height_mm", "width_mm"), "integer"),
    "undifferentiated": "flag",
}
_EVERYWHERE = ("name", "sort_name", "aliases", "id", "withdrawn", "suppressed", "redirect", "supersedes")
_UNPUBLISHED: dict[str, tuple[str, ...]] = {
    "Edition": ("sort_titles", "article", "other_titles", "uniform_title", "work"),
    "Work": ("article", "other_titles"),
    "Author": ("undifferentiated",),
}
_NEW_NAME = re.compile(r"[a-z][a-z0-9_]*")


def fields_of(type_: EntityType) -> set[str]:
    """The plain fields that rules can fill for a type."""
    return {*_EVERYWHERE, *OWN_FIELDS[type_], *_UNPUBLISHED.get(type_, ())} - {
        "invalid_identifiers",
        "extra",
        *LATER_FIELDS,
    }


def shape_of(name: str) -> Shape:
    group, dot, _ = name.partition(".")
    return GROUPS[group] if dot else _SHAPES.get(name, "text")


def full_name(name: str, fields: set[str], link_rules: set[str], origin: Origin) -> str:
    """The name of a rule with its group. A new name adds a field, unless it looks like a slip for a known one."""
    _, dot, last = name.rpartition(".")
    if not _NEW_NAME.fullmatch(last):
        raise origin.error("a name has lower-case letters, digits and underscores, and starts with a letter")
    if dot or name in fields:
        return name
    if name in SCHEMES or name in link_rules:
        return f"identifiers.{name}" if name in SCHEMES else f"links.{name}"
    if name not in LATER_FIELDS and (name in _SHAPES or any(name in own for own in OWN_FIELDS.values())):
        raise origin.error(f"this type has no field {name}; write extra.{name} to add one")
    if close := get_close_matches(name, sorted({*fields, *SCHEMES, *link_rules, *GROUPS}), n=1, cutoff=0.75):
        raise origin.error(f"there is no field {name}; write {close[0]} if you meant that, or extra.{name} to add one")
    return f"extra.{name}"
