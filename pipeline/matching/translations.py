"""BookBrainz's translations are works of their own, whereas the other sources file a translation under its original.

So works are first grouped without them. Each then draws out just those members that are plainly that translation, and
cannot become a bridge that leads the original's editions to it.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from mappings.keys import BOOKBRAINZ, is_mention
from pipeline.matching import bookbrainz, grouping
from pipeline.matching.evidence import FORCED, RELATED, SAME_EDITION, SUPERSEDED, Edge, Grouping, Member, Veto
from pipeline.matching.forest import VERDICT, Forest
from pipeline.matching.words import significant

_OF_A_TRANSLATION = ("translation_of", "translator")
_OF_THE_ORIGINAL = (
    "name", "sort_name", "title", "subtitle", "part_number", "part_name", "heading", "vocabulary", "identifiers",
)  # fmt: skip
_KEPT_APART = "BookBrainz has the translation as a work of its own"
_BY_EDITION = "its edition is one of BookBrainz's, which contains that translation"
_BY_TITLE = "it has the title of BookBrainz's translation, and no edition in another language"


def is_translation(member: Member) -> bool:
    if BOOKBRAINZ not in member.pins or member.facts.type != "Work":
        return False
    return any(link.role in _OF_A_TRANSLATION for link in member.facts.links)


def without_the_original(member: Member, translation: Member) -> Member:
    """A translation's member without its uniform title and that title's numbers, which are the original's."""
    if member.is_record or not member.facts.heading:
        return member
    own = {name: getattr(translation.facts, name) for name in _OF_THE_ORIGINAL}
    return replace(member, description=replace(member.facts, **own))


def group(members: Sequence[Member], edges: Iterable[Edge]) -> Grouping:
    """Divide one connected component by its edges, which are `judge`'s or forced. No order counts."""
    if not (translations := {member.key: member for member in members if is_translation(member)}):
        return grouping.group(members, edges)
    edges = sorted(set(edges), key=lambda edge: (-edge.strength, edge.a, edge.b, edge.reason))
    theirs = [edge for edge in edges if edge.a in translations or edge.b in translations]
    others = [edge for edge in edges if edge.a not in translations and edge.b not in translations]
    ordinary = grouping.group([member for member in members if member.key not in translations], others)

    forest, neighbours = Forest(members), defaultdict(list)
    for edge in edges:
        if edge.strength >= FORCED:
            forest.follow(edge)
        elif edge.strength > RELATED:
            neighbours[edge.a].append((edge.b, edge.strength))
            neighbours[edge.b].append((edge.a, edge.strength))
    for family in ordinary.groups:
        _divide(forest, family, dict(_homes(family, translations, neighbours)), translations)
    result, known = forest.grouping(), {member.key: member for member in members}

    def is_joined(edge: Edge) -> bool:
        return forest.group_of[edge.a] is forest.group_of[edge.b]

    joins = [*filter(is_joined, ordinary.joins), *(edge for edge in result.joins if edge.reason)]
    vetoes = [veto for veto in (*ordinary.vetoes, *result.vetoes) if veto.edge.reason and not is_joined(veto.edge)]
    vetoes += [_refusal(edge, known) for edge in theirs if RELATED < edge.strength < FORCED and not is_joined(edge)]
    return Grouping(result.groups, list(dict.fromkeys(joins)), list(dict.fromkeys(vetoes)))


def _homes(
    family: Sequence[Member], translations: dict[str, Member], neighbours: dict[str, list[tuple[str, int]]]
) -> Iterator[tuple[str, Edge]]:
    """For each member that belongs to just one translation, an edge to that."""
    near = {key for member in family for key, _ in neighbours[member.key] if key in translations}
    original = next((member for member in family if BOOKBRAINZ in member.pins), None)

    def of_its_edition(key: str) -> set[str]:
        return {other for other, strength in neighbours[key] if strength == SAME_EDITION} if is_mention(key) else set()

    for member in family if near else ():
        if member is original or not member.description:
            continue
        # The works of an edition's records all lead to one of them.
        beside = of_its_edition(member.key)
        reason, found = _BY_EDITION, beside.union(*map(of_its_edition, beside)) & near
        if not found:
            reason, found = _BY_TITLE, {key for key in near if _fits(member, translations[key], original)}
        if len(found) == 1:
            yield member.key, Edge(member.key, found.pop(), SUPERSEDED, reason)


def _fits(member: Member, translation: Member, original: Member | None) -> bool:
    """A derived work has its edition's title as an alias. A source's own work may gain editions in any language."""
    facts, is_derived, title = member.facts, is_mention(member.key), significant(translation.facts.title)
    if title not in map(significant, (facts.title, *(facts.aliases if is_derived else ()))):
        return False
    is_telling = not original or significant(original.facts.title) != title
    if not (member.languages and translation.facts.languages):
        return is_telling
    return member.languages <= {*translation.facts.languages} and (is_telling or is_derived)


def _divide(forest: Forest, family: Sequence[Member], homes: dict[str, Edge], translations: dict[str, Member]) -> None:
    """Send members to their translations, and join the rest again. What decisions and redirects tie moves as one."""
    imports = [member for member in family if member.description and BOOKBRAINZ not in member.pins]
    for key, edge in homes.items():
        tied = forest.group_of[key]
        along = imports if VERDICT in tied.pins else [member for member in tied.members if member.description]
        if all(member.key == edge.b or (member.key in homes and homes[member.key].b == edge.b) for member in along):
            forest.follow(edge)
    rest = [member.key for member in family if forest.group_of[member.key].pins.get(BOOKBRAINZ) not in translations]
    for key in rest[1:]:
        forest.follow(Edge(rest[0], key, SUPERSEDED, ""))


def _refusal(edge: Edge, members: dict[str, Member]) -> Veto:
    a, b = members[edge.a], members[edge.b]
    return bookbrainz.veto(edge, (a, b)) if BOOKBRAINZ in a.pins and BOOKBRAINZ in b.pins else Veto(edge, _KEPT_APART)
