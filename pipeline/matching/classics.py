"""An anonymous classic such as Beowulf, whose editions share no name and only a short title."""

from collections.abc import Iterator, Sequence

from pipeline.matching.evidence import VARIANT, Edge, Member
from pipeline.matching.shared_works import is_distinctive
from pipeline.matching.words import significant, vocabulary
from pipeline.matching.work_titles import is_uniform

_CRITICISM = vocabulary("criticism")
_LONGEST = 3
"""A longer title finds its like without a uniform one."""


def classic_form(member: Member) -> str:
    facts = member.facts
    words = significant(facts.title)
    if len(words) > _LONGEST or facts.part_number or facts.part_name or not is_distinctive(words):
        return ""
    return "".join(words) if _CRITICISM.isdisjoint(significant(facts.subtitle)) else ""


def by_classic(members: Sequence[Member]) -> Iterator[Edge]:
    """One record's uniform title may be any translation's original. It takes two, or an authority, to make a classic."""
    established = [member for member in members if is_uniform(member)]
    if len(established) > 1 or any(member.is_record for member in established):
        reason = f'no creator, and the title is the uniform title "{established[0].facts.name}"'
        others = (member for member in members if not (member.is_record or is_uniform(member)))
        yield from (Edge(member.key, established[0].key, VARIANT, reason) for member in others)
