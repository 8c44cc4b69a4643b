"""A monographic series is catalogued like a title, and is the series that its volumes name."""

from msgspec.structs import replace

from mappings.model import CREATOR_ROLES, FIELDS, Description
from mappings.values.punctuation import then
from mappings.values.terms import current_kind
from mappings.values.titles import with_part

_OF_THE_TITLE_RECORD = [name for name, each in FIELDS.items() if {"Edition", "Series"} <= set(each.of)]
_FOR_MATCHING = "title", "part_number", "part_name", "edition_statement", "format", "medium"


def is_monographic_series(leader: str, fields: dict[str, str]) -> bool:
    return leader[6:8] == "as" and fields.get("008", "")[21:22] == "m"


def may_be_series(facts: Description) -> bool:
    """Only its volumes can tell whether a set or a periodical is also a series."""
    return facts.type == "Edition" and (facts.level == "set" or current_kind(facts.kind) == "journal")


def as_series(serial: Description) -> Description:
    """What the rules for titles have made of it, without its work. It goes by its title, as in its volumes."""
    name = with_part(serial.title, serial.part_number, serial.part_name)
    if not serial.name.startswith(name):
        name = serial.name
    subtitle = serial.name.removeprefix(name)
    creator = next((link.target.heading for link in serial.links if link.role in CREATOR_ROLES), "")
    copied = {own: getattr(serial, own) for own in (*_OF_THE_TITLE_RECORD, *_FOR_MATCHING)}
    return replace(
        Description(type="Series", kind="serial", **copied),
        name=name,
        sort_name=serial.sort_name.removesuffix(subtitle) or name,
        heading=then(creator, name),
        aliases=tuple(alias for alias in dict.fromkeys((serial.name, *serial.aliases)) if alias != name),
        links=tuple(link for link in serial.links if link.role != "work"),
    )


def beside_its_edition(whole: Description) -> Description:
    """The series of a set or a periodical. Its copies and other forms stay the Edition's, as does a set's ISBN."""
    numbers = {scheme: values for scheme, values in whole.identifiers.items() if scheme == "issn"}
    bare = replace(whole, identifiers=numbers, invalid_identifiers={}, holdings=(), shelf_marks=(), related_editions=())
    return as_series(bare)
