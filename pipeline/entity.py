"""A published entity, and the JSON that users get of it."""

from typing import Any, Literal

from msgspec import Struct, field, to_builtins
from msgspec.json import Decoder

from mappings.keys import BOOKBRAINZ_MARK
from mappings.model import PUBLISHED, Description, EntityType

Status = Literal["pending", "accepted"]
EDITION_GROUP = "edition_group"
EDITOR = "editor"
"""The provenance of a value that no record gave."""


class Relationship(Struct, omit_defaults=True, frozen=True, gc=False):
    type: str
    target: str
    name: str
    target_type: EntityType
    heading: str = ""
    """What the target files under in a browse list. Empty for a target that has no name yet."""
    number: str = ""
    kind: str = ""
    """Of an author who is no person, or a subject that is no topic."""
    is_corrected: bool = False
    """Whether an editor has given the target its name."""
    via: str = ""
    """For a title: the linked keys that lead to the target and did not give it its id, each as its position."""


class Totals(Struct, omit_defaults=True, frozen=True, gc=False):
    """What a work's editions, or an author's works, add up to."""

    count: int = 0
    year: int | None = None
    languages: tuple[str, ...] = ()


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
    totals: Totals = Totals()
    records: dict[str, int] = field(default_factory=dict)
    """The title records that its merged MARC draws on, best first, each with its fingerprint.

    So its row is written again whenever that MARC may change.
    """
    may_be_in_bookbrainz: bool = False
    """For an author, whether evidence that fell short of a join leads to one of BookBrainz's."""

    @property
    def name(self) -> str:
        """The name to print. A key that is mentioned but absent goes by its number."""
        return display_name(self.facts)

    @property
    def is_in_bookbrainz(self) -> bool:
        """Whether BookBrainz has it. Its bbid is then its BBID, and the id of the node with BookBrainz's record."""
        return BOOKBRAINZ_MARK + self.bbid in self.sources

    @property
    def year(self) -> int | None:
        """For a work, the first that its records or its editions give, unless an editor has said otherwise."""
        own, first = self.facts.year, self.totals.year
        if own is None or first is None:
            return first if own is None else own
        return own if self.provenance.get("year") == EDITOR else min(own, first)

    @property
    def decade(self) -> int | None:
        return self.facts.decade if self.year is None else self.year // 10 * 10

    @property
    def languages(self) -> tuple[str, ...]:
        """For a work, its own and then those of its editions."""
        own = self.facts.languages
        return tuple(dict.fromkeys(own + self.totals.languages)) if self.totals.languages else own

    def public(self) -> dict[str, Any]:
        """The entity as `export` and `show --json` print it."""
        facts = self.facts
        own = {name: _public(getattr(facts, name)) for name in PUBLISHED[facts.type]}
        if facts.type == "Edition":
            own["decade"] = self.decade
        elif facts.type == "Work":
            own |= {"year": self.year, "languages": self.languages, "edition_count": self.totals.count}
        elif facts.type == "Author":
            own["work_count"] = self.totals.count
        return {
            "bbid": self.bbid,
            "type": facts.type,
            "name": own.pop("name") or self.name,
            "sort_name": own.pop("sort_name") or self.name,
            "aliases": own.pop("aliases"),
            "disambiguation": self.disambiguation,
            "identifiers": own.pop("identifiers"),
            "sources": self.sources,
            "stub": not self.sources,
            "status": self.status,
            **own,
            "relationships": [
                {"type": r.type, "target": r.target, "name": r.name} | ({"number": r.number} if r.number else {})
                for r in self.relationships
            ],
            "provenance": self.provenance,
        }


def display_name(facts: Description) -> str:
    return facts.name or next((values[0] for values in facts.identifiers.values()), f"Unnamed {facts.type.lower()}")


def _public(value: object) -> object:
    if value and isinstance(value, tuple) and isinstance(value[0], Struct):
        return to_builtins(value)
    return None if value == "" else value


decode_entity = Decoder(Entity).decode
