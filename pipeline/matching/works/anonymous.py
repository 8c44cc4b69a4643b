"""Works without a creator: a classic such as Beowulf, or a book whose record enters at most its editors."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from pipeline.matching.blocks import pairs_of_profiles
from pipeline.matching.evidence import DESCRIPTION, VARIANT, Edge, Member
from pipeline.matching.fields import AGREE, CONFLICT, DIFFER, Agreement, Field
from pipeline.matching.rule import Block
from pipeline.matching.shared_works import is_distinctive
from pipeline.matching.words import significant, vocabulary
from pipeline.matching.works.fields import FIELDS, edges_of_title, may_be_one
from pipeline.matching.works.titles import content_of, in_original_script, is_uniform, title_form

_CRITICISM, _MUSIC = vocabulary("criticism"), vocabulary("music")
_NO_NAMES = vocabulary("apparatus") | vocabulary("issuer") | vocabulary("duties")
_LONGEST = 3
"""A longer title finds its like without a uniform one."""
_OTHER_EDITORS, _FEW = 45, 12


def long_forms(member: Member) -> list[str]:
    """Its title and that in the original script, if they are distinctive enough without a name."""
    titled = filter(None, (member, in_original_script(member)))
    return [form for each in titled if (form := title_form(Member(each.key, each.facts)))]


def by_long_title(block: Block) -> Iterator[Edge]:
    """A long title joins a text with a text, and a recording with a recording. A uniform title joins the two."""
    apart = ("criticism",) if any(map(is_uniform, block.members)) else ("criticism", "recording")
    by_content = defaultdict(list)
    for member in block.members:
        by_content[content_of(member) if content_of(member) in apart else ""].append(member)
    return (edge for members in by_content.values() for edge in _unless_editors_differ(members))


def _unless_editors_differ(members: Sequence[Member]) -> Iterator[Edge]:
    """Those with an editor in common have a block of their own. Others join unless there are two sets of editors."""
    reason, edited = "same distinctive title, and no creator", [member for member in members if member.creators]
    strangers = [member for member in edited if set(member.creators).isdisjoint(edited[0].creators)]
    if not strangers or any(map(is_uniform, members)):
        yield from edges_of_title(members, reason)
        return
    yield from edges_of_title([member for member in members if not member.creators], reason)
    for member in strangers[:_FEW]:
        yield Edge(edited[0].key, member.key, _OTHER_EDITORS, f"{reason}; but the editors differ")


def short_form(member: Member) -> str:
    """A short title that is distinctive, unless the work is about the one of that title or is anyone's "Requiem"."""
    facts, content = member.facts, content_of(member)
    words = significant(facts.title)
    if len(words) > _LONGEST or facts.part_number or facts.part_name or not is_distinctive(words):
        return ""
    is_criticism = content == "criticism" or not _CRITICISM.isdisjoint(significant(facts.subtitle))
    return "" if is_criticism or (content == "music" and _MUSIC.issuperset(words)) else "".join(words)


def by_uniform_title(block: Block) -> Iterator[Edge]:
    """One record's uniform title may be any translation's original. A classic takes two, or an authority."""
    established = [member for member in block.members if is_uniform(member)]
    if len(established) > 1 or any(member.is_record for member in established):
        classic = established[0]
        reason = f'no creator, and the title is the uniform title "{classic.facts.name}"'
        for member in block.members:
            is_its_kind = (content_of(member) == "music") == (content_of(classic) == "music")
            if not (member.is_record or is_uniform(member)) and is_its_kind and may_be_one(member, classic):
                yield Edge(member.key, classic.key, VARIANT, reason)


def by_statement(block: Block) -> Iterator[Edge]:
    """Records that enter no name have the same ones in their statement of responsibility."""
    stating = [member for member in block.members if member.facts.responsibility]
    for a, b, found in pairs_of_profiles(_WITH_STATEMENT, stating) if len(stating) > 1 else ():
        if found["statement"] is AGREE and {DIFFER, CONFLICT}.isdisjoint(found.values()):
            yield Edge(a.key, b.key, DESCRIPTION, "same title and statement of responsibility")


def _names(member: Member) -> frozenset[str]:
    """On music, those who play it follow those who wrote it."""
    statement = member.facts.responsibility
    words = significant(statement.partition(" ; ")[0] if content_of(member) == "music" else statement)
    return frozenset(word for word in words if len(word) > 3) - _NO_NAMES


def _compare_names(a: frozenset[str], b: frozenset[str]) -> Agreement:
    return AGREE if a <= b or b <= a or len(a & b) > max(1, len(a ^ b)) else CONFLICT


_WITH_STATEMENT = Field("statement", _names, _compare_names), *FIELDS
