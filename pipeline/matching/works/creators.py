"""Whom a work credits, of all that its editions name."""

from collections import Counter
from collections.abc import Sequence

from mappings.model import CREATOR_ROLES, Link
from pipeline.matching.authorities import is_bare
from pipeline.matching.evidence import Member
from pipeline.matching.names import could_be_one, own_name, year_of

_FEWEST_EDITIONS = 2
_MOST_COMPARED = 30


def with_agreed_creators(links: Sequence[Link], members: Sequence[Member]) -> tuple[Link, ...]:
    """Add those whom at least two editions, and half of all, name beside a creator that the work has."""
    editions = [creators for each in members if not each.is_record and (creators := _creators(each.facts.links))]
    known, people, votes = _creators(links), list[Link](), Counter[int]()
    for creators in editions:
        new = [link for link in creators if not any(_is_one(link, other) for other in known)]
        if known and len(new) == len(creators):  # It has the creator under another name, and nothing to add.
            continue
        for link in new:
            place = next((at for at, other in enumerate(people) if _is_one(link, other)), len(people))
            if place == len(people) < _MOST_COMPARED:
                people.append(link)
            votes[place] += 1
    agreed = [link for at, link in enumerate(people) if votes[at] >= max(_FEWEST_EDITIONS, len(editions) / 2)]
    end = max((at + 1 for at, link in enumerate(links) if link.role in CREATOR_ROLES), default=0)
    return (*links[:end], *agreed, *links[end:]) if known else tuple(links)


def each_once(links: tuple[Link, ...]) -> tuple[Link, ...]:
    """A record may enter one person twice in a role, in two forms or once without dates. The fuller entry stays."""
    if len(links) < 2:
        return links
    creators = _creators(links)
    if len({link.target.name for link in creators}) == len(creators):
        return links
    bare = [link for link in creators if is_bare(link.key, link.target)]
    fullest = {_entry(link): link for link in (*reversed(bare), *(link for link in creators if link not in bare))}
    return tuple(link for link in links if link not in bare or fullest[_entry(link)] is link)


def _entry(link: Link) -> tuple[str, str]:
    return link.role, link.target.name


def _creators(links: Sequence[Link]) -> list[Link]:
    return [link for link in links if link.role in CREATOR_ROLES][:_MOST_COMPARED]


def _is_one(a: Link, b: Link) -> bool:
    """A key without a name may be anybody, and so adds nobody."""
    if a.key == b.key or not (own_name(a.target) and own_name(b.target)):
        return True
    births = {year_of(link.target.begin_date) for link in (a, b)} - {None}
    return len(births) < 2 and could_be_one(a.target, b.target)
