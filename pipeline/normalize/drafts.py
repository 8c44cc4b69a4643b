"""A draft is an entity whose links still point at nodes."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import msgspec
from msgspec import Struct, field
from polars import Binary, String

from mappings.keys import own_id, public_key
from mappings.model import CREATOR_ROLES, Description, EntityType
from pipeline.entity import EDITION_GROUP, Entity, Status, display_name
from pipeline.matching import merge
from pipeline.matching.evidence import Member
from pipeline.normalize.node import EDITIONS, GROUP_RULING, Node, Ruling, Snapshot, pack, to_json
from pipeline.workspace.table import Table

DRAFTS = Table(
    "drafts",
    {"bbid": String, "body": Binary, "redirect": String, "anchor": String, "wires": String},
    identity=("bbid",),
    scratch=True,
)
"""A row without a body ends its id: merged away if it has a redirect, and otherwise deleted."""

DraftRow = tuple[str, bytes | None, str | None, str, str]


class Wire(Struct, frozen=True, gc=False):
    role: str
    target: str
    """A node's id."""
    number: str = ""
    """The place in a series. An edition's wire to its group points at the work, and names the language here."""


class Label(Struct, array_like=True, frozen=True, gc=False):
    """What those who link to an entity quote of it."""

    type: EntityType
    name: str
    heading: str = ""
    edition_groups: dict[str, tuple[str, str]] = field(default_factory=dict)
    """For a work, each language's id and name."""


decode_label = msgspec.msgpack.Decoder(Label).decode
decode_draft = msgspec.msgpack.Decoder(Entity).decode


def imported(members: Sequence[Member], priority: Sequence[str]) -> Snapshot | None:
    """What the records make of a group, whatever editors have ruled."""
    described = [member for member in members if member.description]
    if not described:
        return None
    sources = tuple(sorted({public_key(member.key) for member in described if member.is_record}))
    if len(described) == 1 and described[0].description:
        return Snapshot(described[0].description, sources)
    description, provenance = merge(described, priority)
    return Snapshot(description, sources, provenance)


def draft_row(
    bbid: str, former: tuple[str, ...], snapshot: Snapshot, status: Status, anchor: str, wires: list[Wire]
) -> DraftRow:
    facts = msgspec.structs.replace(snapshot.description, links=())
    entity = Entity(
        bbid=bbid,
        facts=facts,
        sources=snapshot.sources,
        status=status,
        provenance=snapshot.provenance,
        former_bbids=former,
    )
    return bbid, pack(entity), None, anchor, to_json(wires)


def wires_of(facts: Description) -> list[Wire]:
    wires = [Wire(link.role, own_id(link.key), link.number) for link in facts.links]
    if facts.type == "Edition" and facts.languages:
        wires += [Wire(EDITION_GROUP, wire.target, facts.languages[0]) for wire in wires if wire.role == "work"]
    return wires


def label_of(facts: Description, edition_groups: dict[str, tuple[str, str]]) -> bytes:
    heading = facts.heading or facts.sort_name or facts.name
    return pack(Label(facts.type, display_name(facts), heading if facts.name else "", edition_groups))


def edition_hint(edition: Description) -> str:
    """What an edition tells its work, which counts them to form EditionGroups."""
    return EDITIONS + to_json((edition.languages[0], edition.name, edition.sort_name))


def edition_groups(work: Sequence[Node]) -> dict[str, tuple[Snapshot, Status]]:
    """A work's groups by language, each named by its editions' commonest title."""
    if len(work) == 1 and sum(work[0].hints.values()) < 2 and not any(map(_is_ruling, work[0].hints)):
        return {}
    titles: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
    rulings = []
    for node in work:
        for hint, count in node.hints.items():
            if hint.startswith(EDITIONS):
                language, name, sort_name = msgspec.json.decode(hint.removeprefix(EDITIONS))
                titles[language][name, sort_name] += count
            elif _is_ruling(hint):
                rulings.append(msgspec.json.decode(hint.removeprefix(GROUP_RULING), type=Ruling))
    groups: dict[str, tuple[Snapshot, Status]] = {}
    for language, counts in titles.items():
        if counts.total() > 1:
            name, sort_name = min(counts, key=lambda title: (-counts[title], len(title[0]), title))
            facts = Description(type="EditionGroup", name=name, sort_name=sort_name, languages=(language,))
            groups[language] = Snapshot(facts), "pending"
    for ruling in rulings:
        if ruling.snapshot:
            groups[ruling.language] = ruling.snapshot, "accepted"
        else:
            groups.pop(ruling.language, None)
    return dict(sorted(groups.items()))


def _is_ruling(hint: str) -> bool:
    return hint.startswith(GROUP_RULING)


def edition_group_wires(anchor: str, work_wires: list[Wire]) -> list[Wire]:
    return [Wire("work", anchor), *(wire for wire in work_wires if wire.role in CREATOR_ROLES)]
