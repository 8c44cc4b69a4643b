"""The stored evidence around some nodes."""

from collections.abc import Callable, Iterable

from pipeline.matching.evidence import Edge
from pipeline.normalize.node import Node, decode_edges
from pipeline.normalize.node_rows import find_nodes
from pipeline.workspace.tables import EDGES
from pipeline.workspace.workspace import Workspace


def connected(
    workspace: Workspace, start: Iterable[bytes], also: Callable[[set[bytes]], Iterable[bytes]] = lambda ids: ()
) -> tuple[list[Node], list[Edge]]:
    """All the nodes that edges lead to from these, and those edges. `also` may name further neighbours."""
    reached, edges = set[bytes](), list[Edge]()
    frontier = set(start)
    while frontier:
        reached |= frontier
        rows = workspace.find(EDGES, frontier)
        edges += [edge for body in rows["body"] for edge in decode_edges(body)]
        frontier = set(also(frontier)).union(*rows["others"].to_list()) - reached
    return list(find_nodes(workspace.normalized(), reached).values()), edges
