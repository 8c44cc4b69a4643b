"""Which entity a description would join, if it arrived. The matcher's own rules say so, on the stored evidence."""

from mappings.keys import is_mention
from pipeline.lookup.evidence import connected
from pipeline.matching import block_limit, group, judge, match_keys
from pipeline.matching.evidence import Edge, Member
from pipeline.normalize.node_rows import find_nodes
from pipeline.workspace.ids import node_id
from pipeline.workspace.members import find_memberships
from pipeline.workspace.tables import CROWDED, KEYS, match_key_hash
from pipeline.workspace.workspace import Workspace


def would_join(workspace: Workspace, incoming: Member) -> str | None:
    """The bbid, unless it would stay alone or would bridge several entities."""
    # Mentions with one key are one thing.
    if is_mention(incoming.key) and (known := _entities_of(workspace, [incoming.key])):
        return known.pop()
    if not (edges := _evidence(workspace, incoming)):
        return None
    ends = {key for edge in edges for key in (edge.a, edge.b)} - {incoming.key}
    nodes, stored = connected(workspace, map(node_id, ends))
    groups = group([incoming, *(node.member() for node in nodes)], [*stored, *edges]).groups
    (own,) = (members for members in groups if any(member is incoming for member in members))
    joined = _entities_of(workspace, [member.key for member in own if member is not incoming])
    return joined.pop() if len(joined) == 1 else None


def _evidence(workspace: Workspace, incoming: Member) -> list[Edge]:
    keys = {match_key_hash(key): key for key in match_keys(incoming)}
    crowded = set(workspace.find(CROWDED, keys)["hash"])
    holders = workspace.find(KEYS, keys.keys() - crowded)
    nodes, edges = find_nodes(workspace.normalized(), holders["id"]), []
    for hash_, ids in holders.group_by("hash").agg("id").iter_rows():
        members = [member for id_ in ids if id_ in nodes and (member := nodes[id_].member()).description]
        if len(members) < block_limit(keys[hash_]):
            judged = judge(
                keys[hash_],
                sorted([incoming, *members], key=lambda member: member.key),
                workspace.manifest.matching_off,
            )
            edges += [edge for edge in judged if incoming.key in (edge.a, edge.b)]
    return edges


def _entities_of(workspace: Workspace, keys: list[str]) -> set[str]:
    return set(find_memberships(workspace.normalized(), map(node_id, keys), ["active"]).filter("active")["bbid"])
