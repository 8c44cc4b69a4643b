"""Editions that a record names as its other editions and forms: they become relationships, and evidence on works."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from msgspec import Struct

from mappings.model import Description, Link
from pipeline.matching.evidence import RELATED, Edge, Hint, Member

_MOST_HOLDERS = 4
"""A number that more records have is a set's, and names none of them."""
_OF_ONE_WORK = ("other_edition", "other_form")
_EDITION = Description(type="Edition")


class Relation(Struct, frozen=True, gc=False):
    link: Link
    hints: tuple[Hint, ...]


def by_reference(number: str, members: Sequence[Member], holders: Sequence[Member]) -> Iterator[Edge]:
    for member in members if len(holders) <= _MOST_HOLDERS else ():
        if any(number in other.identifiers for other in member.facts.related_editions):
            for holder in holders:
                if holder is not member:
                    yield Edge(member.key, holder.key, RELATED, number)


def relations(groups: Sequence[Sequence[Member]], edges: Iterable[Edge]) -> dict[str, list[Relation]]:
    """By the key of the record that names another, unless the two have proved to be one edition."""
    found: dict[str, list[Relation]] = defaultdict(list)
    if references := sorted({(edge.a, edge.b, edge.reason) for edge in edges if edge.strength == RELATED}):
        places = {member.key: (member, number) for number, members in enumerate(groups) for member in members}
        for ours, theirs, number in references:
            (a, own_group), (b, other_group) = places[ours], places[theirs]
            if own_group != other_group and a.description and b.description:
                roles = [other.relation for other in a.facts.related_editions if number in other.identifiers]
                for role in roles[:1]:
                    hints = _hints(a, b) if role in _OF_ONE_WORK else ()
                    found[ours].append(Relation(Link(role, theirs, _EDITION), hints))
    return found


def _hints(*editions: Member) -> tuple[Hint, ...]:
    works = sorted({link.key for edition in editions for link in edition.facts.links if link.role == "work"})
    return tuple(Hint(key, f"parallel:{'|'.join(works)}") for key in works) if len(works) == 2 else ()
