"""Comparing titles, which catalogues cut, divide and spell in different ways."""

from msgspec import Struct

from mappings.model import Description
from mappings.text import fold
from pipeline.matching.fields import AGREE, CLOSE, CONFLICT, DIFFER, Verdict
from pipeline.matching.words import Words, alike, numbers, significant


class Title(Struct, frozen=True, gc=False):
    proper: Words
    rest: Words
    """The subtitle."""
    part: Words

    def __str__(self) -> str:
        return " : ".join(" ".join(words) for words in (self.proper, self.rest, self.part) if words)


def title_of(facts: Description) -> Title | None:
    proper = significant(facts.title or facts.name)
    part = significant(f"{facts.part_number} {facts.part_name}")
    return Title(proper, significant(facts.subtitle), part) if proper else None


def part_of(facts: Description) -> str:
    """What tells a part from its siblings: its number, or else its name."""
    number = fold(facts.part_number)
    return " ".join(numbers(number.split())) or number or " ".join(significant(facts.part_name))


def compare_titles(a: Title, b: Title) -> Verdict:
    ours, theirs = a.proper + a.rest + a.part, b.proper + b.rest + b.part
    if "".join(ours) == "".join(theirs):
        return AGREE
    shared = _shared(ours, theirs)
    if shared == len(ours) == len(theirs):
        return AGREE
    if bool(a.part) != bool(b.part):
        return CONFLICT
    if numbers(ours) and numbers(theirs) and not _nested(numbers(ours), numbers(theirs)):
        return CONFLICT
    if shared >= 0.85 * min(len(ours), len(theirs)):
        return CLOSE
    return DIFFER if a.proper == b.proper else CONFLICT


def _nested(a: Words, b: Words) -> bool:
    return set(a) <= set(b) or set(b) <= set(a)


def _shared(a: Words, b: Words) -> int:
    return min(sum(any(alike(x, y) for y in b) for x in a), sum(any(alike(x, y) for x in a) for y in b))
