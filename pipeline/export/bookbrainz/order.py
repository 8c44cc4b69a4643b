"""The order of the messages: what is linked to comes before what links to it."""

from collections.abc import Sequence

from pipeline.entity import Entity
from pipeline.lookup.entities import entities_by_id
from pipeline.workspace.workspace import Workspace

TYPES = "Author", "Publisher", "Series", "Work", "EditionGroup", "Edition"
"""Only subjects and see-also references lead to a later type."""

_FARTHEST = 100


def ranks(entities: Sequence[Entity], workspace: Workspace) -> list[int]:
    """For each, how many others of its type its links lead to, directly or not.

    One that links to another reaches more than that does, unless the links run in a circle.
    """
    targets = {entity.bbid: _of_own_type(entity) for entity in entities}
    reached = {bbid: {bbid} for bbid, own in targets.items() if own}
    edges = {bbid: targets[bbid] for bbid in reached}
    while edges:
        unknown = set().union(*edges.values()) - targets.keys()
        targets |= {bbid: _of_own_type(entity) for bbid, entity in entities_by_id(workspace, unknown).items()}
        for bbid, edge in list(edges.items()):
            reached[bbid] |= edge
            edges[bbid] = set().union(*(targets.get(each, ()) for each in edge)) - reached[bbid]
            if not edges[bbid] or len(reached[bbid]) > _FARTHEST:
                del edges[bbid]
    return [min(len(reached.get(entity.bbid, [entity.bbid])) - 1, _FARTHEST) for entity in entities]


def _of_own_type(entity: Entity) -> set[str]:
    return {link.target for link in entity.relationships if link.target_type == entity.facts.type}
