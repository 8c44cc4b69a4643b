"""The groups that the next normalize will form: the stored evidence, weighed under all rulings in the log."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from pipeline.decisions.decision import Effects, Standing
from pipeline.decisions.log import Log
from pipeline.lookup.evidence import connected
from pipeline.matching import group, rank
from pipeline.matching.evidence import Edge, Member
from pipeline.normalize.blocks import RULED
from pipeline.normalize.claims import pin
from pipeline.normalize.node import Kind, Node
from pipeline.workspace.ids import node_id
from pipeline.workspace.workspace import Workspace


@dataclass(frozen=True, eq=False)
class Group:
    nodes: list[Node]
    """Records and mentions, the best first."""
    members: list[Member]
    standings: dict[str, Standing]
    """The rulings that name any of them."""


def forecast(
    workspace: Workspace, log: Log, priority: Sequence[str], node_ids: Iterable[bytes], proposed: Effects
) -> dict[bytes, Group]:
    """The group of each of these nodes, and of all that evidence connects them to, by node id."""
    standings: dict[str, Standing] = {}

    def ruled_with(ids: set[bytes]) -> list[bytes]:
        found = {key: standing for key, standing in (log.standings(ids) | proposed).items() if standing}
        standings.update(found)
        return [node_id(key) for standing in found.values() for key in standing.keys]

    stored, edges = connected(workspace, node_ids, ruled_with)
    nodes = {node.key: _unruled(node) for node in stored if not node.ruling}
    edges = [edge for edge in edges if edge.a in nodes and edge.b in nodes]

    ruled: dict[str, dict[str, Standing]] = defaultdict(dict)
    for key, standing in sorted(standings.items()):
        edges += _impose(key, standing, nodes)
        for named in standing.keys:
            ruled[named][key] = standing

    groups = {}
    for found in group([node.member() for node in nodes.values()], edges).groups:
        members = [member for member in found if member.key not in standings]
        members.sort(key=lambda member: (member.description is None, rank(member, priority)))
        own = {key: standing for member in members for key, standing in ruled[member.key].items()}
        formed = Group([nodes[member.key] for member in members], members, own)
        groups.update({node_id(member.key): formed for member in found if members})
    return groups


def _unruled(node: Node) -> Node:
    """The log is never behind the workspace, so the rulings that were published give way to it."""
    node.hints = {kind: hints for kind, hints in node.hints.items() if kind not in (Kind.PIN, Kind.GROUP_RULING)}
    return node


def _impose(key: str, standing: Standing, nodes: dict[str, Node]) -> list[Edge]:
    ruling = standing.ruling
    for side, keys in enumerate((ruling.anchors, ruling.others)):
        for named in keys:
            node = nodes.setdefault(named, Node(named))
            if ruling.action == "split":
                node.hints.setdefault(Kind.PIN, {})[pin(key, side)] = 1
    nodes[key] = Node(key, ruling=ruling)
    return [Edge(key, anchor, RULED, ruling.action) for anchor in nodes[key].tied_to()]
