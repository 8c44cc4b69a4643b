"""The match keys of works, and the rules that join them. docs/matching.md has them in the same order."""

from collections.abc import Iterator

from mappings.model import CREATOR_ROLES, Description
from pipeline.matching import authorities
from pipeline.matching.evidence import PARALLEL, SAME_EDITION, Edge, Member
from pipeline.matching.fields import AGREE, CLOSE, CONFLICT, UNKNOWN, Agreement
from pipeline.matching.names import has_creator
from pipeline.matching.rule import Block, Rule
from pipeline.matching.shared_works import is_distinctive, name_form
from pipeline.matching.titles import compare_titles, title_of, volume_of
from pipeline.matching.words import Words, significant
from pipeline.matching.works import anonymous, credited, mistyped, music
from pipeline.matching.works.fields import FIELDS
from pipeline.matching.works.titles import further_forms, title_words

_MOST_CREATORS = 3


def keys(member: Member) -> list[str]:
    found, facts = authorities.number_keys(member), member.facts
    medium = f"{facts.kind} " if facts.kind else ""
    creators = member.creators[:_MOST_CREATORS]
    if creators and (words := title_words(member)):
        forms = ("".join(words), *further_forms(member))
        found += [f"work:{medium}{creator} {form}" for creator in creators for form in forms]
        if name := _creators_name(facts):
            found += [f"named:{medium}{name} {form}" for form in forms]
        if initials := mistyped.initials(words):
            found.append(f"initials:{medium}{creators[0]} {initials}")
    if creators and (piece := music.piece(member)):
        found += [f"piece:{medium}{creator} {piece}" for creator in creators]
    if not (creators and has_creator(member)):  # Editors change, and some records leave them out.
        found += [f"anonymous:{medium}{form}" for form in anonymous.long_forms(member)]
        if not medium and (form := anonymous.short_form(member)):
            found.append(f"uncredited:{form}")
    return found


def _creators_name(facts: Description) -> str | None:
    author = facts.links[0].target if facts.links and facts.links[0].role in CREATOR_ROLES else None
    return name_form(author) if author and author.kind == "person" and is_distinctive(significant(facts.title)) else ""


def _by_edition(block: Block) -> Iterator[Edge]:
    """Records of one edition belong to both. One that is misfiled must not join two works that have records."""
    a, b = block.members[:2]
    if not (a.is_record and b.is_record) or _share_a_creator(a, b) or _titles(a, b) is not CONFLICT:
        yield Edge(a.key, b.key, SAME_EDITION, "records of one edition belong to both")


def _by_linked_editions(block: Block) -> Iterator[Edge]:
    """A 775 or 776 links their editions. But volumes name the e-book of their set, and a workbook its textbook."""
    a, b = block.members[:2]
    if (_share_a_creator(a, b) or _titles(a, b) in (AGREE, CLOSE)) and _part(a) == _part(b):
        yield Edge(a.key, b.key, PARALLEL, "a record of one names a record of the other as another edition or form")


def _share_a_creator(a: Member, b: Member) -> bool:
    return not set(a.creators).isdisjoint(b.creators)


def _part(member: Member) -> tuple[Words, bool]:
    title = title_of(member.facts)
    return (volume_of(title), bool(title.part)) if title else ((), False)


def _titles(a: Member, b: Member) -> Agreement:
    ours, theirs = title_of(a.facts), title_of(b.facts)
    return compare_titles(ours, theirs) if ours and theirs else UNKNOWN


RULES = (
    *authorities.number_rules("work", FIELDS),
    Rule("work.same-edition", ("credit",), _by_edition),
    Rule("work.linked-editions", ("parallel",), _by_linked_editions),
    *credited.RULES,
    Rule("work.creators-name", ("named",), credited.by_creators_name),
    Rule("work.mistyped-title", ("initials",), mistyped.by_mistyped_title),
    Rule("work.opus-number", ("piece",), music.by_opus_number),
    Rule("work.long-title", ("anonymous",), anonymous.by_long_title),
    Rule("work.anonymous-classic", ("uncredited",), anonymous.by_uniform_title),
    Rule("work.statement", ("uncredited",), anonymous.by_statement),
)
