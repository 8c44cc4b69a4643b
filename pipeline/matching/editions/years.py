"""When an edition came out, and for how long a serial ran."""

from typing import NamedTuple

from pipeline.matching.evidence import Member
from pipeline.matching.fields import AGREE, CLOSE, CONFLICT, DIFFER, Agreement, Field

_GUESS = 5
"""How far a year with a question mark may be off."""
_WRONG_GUESS = 20
"""So far outside a guess or a decade, a shared number still counts."""
_YEARS_OF_A_SET = 10
"""How long an open set is taken to go on. Later volumes may as well be those of a reprint."""
_STILL_RUNNING = 9999


class Years(NamedTuple):
    first: int
    last: int
    stated: int | None = None
    is_firm: bool = False
    """Whether it is neither a guess nor still open."""

    def gap(self, other: "Years") -> int:
        return max(self.first - other.last, other.first - self.last, 0)

    def __str__(self) -> str:
        if self.first == self.last:
            return str(self.first)
        return f"{self.first}-{'' if self.last == _STILL_RUNNING else self.last}"


def _published(member: Member) -> Years | None:
    facts = member.facts
    if not (year := facts.year):
        return Years(facts.decade, facts.decade + 9) if facts.decade else None
    if facts.year_is_guessed:
        return Years(year - _GUESS, year + _GUESS, year)
    return Years(year, facts.end_year or year + _YEARS_OF_A_SET * facts.is_open, year, not facts.is_open)


def _compare(a: Years, b: Years) -> Agreement:
    """The years of copyright and of publication are often one apart."""
    if a.stated and b.stated and abs(a.stated - b.stated) <= 1:
        return AGREE if a.stated == b.stated else CLOSE
    if a.is_firm and b.is_firm:
        return CONFLICT
    if not (gap := a.gap(b)):
        return CLOSE
    is_vague = any(each.stated != each.first for each in (a, b))
    return DIFFER if is_vague and gap <= _WRONG_GUESS else CONFLICT


def _compare_releases(a: Years, b: Years) -> Agreement:
    """A disc bears the years of its recording and of its first release, and seldom its own."""
    return DIFFER if (agreement := _compare(a, b)) is CONFLICT else agreement


def _run(member: Member) -> Years | None:
    facts = member.facts
    first = facts.year or facts.decade
    return Years(first or 1, facts.end_year or _STILL_RUNNING) if first or facts.end_year else None


def _compare_runs(a: Years, b: Years) -> Agreement:
    """A library often knows a serial only from the years that it holds."""
    return DIFFER if a.gap(b) else CLOSE


YEAR = Field("year", _published, _compare)
YEAR_OF_RELEASE = Field("year", _published, _compare_releases)
RUN = Field("years", _run, _compare_runs)
