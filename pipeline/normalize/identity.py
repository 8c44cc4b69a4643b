"""Keeps ids stable: decides which of a component's groups carries on each id that was published."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from msgspec import Struct, field
from msgspec.msgpack import Decoder
from msgspec.structs import replace

from mappings.keys import bbid_in, own_id
from pipeline.normalize.claims import Claim
from pipeline.normalize.node import Node, pack
from pipeline.workspace.ids import short_id

FOUNDED = 1
"""The `minted` of a node that has founded one entity."""


class Lineage(Struct, array_like=True, frozen=True, gc=False):
    """An id, with the generation that made it and the ids that go with it from run to run."""

    bbid: str
    born: int
    former: tuple[str, ...] = ()
    """The ids that were merged into it."""
    edition_groups: dict[str, "Lineage"] = field(default_factory=dict)
    """For a work, by language."""


class EarlierId(Struct, array_like=True, frozen=True, gc=False):
    """The id of an entity that a node was in when that was joined with another."""

    bbid: str
    born: int
    until: int
    """The number of the last decision by then."""


class History(Struct, array_like=True, frozen=True, gc=False):
    """A node's past. It outlives the node, so that a record that returns finds its id again."""

    minted: int = 0
    """How many ids were made from its key. None is ever made twice."""
    lineage: Lineage | None = None
    """One node of each group, its anchor, holds this."""
    claims: tuple[tuple[Claim, int], ...] = ()
    """What its group has claimed of others through it, to be taken back when the group changes."""
    earlier: tuple[EarlierId, ...] = ()
    """In the order in which it had them."""

    def pack(self) -> bytes:
        """Without the bbid, which the membership has. So the history of most nodes is the same."""
        return pack(replace(self, lineage=replace(self.lineage, bbid="")) if self.lineage else self)

    @staticmethod
    def unpack(packed: bytes | None, bbid: str) -> "History":
        if not packed:
            return _NO_HISTORY
        history = _decode_history(packed)
        return replace(history, lineage=replace(history.lineage, bbid=bbid)) if history.lineage else history


_NO_HISTORY = History()
_decode_history = Decoder(History).decode


class Membership(Struct, gc=False):
    """A node in a component, with the entity that it was in before."""

    id: bytes
    node: Node | None
    bbid: str | None
    active: bool
    """Whether it was a member then, and not just the trace of one."""
    label: bytes | None
    history: History
    stored: tuple[object, ...] = ()
    """Its row as it was, which need not be written again."""


def id_keepers(
    groups: Sequence[Sequence[Membership]], judged: Collection[bytes], yielding: Collection[bytes]
) -> dict[str, int]:
    """For each old id that lives on, the index of the group that keeps it.

    Editors have accepted or discarded the `judged` nodes. The `yielding` ones are now in an entity of another type or
    in a translation, or are bare names, which leave the id to the person whom they had joined.
    """
    shares: dict[str, dict[int, list[Membership]]] = defaultdict(lambda: defaultdict(list))
    for index, members in enumerate(groups):
        for member in members:
            if member.bbid:
                shares[member.bbid][index].append(member)
    return {
        bbid: max(parts, key=lambda index: _right_to(bbid, parts[index], judged, yielding))
        for bbid, parts in shares.items()
    }


def bbid_owners(groups: Sequence[Sequence[Membership]]) -> dict[str, int]:
    """The index of the group that each BBID belongs to, whatever had it before: a live record's, or its redirects'."""
    owners: dict[str, int] = {}
    for index, members in enumerate(groups):
        nodes = [member.node for member in members if member.node and member.node.record]
        if any(node.bbid for node in nodes):
            owners |= {bbid: index for node in nodes if (node.bbid or node.tied_to()) and (bbid := bbid_in(node.key))}
    return owners


def with_bbids(
    inherited: Sequence[Lineage], members: Sequence[Membership], owners: Collection[str], generation: int
) -> list[Lineage]:
    """A group's lineages, with the BBIDs among the `owners` that its own nodes have, and without all others."""
    own = {bbid: each for each in members if each.node and (bbid := bbid_in(each.node.key)) in owners}
    for each in own.values():
        each.history = replace(each.history, minted=each.history.minted or FOUNDED)
    kept = (each for each in inherited if each.bbid in own or each.bbid not in owners)
    lineages = [replace(each, former=tuple(bbid for bbid in each.former if bbid not in owners)) for each in kept]
    return lineages + [Lineage(bbid, generation) for bbid in own]


def united(lineages: Sequence[Lineage], judged: str | None = None) -> Lineage:
    """Merge lineages. The id that BookBrainz or an editor has `judged` survives, or else the first of the oldest."""
    oldest = min(lineages, key=lambda lineage: (lineage.bbid != judged, lineage.born))
    former = {bbid for lineage in lineages for bbid in (lineage.bbid, *lineage.former)} - {oldest.bbid}
    by_language = defaultdict(list)
    for lineage in lineages:
        for language, group in lineage.edition_groups.items():
            by_language[language].append(group)
    groups = {language: united(groups) for language, groups in by_language.items()}
    return Lineage(oldest.bbid, oldest.born, tuple(sorted(former)), groups)


def mint(member: Membership, key: str, generation: int) -> Lineage:
    """Make a new id from a member's key. A key that has made one before gets a serial number."""
    minted = member.history.minted
    member.history = History(minted=minted + 1, earlier=member.history.earlier)
    return Lineage(own_id(f"{key}#{minted}" if minted else key), generation)


def _right_to(
    bbid: str, members: Sequence[Membership], judged: Collection[bytes], yielding: Collection[bytes]
) -> tuple[bool, bool, bool, bool, bool, int, bool, bytes]:
    """Rank one part of a split entity. The id goes with a verdict, what it named, its first node, and most nodes."""
    own, stayed = short_id(bbid), [member for member in members if member.active]
    return (
        any(member.node and member.node.ruling and member.node.ruling.is_verdict for member in stayed),
        any(member.id in judged for member in stayed),
        bool(stayed),
        any(member.id not in yielding for member in stayed),
        any(member.id == own for member in stayed),
        len(stayed),
        any(member.id == own for member in members),
        members[0].id,
    )
