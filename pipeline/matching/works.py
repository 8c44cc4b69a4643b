"""Works join by creator and title, and where records of one edition belong to them."""

from collections.abc import Iterator, Sequence

from pipeline.matching import authorities
from pipeline.matching.blocks import pairs_of_profiles
from pipeline.matching.evidence import DESCRIPTION, SAME_EDITION, Edge, Member
from pipeline.matching.fields import CONFLICT, identifier_keys
from pipeline.matching.titles import part_of
from pipeline.matching.words import COLLECTIVE, significant

FIELDS = authorities.FIELDS


def keys(member: Member) -> list[str]:
    facts = member.facts
    found = identifier_keys(member, authorities.SCHEMES)
    words = significant(facts.title or facts.name)
    if not COLLECTIVE.issuperset(words):
        found += [f"work:{creator} {''.join(words)} {part_of(facts)}" for creator in member.creators[:3]]
    return found


def by_title(members: Sequence[Member]) -> Iterator[Edge]:
    for a, b, found in pairs_of_profiles(FIELDS, members):
        if CONFLICT not in found.values():
            yield Edge(a.key, b.key, DESCRIPTION, "same creator and title")


def by_edition(a: Member, b: Member) -> Iterator[Edge]:
    yield Edge(a.key, b.key, SAME_EDITION, "records of one edition belong to both")
