"""Why records were joined, or why they were not. The stored evidence is weighed again, as normalize weighed it."""

import sys

from msgspec import Struct, field

from mappings.keys import public_key
from pipeline.entity import Entity
from pipeline.lookup.entities import find_entities, member_ids, node_ids
from pipeline.lookup.evidence import connected, joins_within
from pipeline.lookup.inverse import inverse_relationships
from pipeline.matching import compare, group
from pipeline.matching.evidence import Edge
from pipeline.normalize.node import Node
from pipeline.normalize.node_rows import find_nodes
from pipeline.workspace.ids import node_id
from pipeline.workspace.tables import CROWDED, match_key_hash
from pipeline.workspace.workspace import Workspace


class Participant(Struct, frozen=True):
    key: str
    kind: str
    """record, mention, redirect or decision; for an EditionGroup also edition, with a bbid as its key."""
    name: str


class Reason(Struct, frozen=True, omit_defaults=True):
    a: str
    b: str
    evidence: str
    veto: str = ""
    rule: str = ""
    """The matching rule that gave the evidence."""

    @property
    def grounds(self) -> str:
        return f"{self.evidence} [{self.rule}]" if self.rule else self.evidence


class ExplainedEntity(Struct, frozen=True):
    bbid: str
    type: str
    name: str
    members: list[Participant]


class Explanation(Struct, kw_only=True):
    entities: list[ExplainedEntity]
    joined: bool
    """Whether the references name one entity."""
    joins: list[Reason] = field(default_factory=list)
    vetoes: list[Reason] = field(default_factory=list)
    comparison: list[str] = field(default_factory=list)
    """For two references, how their fields compare."""


def explain(workspace: Workspace, first: str, second: str | None = None) -> Explanation:
    references = [first, second] if second else [first]
    entities = [find_entities(workspace, reference)[0] for reference in references]
    sides = [nodes_of(workspace, entity.bbid) for entity in entities]
    explained = {
        entity.bbid: _explained(entity, nodes, _editions(workspace, entity))
        for entity, nodes in zip(entities, sides, strict=True)
    }
    result = Explanation(entities=list(explained.values()), joined=len(explained) == 1)

    own, other = ({node.key for node in nodes} for nodes in (sides[0], sides[-1]))
    reached, edges = connected(workspace, map(node_id, own))
    grouping = group([node.member() for node in reached], edges)
    if result.joined:
        result.joins = [_reason(edge) for edge in joins_within(own, reached, edges, grouping.joins)]
    for veto in grouping.vetoes:
        ends = {veto.edge.a, veto.edge.b}
        if ends & own and ends & other and not ends <= own:
            result.vetoes.append(_reason(veto.edge, veto.reason))
    if second:
        a, b = (_meant(reference, nodes) for reference, nodes in zip(references, sides, strict=True))
        result.comparison = _comparison(workspace, a, b, result.joined) if a and b else []
    return result


def nodes_of(workspace: Workspace, bbid: str) -> list[Node]:
    """An entity's nodes, the best first."""
    ids = member_ids(workspace, bbid)
    nodes = find_nodes(workspace.normalized(), ids)
    return [nodes[id_] for id_ in ids if id_ in nodes]


def _comparison(workspace: Workspace, a: Node, b: Node, joined: bool) -> list[str]:
    lines = compare(a.member(), b.member(), workspace.manifest.matching_off)
    shared = set(a.match_keys(a.member())) & set(b.match_keys(b.member()))
    for key, nodes in workspace.find(CROWDED, map(match_key_hash, shared)).select("key", "nodes").iter_rows():
        lines.append(f"{key} is shared by {nodes:,} records, too many to be evidence")
    if not shared and not joined:
        lines.append("They share no identifier or text key, so normalize never compared them.")
    return lines


def _meant(reference: str, nodes: list[Node]) -> Node | None:
    described = [node for node in nodes if node.member().description]
    named = [node for node in described if node_id(node.key) in node_ids(reference)]
    return next(iter(named or described), None)


def _editions(workspace: Workspace, entity: Entity) -> list[Participant]:
    """An EditionGroup is its editions. Its nodes are its work's, and say why the editions belong together."""
    if entity.facts.type != "EditionGroup":
        return []
    page = inverse_relationships(workspace, entity, limit=sys.maxsize)
    return [Participant(link.source, "edition", link.name) for link in page.relationships]


def _explained(entity: Entity, nodes: list[Node], editions: list[Participant]) -> ExplainedEntity:
    members = editions.copy()
    for node in nodes:
        member = node.member()
        if facts := member.description:
            kind = "record" if member.is_record else "mention"
            members.append(Participant(public_key(node.key), kind, facts.heading or facts.name))
        elif node.ruling:
            members.append(Participant(node.key, "decision", node.ruling.action))
        elif node.record and node.record.redirect:
            members.append(Participant(public_key(node.key), "redirect", public_key(node.record.redirect)))
    return ExplainedEntity(entity.bbid, entity.facts.type, entity.name, members)


def _reason(edge: Edge, veto: str = "") -> Reason:
    return Reason(public_key(edge.a), public_key(edge.b), edge.reason, veto, edge.rule)
