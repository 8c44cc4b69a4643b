"""When a match key is too common to be evidence. Many records of one thing do not make it so."""

from collections.abc import Sequence
from typing import NamedTuple

from pipeline.matching import authorities
from pipeline.matching.editions.imprints import publishers_of, telling_word
from pipeline.matching.editions.keys import NUMBER_KEYS, TEXT_KEYS
from pipeline.matching.evidence import Member
from pipeline.matching.words import Words, significant


class _Limit(NamedTuple):
    members: int
    """A night reads all the members of each key that it touches, so this bounds its cost."""
    things: int | None = None
    """The most different ones among them."""


_LIMITS = {
    **dict.fromkeys((*NUMBER_KEYS, *authorities.SCHEMES), _Limit(10_000, things=50)),
    **dict.fromkeys(TEXT_KEYS, _Limit(10_000, things=200)),
    "title": _Limit(2000, things=200),
    **dict.fromkeys(("work", "named", "initials", "piece", "anonymous"), _Limit(10_000)),
    "uncredited": _Limit(2000),
    "heading": _Limit(200),
    "firm": _Limit(200),
    "name": _Limit(24),
}
_OTHERWISE = _Limit(50)
_RECORDS_PER_WORDING = 10
"""The more libraries describe one book, the more wordings of its title and publisher there are."""


def block_limit(match_key: str) -> int:
    """The most members that are compared for one key."""
    return _LIMITS.get(match_key.partition(":")[0], _OTHERWISE).members


def is_crowded(match_key: str, members: Sequence[Member]) -> bool:
    """Whether so many different things share the key that it says nothing about any of them."""
    most = _LIMITS.get(match_key.partition(":")[0], _OTHERWISE).things
    if most is None or len(members) <= most:
        return False
    return len(set(map(_thing, members))) > max(most, len(members) // _RECORDS_PER_WORDING)


def is_worth_reporting(match_key: str) -> bool:
    """Whether it is worth reporting that too many share the key. Many people have one name."""
    return not match_key.startswith("name:")


def _thing(member: Member) -> tuple[Words, str]:
    facts, publishers = member.facts, publishers_of(member)
    return significant(f"{facts.title or facts.name} {facts.part_number}"), telling_word(
        publishers
    ) if publishers else ""
