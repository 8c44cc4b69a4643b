"""What each version of the mapping has brought, where a field's own `since` does not tell."""

from mappings.model import EDITOR_ROLES, NO_CREDITS, EntityType

_AMONG_AUTHORITIES = "contains", *(role for role in NO_CREDITS if role != "subject")
_OF_THE_TRADE = dict.fromkeys(("ean", "ismn", "publisher_number"), 3)
LATER_SCHEMES: dict[EntityType, dict[str, int]] = {
    "Edition": {"report_number": 2, "zdb": 2} | _OF_THE_TRADE,
    "Series": _OF_THE_TRADE,
    "Author": {"gnd": 2, "lccn": 2},
    "Subject": {"gnd": 2, "lccn": 2},
}
LATER_ROLES: dict[EntityType, dict[str, int]] = {
    **{type_: dict.fromkeys(_AMONG_AUTHORITIES, 2) for type_ in ("Author", "Subject")},
    "Work": dict.fromkeys((*_AMONG_AUTHORITIES, *EDITOR_ROLES), 2) | {"genre": 3},
    "Series": dict.fromkeys(_AMONG_AUTHORITIES, 2) | {"genre": 3},
    "Edition": {"has_part": 3, "genre": 3},
}
"""With `LATER_SCHEMES`, what `since` says of a field, for identifiers and links. All others are of version 1."""

JOINT_AUTHORS_SINCE = 3
"""The version from which a work has the authors that only a statement of responsibility, or other editions, name."""

WIDENED = dict.fromkeys(("kind", "format", "aliases", "summary", "notes", "web_links", "contents"), 3)
"""The fields to which a later version of the mapping has brought more of the record, each with that version."""
