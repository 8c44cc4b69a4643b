"""Which entities descriptions would join, if they arrived. Each function looks up all of its batch at once."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from mappings.keys import is_mention
from pipeline.entity import Entity
from pipeline.lookup.citations import NOTHING, Finding
from pipeline.lookup.entities import entities_by_id
from pipeline.matching import block_limit, match_keys, weigh
from pipeline.matching.evidence import LIKELIEST, RELATED, Edge, Member
from pipeline.matching.fields import CONFLICT, Profile, findings
from pipeline.matching.rules import fields_of
from pipeline.normalize.node_rows import find_nodes
from pipeline.workspace.ids import node_id
from pipeline.workspace.members import find_memberships
from pipeline.workspace.tables import CROWDED, KEYS, match_key_hash
from pipeline.workspace.workspace import Workspace


def would_join(workspace: Workspace, incoming: Sequence[Member | None]) -> list[Finding]:
    """For each, the one entity that the matcher's rules give evidence for, or else the likeliest."""
    # Mentions with one key are one thing.
    known = bbids_of(workspace, [node_id(member.key) for member in incoming if member and is_mention(member.key)])
    keys = [match_keys(member) if member and node_id(member.key) not in known else [] for member in incoming]
    holders = holders_of(workspace, [key for each in keys for key in each])
    nodes = find_nodes(workspace.normalized(), {id_ for ids in holders.values() for id_ in ids})
    described = {id_: member for id_, node in nodes.items() if (member := node.member()).description}
    blocks = {key: [described[id_] for id_ in ids if id_ in described] for key, ids in holders.items()}

    def evidence(member: Member, own_keys: list[str]) -> list[tuple[bytes, Edge]]:
        if (own := node_id(member.key)) in known:
            return [(own, Edge(member.key, member.key, RELATED + 1, "records give this very heading"))]
        found = []
        for key in own_keys:
            block = sorted([member, *blocks.get(key, ())], key=lambda each: each.key)
            edges = (e for e in weigh(key, block, workspace.manifest.matching_off) or () if e.strength != RELATED)
            found += [(node_id(e.b if e.a == member.key else e.a), e) for e in edges if member.key in (e.a, e.b)]
        return found

    evidences = [evidence(member, each) if member else [] for member, each in zip(incoming, keys, strict=True)]
    bbids = bbids_of(workspace, [id_ for each in evidences for id_, _ in each])
    entities = entities_by_id(workspace, set(bbids.values()))
    of_node = {id_: entities[bbid] for id_, bbid in bbids.items() if bbid in entities}
    return [_finding(one, each, of_node) if one else NOTHING for one, each in zip(incoming, evidences, strict=True)]


def holders_of(workspace: Workspace, wanted: Iterable[str]) -> dict[str, list[bytes]]:
    """The nodes that have each of these match keys, unless it is too common to be evidence."""
    keys = {match_key_hash(key): key for key in wanted}
    rows = workspace.find(KEYS, keys.keys() - set(workspace.find(CROWDED, keys)["hash"]))
    holders = ((keys[hash_], ids) for hash_, ids in rows.group_by("hash").agg("id").iter_rows())
    return {key: ids for key, ids in holders if len(ids) < block_limit(key)}


def bbids_of(workspace: Workspace, nodes: Iterable[bytes]) -> dict[bytes, str]:
    rows = find_memberships(workspace.normalized(), set(nodes), ["active"]).filter("active")
    return dict(rows.select("id", "bbid").iter_rows())


def _finding(member: Member, evidence: list[tuple[bytes, Edge]], of_node: Mapping[bytes, Entity]) -> Finding:
    by_entity = defaultdict(list)
    for id_, edge in sorted(evidence, key=lambda each: (-each[1].strength, each[0])):
        if (entity := of_node.get(id_)) and entity.facts.type == member.facts.type:
            by_entity[entity.bbid].append((entity, edge))
    if not (strongest := [each[0] for each in by_entity.values()]):
        return NOTHING
    (entity, edge), *others = strongest
    rivals = [other for _, other in others if other.strength == edge.strength]
    if rivals:
        return Finding("likely", entity.bbid, entity.name, f"{edge.reason}; but {len(rivals) + 1} entities fit alike")
    if conflict := _conflict(member, Member(entity.bbid, entity.facts, is_record=True)):
        return Finding("likely", entity.bbid, entity.name, f"{edge.reason}; but they differ in {conflict}")
    return Finding("yes" if edge.strength > LIKELIEST else "likely", entity.bbid, entity.name, edge.reason)


def _conflict(a: Member, b: Member) -> str:
    """A brief member of an entity may fit where the whole does not."""
    found = findings(fields_of(a, b), Profile(a), Profile(b))
    return next((name for name, agreement in found.items() if agreement is CONFLICT), "")
