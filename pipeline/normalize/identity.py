"""Stable ids: which of the groups in a component carries on each id that was published."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from msgspec import Struct, field

from mappings.keys import own_id
from pipeline.normalize.claims import Claim
from pipeline.normalize.node import Node


class Lineage(Struct, array_like=True, frozen=True, gc=False):
    """An id, with all that stays with it from run to run."""

    bbid: str
    born: int
    former: tuple[str, ...] = ()
    """The ids that were merged into it."""
    edition_groups: dict[str, "Lineage"] = field(default_factory=dict)
    """For a work, by language."""
    claims: tuple[tuple[Claim, int], ...] = ()
    """What the group has claimed of others, to be taken back when it changes."""


class History(Struct, array_like=True, frozen=True, gc=False):
    """A node's past. It outlives the node, so that a record that returns finds its id again."""

    minted: int = 0
    """How many ids were made from its key. None is ever made twice."""
    lineage: Lineage | None = None
    """One node of each group, its anchor, holds this."""


class Seat(Struct, gc=False):
    """A node in a component, and where it stood before."""

    id: str
    node: Node | None
    bbid: str | None
    active: bool
    """Whether it was a member then, and not just the trace of one."""
    label: bytes | None
    history: History


def inheritances(groups: Sequence[Sequence[Seat]], judged: Collection[str]) -> dict[str, int]:
    """For each old id that lives on, the index of the group that inherits it. Verdicts rest on the `judged` nodes."""
    shares: dict[str, dict[int, list[Seat]]] = defaultdict(lambda: defaultdict(list))
    for index, seats in enumerate(groups):
        for seat in seats:
            if seat.bbid:
                shares[seat.bbid][index].append(seat)
    return {bbid: max(parts, key=lambda index: _title_to(bbid, parts[index], judged)) for bbid, parts in shares.items()}


def united(lineages: Sequence[Lineage], judged: str | None = None) -> Lineage:
    """The id that an editor judged survives a merge, or else the oldest; of equals, the first."""
    oldest = min(lineages, key=lambda lineage: (lineage.bbid != judged, lineage.born))
    former = {bbid for lineage in lineages for bbid in (lineage.bbid, *lineage.former)} - {oldest.bbid}
    by_language = defaultdict(list)
    for lineage in lineages:
        for language, group in lineage.edition_groups.items():
            by_language[language].append(group)
    groups = {language: united(groups) for language, groups in by_language.items()}
    return Lineage(oldest.bbid, oldest.born, tuple(sorted(former)), groups)


def mint(seat: Seat, key: str, generation: int) -> Lineage:
    """A new id from a group's best member: its own, unless that was used before."""
    minted = seat.history.minted
    seat.history = History(minted=minted + 1)
    return Lineage(own_id(f"{key}#{minted}") if minted else seat.id, generation)


def _title_to(
    bbid: str, seats: Sequence[Seat], judged: Collection[str]
) -> tuple[bool, bool, bool, bool, int, bool, str]:
    """After a split, an id goes with an editor's verdict, else the node that it was made from, else the most nodes."""
    stayed = [seat for seat in seats if seat.active]
    return (
        any(seat.node and seat.node.ruling and seat.node.ruling.is_verdict for seat in stayed),
        any(seat.id in judged for seat in stayed),
        bool(stayed),
        any(seat.id == bbid for seat in stayed),
        len(stayed),
        any(seat.id == bbid for seat in seats),
        seats[0].id,
    )
