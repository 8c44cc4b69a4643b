"""Works join by creator and title, and where records of one edition belong to them."""

from collections.abc import Iterator, Sequence

from pipeline.matching import authorities
from pipeline.matching.blocks import pairs_of_profiles
from pipeline.matching.evidence import DESCRIPTION, SAME_EDITION, Edge, Member
from pipeline.matching.fields import CONFLICT
from pipeline.matching.titles import title_of, volume_of
from pipeline.matching.words import SMALL, vocabulary

_COLLECTIVE = vocabulary("collective") | SMALL
_GENERIC = _COLLECTIVE | vocabulary("generic")
_MOST_CREATORS = 3
_DISTINCTIVE_WORDS = 4

FIELDS = authorities.FIELDS


def keys(member: Member) -> list[str]:
    found = authorities.keys(member)
    title = title_of(member.facts)
    if not title:
        return found
    if member.creators and not _COLLECTIVE.issuperset(title.proper):
        form = "".join(title.proper + volume_of(title) + title.part)
        found += [f"work:{creator} {form}" for creator in member.creators[:_MOST_CREATORS]]
    return found


def by_title(members: Sequence[Member]) -> Iterator[Edge]:
    for a, b, found in pairs_of_profiles(FIELDS, members):
        if CONFLICT not in found.values():
            yield Edge(a.key, b.key, DESCRIPTION, "same creator and title")


def by_edition(a: Member, b: Member) -> Iterator[Edge]:
    yield Edge(a.key, b.key, SAME_EDITION, "records of one edition belong to both")
