"""Works with a short title and no creator: a classic such as Beowulf, or a book whose record enters no name."""

from collections.abc import Iterator, Sequence

from pipeline.matching.blocks import pairs_of_profiles
from pipeline.matching.evidence import DESCRIPTION, VARIANT, Edge, Member
from pipeline.matching.fields import AGREE, CONFLICT, DIFFER, Agreement, Field
from pipeline.matching.rule import Block
from pipeline.matching.shared_works import is_distinctive
from pipeline.matching.words import significant, vocabulary
from pipeline.matching.work_titles import compare_subtitles, is_uniform, subtitle_of

_CRITICISM = vocabulary("criticism")
_NO_NAMES = vocabulary("apparatus") | vocabulary("issuer") | vocabulary("duties")
_LONGEST = 3
"""A longer title finds its like without a uniform one."""


def short_form(member: Member) -> str:
    facts = member.facts
    words = significant(facts.title)
    if len(words) > _LONGEST or facts.part_number or facts.part_name or not is_distinctive(words):
        return ""
    return "".join(words) if _CRITICISM.isdisjoint(significant(facts.subtitle)) else ""


def by_short_title(block: Block) -> Iterator[Edge]:
    members = block.members
    yield from _by_uniform_title(members)
    stating = [member for member in members if member.facts.responsibility]
    for a, b, found in pairs_of_profiles(_FIELDS, stating) if len(stating) > 1 else ():
        if found["statement"] is AGREE and found.get("subtitle") is not DIFFER:
            yield Edge(a.key, b.key, DESCRIPTION, "same title and statement of responsibility")


def _names(member: Member) -> frozenset[str]:
    return frozenset(word for word in significant(member.facts.responsibility) if len(word) > 3) - _NO_NAMES


def _compare_names(a: frozenset[str], b: frozenset[str]) -> Agreement:
    return AGREE if a <= b or b <= a or len(a & b) > max(1, len(a ^ b)) else CONFLICT


_FIELDS = Field("statement", _names, _compare_names), Field("subtitle", subtitle_of, compare_subtitles)


def _by_uniform_title(members: Sequence[Member]) -> Iterator[Edge]:
    """One record's uniform title may be any translation's original. A classic takes two, or an authority."""
    established = [member for member in members if is_uniform(member)]
    if len(established) > 1 or any(member.is_record for member in established):
        reason = f'no creator, and the title is the uniform title "{established[0].facts.name}"'
        others = (member for member in members if not (member.is_record or is_uniform(member)))
        yield from (Edge(member.key, established[0].key, VARIANT, reason) for member in others)
