"""A published entity, and the JSON that users get of it."""

from typing import Any, Literal

from msgspec import Struct, field
from msgspec.json import Decoder

from mappings.model import OWN_FIELDS, Description, EntityType

Status = Literal["pending", "accepted"]
EDITION_GROUP = "edition_group"


class Relationship(Struct, omit_defaults=True, frozen=True, gc=False):
    type: str
    target: str
    name: str
    target_type: EntityType
    heading: str = ""
    """What the target files under in a browse list. Empty for a target that has no name yet."""
    number: str = ""


class Entity(Struct, omit_defaults=True, frozen=True, kw_only=True, gc=False):
    """All that a Solr document and an export line are made from."""

    bbid: str
    facts: Description
    """The merged description. Its links have become `relationships`."""
    disambiguation: str = ""
    sources: tuple[str, ...] = ()
    status: Status = "pending"
    relationships: tuple[Relationship, ...] = ()
    provenance: dict[str, str] = field(default_factory=dict)
    """For an entity of several records, which one gave each single-valued field."""
    former_bbids: tuple[str, ...] = ()
    """Ids that were merged away and lead here."""

    @property
    def name(self) -> str:
        """The name to print. A key that is mentioned but absent goes by its number."""
        return display_name(self.facts)

    def public(self) -> dict[str, Any]:
        """The entity as `export` and `show --json` print it."""
        facts = self.facts
        return {
            "bbid": self.bbid,
            "type": facts.type,
            "name": self.name,
            "sort_name": facts.sort_name or self.name,
            "aliases": facts.aliases,
            "disambiguation": self.disambiguation,
            "identifiers": facts.identifiers,
            "sources": self.sources,
            "stub": not self.sources,
            "status": self.status,
            **{name: _or_null(getattr(facts, name)) for name in OWN_FIELDS[facts.type]},
            "relationships": [
                {"type": r.type, "target": r.target, "name": r.name} | ({"number": r.number} if r.number else {})
                for r in self.relationships
            ],
            "provenance": self.provenance,
        }


def display_name(facts: Description) -> str:
    return facts.name or next((values[0] for values in facts.identifiers.values()), f"Unnamed {facts.type.lower()}")


def _or_null(value: object) -> object:
    return None if value == "" else value


decode_entity = Decoder(Entity).decode
