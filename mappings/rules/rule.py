"""One rule as its file gives it, and the fields that rules can fill."""

import re
from pathlib import Path
from typing import Literal

from msgspec import Struct, field

from mappings.errors import RuleError
from mappings.identifiers import SCHEMES
from mappings.model import LATER_FIELDS, OWN_FIELDS, EntityType
from mappings.spelling import closest, did_you_mean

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
        return RuleError(f"{self}: {problem}.{hint} See `bibmill manual rules`.")


Placed = tuple[Rule, Origin]

DRAFT_FIELDS: dict[str, Shape] = {
    "id": "text",
    "article": "text",
    "other_titles": "texts",
    "further_titles": "texts",
    "uniform_title": "link",
    "work": "link",
    "withdrawn": "flag",
    "suppressed": "flag",
    "redirect": "texts",
    "supersedes": "texts",
}
GROUPS: dict[str, Shape] = {"identifiers": "numbers", "invalid": "numbers", "links": "links", "extra": "texts"}
"""Tables of rules, as in `links.publisher` and `extra.notes`."""
BUILT_IN_FIELDS = "builtin"
"""The table for the fields whose bare name makes a field of the user's own, as in `builtin.notes`."""

_LISTS = ("aliases", "variants", "see_also", "sort_titles", "places", "languages", "call_numbers", "dewey_numbers")
_LATER_SHAPES: dict[str, Shape] = {
    **dict.fromkeys(LATER_FIELDS, "texts"),
    **dict.fromkeys(("illustrations", "thesis"), "text"),
    "decade": "integer",
}
_SHAPES: dict[str, Shape] = {
    **DRAFT_FIELDS,
    **_LATER_SHAPES,
    **dict.fromkeys(_LISTS, "texts"),
    **dict.fromkeys(("year", "pages", "height_mm", "width_mm"), "integer"),
    "undifferentiated": "flag",
}
_EVERYWHERE = ("name", "sort_name", "aliases", "id", "withdrawn", "suppressed", "redirect", "supersedes")
_UNPUBLISHED: dict[str, tuple[str, ...]] = {
    "Edition": ("sort_titles", "article", "other_titles", "further_titles", "uniform_title", "work"),
    "Work": ("article", "other_titles"),
    "Author": ("undifferentiated", "equivalents"),
    "Subject": ("equivalents",),
}
_OF_A_SERIES = ("heading", "variants", "see_also", "summary", "notes", "web_links")
"""Its other fields come only from its title record, which the rules for editions read."""
_LATER = frozenset({*LATER_FIELDS, "further_titles"})
_NEW_NAME = re.compile(r"[a-z][a-z0-9_]*")


def fields_of(type_: EntityType) -> set[str]:
    """The plain fields that rules can fill for a type."""
    own = _OF_A_SERIES if type_ == "Series" else OWN_FIELDS[type_]
    fields = {*_EVERYWHERE, *own, *_UNPUBLISHED.get(type_, ())}
    return fields - {"invalid_identifiers", "extra", "vocabulary"}


def shape_of(name: str) -> Shape:
    group, dot, _ = name.partition(".")
    return GROUPS[group] if dot else _SHAPES.get(name, "text")


def full_name(name: str, types: tuple[EntityType, ...], link_rules: set[str], origin: Origin) -> str:
    """The name of a rule with its group. A new name adds a field, unless it looks like a slip for a known one."""
    group, dot, last = name.rpartition(".")
    fields = set().union(*map(fields_of, types))
    if not _NEW_NAME.fullmatch(last):
        raise origin.error("a name has lower-case letters, digits and underscores, and starts with a letter")
    if group == BUILT_IN_FIELDS:
        if last not in fields:
            raise origin.error(f"this type has no field {last}", did_you_mean(last, fields))
        return last
    if dot or (name in fields and name not in _LATER):
        return name
    if name in SCHEMES or name in link_rules:
        return f"identifiers.{name}" if name in SCHEMES else f"links.{name}"
    if name not in _LATER and (name in _SHAPES or any(name in own for own in OWN_FIELDS.values())):
        raise origin.error(f"this type has no field {name}; write extra.{name} to add one")
    # A field that came later is no slip's target, or a file that once was right would now be refused.
    fields -= {*_LATER, *(() if "Edition" in types else ("places",))}
    if close := closest(name, {*fields, *SCHEMES, *link_rules, *GROUPS}, 0.75):
        raise origin.error(f"there is no field {name}; write {close} if you meant that, or extra.{name} to add one")
    return f"extra.{name}"
