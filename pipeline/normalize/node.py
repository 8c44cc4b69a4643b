"""A node is all that is said of one key: its record, the mentions of it, and what editors ruled."""

from typing import Literal

import msgspec
from msgspec import Struct, field

from mappings.keys import own_id
from mappings.model import CREATOR_ROLES, Description, EntityType, Record
from pipeline.matching.evidence import Edge, Member

SAME = "same:"
"""Opens the match key that ties a redirect or a ruling to its targets. The rest is its own key."""
PIN = "pin:"
EDITIONS = "editions:"
GROUP_RULING = "ruling:"
HELD = "held:"
"""Opens what an accepted entity says of this node. It counts only while no record mentions the node."""
_NOT_MATCH_KEYS = (PIN, EDITIONS, GROUP_RULING, HELD)


class Snapshot(Struct, frozen=True, omit_defaults=True):
    """What an entity is made from."""

    description: Description
    sources: tuple[str, ...] = ()
    provenance: dict[str, str] = field(default_factory=dict)


class Ruling(Struct, frozen=True, omit_defaults=True, kw_only=True):
    """A decision in force. All but a split keep their anchors in one entity."""

    action: Literal["accept", "discard", "merge", "split"]
    type: EntityType
    anchors: tuple[str, ...]
    """The keys of the nodes that it is about."""
    others: tuple[str, ...] = ()
    """For a split, the keys that must stay apart from the anchors."""
    snapshot: Snapshot | None = None
    """For an accept, what is published in place of whatever the records say."""
    language: str = ""
    """An EditionGroup has no nodes, so a ruling on one is anchored on its work and names its language."""

    @property
    def is_verdict(self) -> bool:
        return self.action in ("accept", "discard") and not self.language


class Node(Struct, omit_defaults=True, gc=False):
    key: str
    record: Record | None = None
    ruling: Ruling | None = None
    mentions: list[tuple[int, Description]] = field(default_factory=list)
    """Each distinct wording with its count, the commonest first."""
    hints: dict[str, int] = field(default_factory=dict)
    """What other nodes and groups tell this one, with how many of them do."""
    creators: dict[str, str] = field(default_factory=dict)
    """For a work, the entity of each author node that it credits."""
    match_keys: list[str] = field(default_factory=list)
    """As they stand in the KEYS table."""

    def __bool__(self) -> bool:
        return bool(self.record or self.ruling or self.mentions or self.hints)

    def member(self) -> Member:
        own = self.record.description if self.record else None
        member = Member(self.key, own or self._stub(), own is not None, self.record.supersedes if self.record else ())
        if self.creators and member.description:
            found = (self.creators.get(own_id(key)) for key in creator_keys(member.description))
            member.creators = tuple(dict.fromkeys(filter(None, found)))
        if self.hints:
            member.pins = dict(hint.rsplit("=", 1) for hint in self.hints if hint.startswith(PIN))
        if self.ruling and self.ruling.is_verdict:
            # Entities that editors judged one by one are never joined behind their backs.
            member.pins["verdict"] = self.key
        return member

    def tied_to(self) -> tuple[str, ...]:
        """The keys that this node is the same as, whatever the evidence says."""
        if self.record and self.record.redirect:
            return (self.record.redirect,)
        if self.ruling and self.ruling.action != "split" and not self.ruling.language:
            return self.ruling.anchors
        return ()

    def lent_keys(self) -> list[str]:
        """The match keys that do not come from its own description."""
        keys = [hint for hint in self.hints if not hint.startswith(_NOT_MATCH_KEYS)]
        return [*keys, SAME + self.key] if self.tied_to() else keys

    def _stub(self) -> Description | None:
        wordings = [description for count, description in self.mentions if count > 0] or [
            msgspec.json.decode(hint.removeprefix(HELD), type=Description)
            for hint in self.hints
            if hint.startswith(HELD)
        ]
        if len(wordings) < 2:
            return wordings[0] if wordings else None
        best = next((wording for wording in wordings if wording.name), wordings[0])
        identifiers: dict[str, set[str]] = {}
        for wording in wordings:
            for scheme, values in wording.identifiers.items():
                identifiers.setdefault(scheme, set()).update(values)
        united = {scheme: tuple(sorted(values)) for scheme, values in identifiers.items()}
        return msgspec.structs.replace(best, identifiers=united)


def creator_keys(work: Description) -> list[str]:
    return [link.key for link in work.links if link.role in CREATOR_ROLES] if work.type == "Work" else []


# Bodies that only bibmill reads are MessagePack, which takes half the time of JSON in a string.
pack = msgspec.msgpack.Encoder().encode
decode_node = msgspec.msgpack.Decoder(Node).decode
decode_description = msgspec.msgpack.Decoder(Description).decode
decode_edges = msgspec.json.Decoder(list[Edge]).decode
_encode = msgspec.json.Encoder().encode


def to_json(value: object) -> str:
    return _encode(value).decode()
