"""What a source in JSON has to supply, whether it is built in or plugged in."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from msgspec import Struct

from mappings.draft import Draft
from mappings.json.shapes import scalars
from mappings.model import ENTITY_TYPES, Description, EntityType, Skip


class Identity(Struct, gc=False):
    """Which version of which record a document is."""

    id: str | int
    type: EntityType
    revision: object = 0
    """A number, higher for a newer version."""
    modified: str = ""
    """In ISO 8601."""
    deleted: bool = False
    redirect: str | int | None = None
    """The id of the record that has taken its place. It implies `deleted`."""


class JsonSource(Struct, frozen=True, kw_only=True, eq=False):
    """docs/sources.md describes each member."""

    name: str
    rules: Path
    identify: Callable[[dict[str, Any]], Identity | Skip]
    number: Callable[[str, EntityType], str] = lambda id_, type_: id_
    types: tuple[EntityType, ...] = ENTITY_TYPES
    texts: Callable[[Any], list[str]] = scalars
    revision: int = 1
    is_public: bool = False
    finish: Callable[[Draft, str], Description] | None = None
    keeps_name: bool = False

    def key(self, id_: object, type_: EntityType, source: str = "") -> str:
        """The key of the record with this id, or "" if it is no id. `source` is the user's name for this source."""
        number = self.number(str(id_), type_) if type(id_) in (str, int) and id_ != "" else ""
        return number and f"{source or self.name}:{number}"
