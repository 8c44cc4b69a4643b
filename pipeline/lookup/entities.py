"""Entities by id, record key or identifier."""

import re
from collections.abc import Iterator

import polars as pl

from mappings.identifiers import SCHEMES
from mappings.keys import stored_keys
from pipeline.entity import Entity, Relationship
from pipeline.errors import BibmillError
from pipeline.workspace.entities import CONTENT, entities_of
from pipeline.workspace.ids import node_id, short_id
from pipeline.workspace.members import find_anchors, find_memberships
from pipeline.workspace.table import Keys, as_series
from pipeline.workspace.tables import ENTITIES, IDENTIFIERS, MEMBERS, identifier_hash
from pipeline.workspace.workspace import Workspace

_BBID = re.compile(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)


class NotFoundError(BibmillError):
    """No live entity answers to a reference."""


def all_entities(workspace: Workspace) -> Iterator[Entity]:
    """Every live entity, in the order of their ids."""
    for rows in workspace.scan(ENTITIES, CONTENT):
        yield from entities_of(rows)


def entities_by_id(workspace: Workspace, bbids: Keys) -> dict[str, Entity]:
    """The live entities with these bbids, or these short ids, by bbid."""
    # Any other text has no place in the order of the keys, and would hide those beside it.
    ids = [key for key in bbids if isinstance(key, bytes) or (_BBID.fullmatch(key) and key == key.lower())]
    return {entity.bbid: entity for entity in entities_of(workspace.find(ENTITIES, pl.Series(ids), CONTENT))}


def work_of(edition: Entity) -> Relationship | None:
    return next((link for link in edition.relationships if link.type == "work"), None)


def find_entities(workspace: Workspace, reference: str) -> list[Entity]:
    """The live entities that a reference names, and there is one at least. Only an identifier can name several."""
    bbids = find_ids(workspace, reference)
    if found := entities_by_id(workspace, bbids):
        return [found[bbid] for bbid in bbids if bbid in found]
    name = "".join(f" ({name})" for name in workspace.find(ENTITIES, bbids[:1], ["name"])["name"] if name)
    # It brings the matcher along, which `show` has no other use for.
    from pipeline.normalize.node_rows import find_nodes

    nodes = find_nodes(workspace.normalized(), member_ids(workspace, bbids[0])).values()
    discarded = any(node.ruling and node.ruling.action == "discard" for node in nodes)
    described = (node.record.description for node in nodes if node.record)
    if not discarded and (placeholder := next((each for each in described if each and each.tentative), None)):
        if placeholder.type == "Author":
            raise NotFoundError(f"{reference}: the name {placeholder.name!r} stands for nobody, so it makes no author.")
        raise NotFoundError(f"{reference}: this record only holds the copy of a bound-with, which its parts show.")
    fate = "discarded. `bibmill review restore` brings it back" if discarded else "deleted"
    raise NotFoundError(f"{reference}: the entity {bbids[0]}{name} was {fate}.")


def find_ids(workspace: Workspace, reference: str) -> list[str]:
    """Like `find_entities`, but the ids, and those of deleted or discarded entities too."""
    reference = reference.strip()
    if _BBID.fullmatch(reference) and (bbid := _follow(workspace, reference.lower())):
        return [bbid]
    memberships = find_memberships(workspace.normalized(), node_ids(reference), ["active"])
    if memberships.height:
        active = memberships.filter("active")
        if active.is_empty() and entities_by_id(workspace, memberships["bbid"]):
            raise NotFoundError(
                f"{reference}: this record was deleted. Its entity lives on as {memberships['bbid'][0]}."
            )
        return sorted(set((active if active.height else memberships)["bbid"]))
    if bbids := _by_identifier(workspace, reference):
        return bbids
    raise NotFoundError(
        f"{reference}: nothing here has this bbid, record key (such as loc:00000002) or identifier (such as isbn:…)."
    )


def node_ids(reference: str) -> list[bytes]:
    """The nodes that a reference would name as a record's own id or as its key."""
    if _BBID.fullmatch(reference):
        return [short_id(reference)]
    return list(map(node_id, stored_keys(reference)))


def identifier_of(reference: str) -> tuple[str, str]:
    """The scheme and value that a reference would name as an identifier.

    >>> identifier_of("ISBN:0-261-10221-4")
    ('isbn', '9780261102217')
    """
    scheme, _, text = reference.partition(":")
    scheme = scheme.lower()
    return scheme, (SCHEMES[scheme](text) if scheme in SCHEMES else None) or text


def member_ids(workspace: Workspace, bbid: str) -> list[bytes]:
    """The ids of an entity's nodes, the anchor first. An EditionGroup has those of its work."""
    anchors = find_anchors(workspace.normalized(), as_series([short_id(bbid)]))["anchor"]
    return [
        id_ for anchor, peers in workspace.find(MEMBERS, anchors, ["peers"]).iter_rows() for id_ in (anchor, *peers)
    ]


def _follow(workspace: Workspace, bbid: str) -> str | None:
    while (row := workspace.find(ENTITIES, [bbid], ["redirect"])).height:
        if not row["redirect"][0]:
            return bbid
        bbid = row["redirect"][0]
    return None


def _by_identifier(workspace: Workspace, reference: str) -> list[str]:
    (scheme, value), text = identifier_of(reference), reference.partition(":")[2]
    ids = workspace.find(IDENTIFIERS, {identifier_hash(scheme, value), identifier_hash(scheme, text)})["id"]
    found = entities_by_id(workspace, ids)
    # A cancelled number finds its entity only while no other holds it as valid.
    valid = [bbid for bbid, entity in found.items() if value in entity.facts.identifiers.get(scheme, ())]
    return sorted(valid or found, key=lambda bbid: (-len(found[bbid].sources), found[bbid].sources, bbid))
