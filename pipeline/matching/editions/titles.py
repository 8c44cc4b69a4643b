"""An edition's title, with the others that a second record may give in its place."""

from collections.abc import Callable
from dataclasses import dataclass, field

from pipeline.matching.evidence import Member
from pipeline.matching.fields import CLOSE, CONFLICT, DIFFER, UNKNOWN, Agreement, Field
from pipeline.matching.titles import Title, compare_titles, read_title, title_of, volume_of
from pipeline.matching.words import in_figures, is_latin, significant


@dataclass(frozen=True, slots=True)
class Titles:
    own: Title
    is_latin: bool
    original: str = field(compare=False)
    """In the book's own script, if the record's is romanized."""
    others: tuple[str, ...] = field(compare=False)

    def __str__(self) -> str:
        return str(self.own)


def titles_of(member: Member, tidied: Callable[[str], str] | None = None) -> Titles | None:
    facts = member.facts
    parts = facts.name, facts.title, facts.subtitle, facts.part_number, facts.part_name
    own = read_title(*map(tidied, parts)) if tidied else title_of(facts)
    return Titles(own, is_latin(facts.title or facts.name), original_title(member), facts.aliases) if own else None


def original_title(member: Member) -> str:
    for each in member.facts.original_script:
        if each.field == "name":
            return each.text
    return ""


def compare(a: Titles, b: Titles) -> Agreement:
    if a.is_latin != b.is_latin:
        return _across_scripts(*((a, b) if a.is_latin else (b, a)))
    agreement = compare_titles(a.own, b.own)
    if agreement not in (DIFFER, CONFLICT) or (volume_of(a.own), a.own.part) != (volume_of(b.own), b.own.part):
        return agreement
    if a.original and a.original == b.original:  # They are romanized by two schemes.
        return CLOSE
    # Of parallel titles, each library takes the one in its own language.
    return (agreement, DIFFER, CLOSE)[_lists(a, b.own) + _lists(b, a.own)]


def _across_scripts(latin: Titles, other: Titles) -> Agreement:
    title, _, subtitle = latin.original.partition(": ")
    if not (original := read_title(latin.original, title, subtitle)):
        return UNKNOWN
    # Chinese and Japanese have no blanks to show where a subtitle begins.
    short, long = sorted(("".join(original.words), "".join(other.own.words)), key=len)
    agreement = compare_titles(original, other.own)
    return DIFFER if agreement is CONFLICT and long.startswith(short) else agreement


def _lists(titles: Titles, title: Title) -> bool:
    """Whether the title is one of the further ones. Their own without its subtitle is among them, and is none."""
    if title.proper == titles.own.proper:
        return False
    return any(in_figures(significant(other.partition(": ")[0])) == title.proper for other in titles.others)


TITLE = Field("title", titles_of, compare, most_values=50)
