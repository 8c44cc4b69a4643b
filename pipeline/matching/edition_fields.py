"""The respects in which two editions are compared."""

from mappings.model import CREATOR_ROLES
from mappings.text import fold
from pipeline.matching.evidence import Member
from pipeline.matching.fields import (
    AGREE,
    CLOSE,
    CONFLICT,
    DIFFER,
    Field,
    Verdict,
    identifier_field,
    must_be_equal,
    must_overlap,
    should_overlap,
)
from pipeline.matching.names import own_name
from pipeline.matching.titles import compare_titles, part_of, title_of
from pipeline.matching.words import FIRM, abbreviates, numbers, significant


def _edition_number(member: Member) -> str:
    return next(iter(numbers(fold(member.facts.edition_statement).split())), "")


def _authors(member: Member) -> frozenset[str]:
    names = (own_name(link.target) for link in member.facts.links if link.role in CREATOR_ROLES)
    return frozenset(name[-1] for name in names if name)


def _publishers(member: Member) -> frozenset[str]:
    names = " ".join(link.target.name for link in member.facts.links if link.role == "publisher")
    return frozenset(word for word in significant(names) if len(word) > 1 and word not in FIRM)


def _compare_words(a: frozenset[str], b: frozenset[str]) -> Verdict:
    return AGREE if any(abbreviates(x, y) for x in a for y in b) else DIFFER


def _compare_years(a: int, b: int) -> Verdict:
    return DIFFER if abs(a - b) == 1 else CONFLICT


def _compare_pages(a: int, b: int) -> Verdict:
    gap = abs(a - b)
    if gap <= 2:
        return CLOSE
    return DIFFER if gap <= max(32, max(a, b) // 4) else CONFLICT


FIELDS = (
    identifier_field("dnb"),
    identifier_field("lccn"),
    Field("format", lambda member: member.facts.format, must_be_equal),
    Field("year", lambda member: member.facts.year, _compare_years),
    Field("pages", lambda member: member.facts.pages, _compare_pages),
    Field("language", lambda member: frozenset(member.facts.languages), must_overlap),
    Field("level", lambda member: member.facts.level, must_be_equal),
    Field("part", lambda member: part_of(member.facts), must_be_equal),
    Field("edition number", _edition_number, must_be_equal),
    Field("title", lambda member: title_of(member.facts), compare_titles),
    Field("author", _authors, _compare_words),
    Field("publisher", _publishers, _compare_words),
    identifier_field("isbn", should_overlap),
)
