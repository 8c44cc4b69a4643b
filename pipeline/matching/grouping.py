"""From evidence to groups: the strongest first, and names last."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from mappings.keys import public_key
from pipeline.matching.authorities import is_bare
from pipeline.matching.evidence import HEADING, RELATED, SAME_EDITION, SHARED_WORK, SUCCEEDED, Edge, Grouping, Member
from pipeline.matching.forest import Forest
from pipeline.matching.namesakes import follow_shared_works

_ONE_OF_SEVERAL, _SECOND_CREDIT = 35, 60


def group(members: Sequence[Member], edges: Iterable[Edge]) -> Grouping:
    """Divide one connected component by its edges, which are `judge`'s or forced. No order counts."""
    if len(members) == 1:
        return Grouping([list(members)], [], [])
    forest = Forest(members)
    bare = {m.key for m in members if m.description and m.description.type == "Author" and is_bare(m.key, m.facts)}
    headings: dict[str, list[Edge]] = defaultdict(list)
    bare_credits, shared_works = [], []
    for edge in sorted(set(edges), key=lambda edge: (-edge.strength, edge.a, edge.b, edge.reason)):
        if edge.strength <= RELATED:
            break
        if edge.strength <= HEADING:
            headings[edge.a].append(edge)
        elif edge.strength == SUCCEEDED:
            if any(member.holds_successors for member in forest.group_of[edge.a].members):
                forest.follow(edge)
        elif edge.strength == SHARED_WORK:
            shared_works.append(edge)
        elif edge.strength == SAME_EDITION and not bare.isdisjoint((edge.a, edge.b)):
            bare_credits.append(edge)
        else:
            forest.follow(edge)
    # Names come last, when it is known which authority records are one.
    for candidates in headings.values():
        _follow_heading(forest, candidates)
    _follow_bare_credits(forest, bare_credits, bare)
    if shared_works:
        follow_shared_works(forest, shared_works, {member.key: member for member in members})
    return forest.grouping()


def _follow_heading(forest: Forest, candidates: Sequence[Edge]) -> None:
    if len({forest.group_of[edge.b] for edge in candidates}) == 1:
        forest.follow(candidates[0], by_name=True)
        return
    reason = f"the heading fits several records: {', '.join(public_key(edge.b) for edge in candidates)}"
    for edge in candidates:
        forest.refuse(edge, reason, _ONE_OF_SEVERAL)


def _follow_bare_credits(forest: Forest, edges: Sequence[Edge], bare: set[str]) -> None:
    """A bare name may stand for several people, so it must not become a bridge between them."""
    spent: set[str] = set()
    for edge in edges:
        names = bare.intersection((edge.a, edge.b))
        if names & spent:
            forest.refuse(edge, "a name without dates follows only one edition's credit", _SECOND_CREDIT)
        elif forest.follow(edge, by_name=True):
            spent |= names
