"""The stored evidence around some nodes."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator

from pipeline.matching import group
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


def joins_within(keys: set[str], nodes: list[Node], edges: list[Edge], followed: list[Edge]) -> list[Edge]:
    """What holds one entity's nodes together, given the edges that grouping `followed`.

    Grouping follows an editor's ruling first, which would hide why the records had met. Here it comes last, and only
    where nothing else holds them.
    """
    joins = [edge for edge in followed if edge.a in keys]
    actions = {node.key: node.ruling.action for node in nodes if node.ruling}
    if keys.isdisjoint(actions):
        return joins
    unruled = group([node.member() for node in nodes], [edge for edge in edges if edge.a not in actions]).joins
    ruled = sorted((edge for edge in edges if edge.a in actions), key=lambda e: (actions[e.a] != "merge", e.a, e.b))
    in_turn = (*unruled, *(edge for edge in joins if edge.a not in actions), *ruled)
    needed = list(_without_circles(keys, (edge for edge in in_turn if edge.a in keys and edge.b in keys)))
    ties = Counter(edge.a for edge in needed)
    return [edge for edge in needed if edge.a not in actions or ties[edge.a] > 1]


def _without_circles(keys: set[str], edges: Iterable[Edge]) -> Iterator[Edge]:
    groups = {key: {key} for key in keys}
    for edge in edges:
        small, large = sorted((groups[edge.a], groups[edge.b]), key=len)
        if small is not large:
            large |= small
            groups |= dict.fromkeys(small, large)
            yield edge
