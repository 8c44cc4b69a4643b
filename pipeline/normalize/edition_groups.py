"""Forms EditionGroups: a work's editions in one language. They have no nodes, and are drafted with their work.

BookBrainz's groups are records, and its editions name theirs. Where a work has one in a language, that takes the
place of the group that would be formed here.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import msgspec

from mappings.keys import mention_key, own_id
from mappings.model import CREATOR_ROLES, Description, Link
from pipeline.entity import Status
from pipeline.normalize.drafts import Drafts, EditionGroupLabel
from pipeline.normalize.identity import Lineage
from pipeline.normalize.node import Kind, Node, Ruling, Snapshot
from pipeline.workspace.ids import node_id, short_id

FEWEST_EDITIONS = 2
_PENDING: Status = "pending"


def edition_groups(work: Sequence[Node]) -> dict[str, tuple[Snapshot, Status]]:
    """A work's groups by language, as editors have ruled on them."""
    groups = {language: (snapshot, _PENDING) for language, snapshot in _imported(work).items()}
    for ruling in _rulings(work):
        if ruling.snapshot:
            groups[ruling.language] = ruling.snapshot, "accepted"
        else:
            groups.pop(ruling.language, None)
    return dict(sorted(groups.items()))


def ended_groups(work: Sequence[Node], lineage: Lineage) -> Iterator[tuple[str, str]]:
    """The id of each group that the work no longer forms, with where it leads: to BookBrainz's, or else to the work."""
    if not lineage.edition_groups:
        return
    formed, theirs = {*_imported(work), *(ruling.language for ruling in _rulings(work))}, _of_bookbrainz(work)
    for language, own in lineage.edition_groups.items():
        if language in theirs or language not in formed:
            yield own.bbid, theirs.get(language, lineage.bbid)


def _of_bookbrainz(work: Sequence[Node]) -> dict[str, str]:
    """By language, the BBID of the only group. It does not replace one that an editor has changed."""
    found = defaultdict(set)
    for (language, _, _, *own_group), _ in _editions(work):
        if own_group:
            found[language].update(own_group)
    edited = {ruling.language for ruling in _rulings(work) if ruling.edited} if found else ()
    return {language: bbids.pop() for language, bbids in found.items() if len(bbids) == 1 and language not in edited}


def _editions(work: Sequence[Node]) -> Iterator[tuple[list[str], int]]:
    claims = (each for node in work for each in node.hints.get(Kind.EDITION, {}).items())
    return ((msgspec.json.decode(body), count) for body, count in claims)


def _rulings(work: Sequence[Node]) -> list[Ruling]:
    return [msgspec.json.decode(text, type=Ruling) for node in work for text in node.texts(Kind.GROUP_RULING)]


def _imported(work: Sequence[Node]) -> dict[str, Snapshot]:
    """The groups that the records make, by language. Each is named by its editions' commonest title."""
    titles: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
    for (language, name, sort_name, *own_group), count in _editions(work):
        if not own_group:
            titles[language][name, sort_name] += count
    groups = {}
    for language, counts in titles.items():
        if counts.total() >= FEWEST_EDITIONS:
            name, sort_name = min(counts, key=lambda title: (-counts[title], len(title[0]), title))
            facts = Description(type="EditionGroup", name=name, sort_name=sort_name, languages=(language,))
            groups[language] = Snapshot(facts)
    return groups


def may_have_groups(node: Node) -> bool:
    """Whether a node that is alone has the claims for a group. It is quicker than forming them."""
    return sum(node.hints.get(Kind.EDITION, {}).values()) >= FEWEST_EDITIONS or Kind.GROUP_RULING in node.hints


def group_id(work: str, language: str) -> str:
    return own_id(mention_key("EditionGroup", f"{work} {language}"))


def draft_edition_groups(
    drafts: Drafts, work: Sequence[Node], facts: Description, lineage: Lineage, generation: int
) -> list[EditionGroupLabel]:
    """Draft a work's groups, and enter the new ones in its lineage."""
    theirs = _of_bookbrainz(work)
    labels = [EditionGroupLabel(language, bbid, "") for language, bbid in sorted(theirs.items())]
    if rulings := _rulings(work):
        of_records = _imported(work)
        for ruling in rulings:
            drafts.compare(ruling, ruling.snapshot if ruling.language in theirs else of_records.get(ruling.language))
    links = (Link("work", work[0].key, facts), *(link for link in facts.links if link.role in CREATOR_ROLES))
    for language, (snapshot, status) in edition_groups(work).items():
        if language in theirs:
            continue
        own = lineage.edition_groups.setdefault(language, Lineage(group_id(lineage.bbid, language), generation))
        linked = msgspec.structs.replace(
            snapshot, description=msgspec.structs.replace(snapshot.description, links=links)
        )
        drafts.add(short_id(own.bbid), own.bbid, linked, [], status, node_id(work[0].key), own.former)
        labels.append(EditionGroupLabel(language, own.bbid, snapshot.description.name))
    return labels
