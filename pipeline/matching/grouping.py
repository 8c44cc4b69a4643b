"""From evidence to groups: the strongest first, and names last."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from mappings.keys import public_key
from pipeline.matching.authorities import is_bare
from pipeline.matching.evidence import (
    HEADING,
    NAMESAKE,
    RARE_NAME,
    RELATED,
    SAME_EDITION,
    SHARED_WORK,
    SUCCEEDED,
    Edge,
    Grouping,
    Member,
)
from pipeline.matching.forest import Forest
from pipeline.matching.namesakes import follow_namesakes

_ONE_OF_SEVERAL = 35
_OF_NAMESAKES = SHARED_WORK, RARE_NAME, NAMESAKE


def group(members: Sequence[Member], edges: Iterable[Edge]) -> Grouping:
    """Divide one connected component by its edges, which are `judge`'s or forced. No order counts."""
    if len(members) == 1:
        return Grouping([list(members)], [], [])
    forest = Forest(members)
    bare = {m.key for m in members if m.description and m.description.type == "Author" and is_bare(m.key, m.facts)}
    headings: dict[str, list[Edge]] = defaultdict(list)
    namesakes = []
    for edge in sorted(set(edges), key=lambda edge: (-edge.strength, edge.a, edge.b, edge.reason)):
        if edge.strength in _OF_NAMESAKES or (edge.strength == SAME_EDITION and not bare.isdisjoint((edge.a, edge.b))):
            namesakes.append(edge)
        elif edge.strength <= RELATED:
            continue
        elif edge.strength <= HEADING:
            headings[edge.a].append(edge)
        elif edge.strength == SUCCEEDED:
            if any(member.holds_successors for member in forest.group_of[edge.a].members):
                forest.follow(edge)
        else:
            forest.follow(edge)
    # Names come last, when it is known which authority records are one.
    for candidates in headings.values():
        _follow_heading(forest, candidates)
    settlements = follow_namesakes(forest, {member.key: member for member in members}, namesakes) if namesakes else []
    grouping = forest.grouping()
    grouping.settlements = settlements
    return grouping


def _follow_heading(forest: Forest, candidates: Sequence[Edge]) -> None:
    if len({forest.group_of[edge.b] for edge in candidates}) == 1:
        forest.follow(candidates[0], by_name=True)
        return
    reason = f"the heading fits several records: {', '.join(public_key(edge.b) for edge in candidates)}"
    for edge in candidates:
        forest.refuse(edge, reason, _ONE_OF_SEVERAL)
