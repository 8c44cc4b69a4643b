"""What tells maps apart: their scale, the area that they show, and their sheet."""

import re
from functools import lru_cache
from typing import NamedTuple

from mappings.model import Description
from pipeline.matching.editions.titles import Titles, compare, titles_of
from pipeline.matching.evidence import Member
from pipeline.matching.fields import AGREE, CLOSE, CONFLICT, DIFFER, Agreement, Field
from pipeline.matching.words import CACHED, in_figures, numbers, significant

_RATIO = re.compile(r"\b1 ?: ?(\d{1,3}(?:[ .,'’\u00a0\u202f]?\d{3})+)\b")
_SCALE_IN_TITLE = re.compile(rf"(?:(?:scale|ma(?:ss|ß)stab|[ée]chelle|scala) )?{_RATIO.pattern}", re.I)
_ANGLE = re.compile(
    r"([NSEWO+-]) ?(?:(\d{3})(\d\d)(\d\d)|(\d{1,3}(?:\.\d+)?)(?: ?[°⁰º] ?(?:(\d\d?)\W?[ʹ']? ?(\d\d?)?)?)?)"
)
_NEARLY = 0.1
"""A scale that a cataloguer has measured, or bounds that were read off the margin, may be out by this share."""


class Bounds(NamedTuple):
    west: float
    east: float
    north: float
    south: float

    def __str__(self) -> str:
        return " ".join(f"{degrees:.2f}" for degrees in self)


def scale_of(facts: Description) -> int | None:
    """The 50000 of "1:50 000", from the record's own statement or else from its title."""
    if facts.scale.isdecimal():
        return int(facts.scale[:12])
    found = _RATIO.search(facts.scale) or _RATIO.search(facts.name)
    return int(re.sub(r"\D", "", found[1])) if found else None


def _compare_scales(a: int, b: int) -> Agreement:
    return CLOSE if abs(a - b) <= _NEARLY * max(a, b) else CONFLICT


@lru_cache(CACHED)
def bounds(coordinates: str) -> Bounds | None:
    """
    >>> print(bounds("W0020000 W0013000 N0540000 N0534500"), "=", bounds("(W 2°--W 1°30ʹ/N 54°00ʹ--N 53°45ʹ00ʺ)"))
    -2.00 -1.50 54.00 53.75 = -2.00 -1.50 54.00 53.75
    """
    angles = []
    for side, *parts in _ANGLE.findall(re.sub("-+(?= ?[NSEWO])", " ", coordinates)):
        degrees, minutes, seconds = (float(part or 0) for part in (parts[:3] if parts[0] else parts[3:]))
        angles.append((degrees + minutes / 60 + seconds / 3600) * (-1 if side in "WS-" else 1))
    return Bounds(*angles) if len(angles) == 4 else None


def compare_bounds(a: Bounds, b: Bounds) -> Agreement:
    size = max(abs(a.east - a.west), abs(a.north - a.south), abs(b.east - b.west), abs(b.north - b.south))
    return CLOSE if all(abs(ours - theirs) <= _NEARLY * size for ours, theirs in zip(a, b, strict=True)) else DIFFER


def _sheets(member: Member) -> frozenset[tuple[str, ...]]:
    """One library numbers a sheet in its title, and another in its series."""
    facts = member.facts
    stated = (facts.part_number, *(link.number for link in facts.links if link.role in ("series", "part_of")))
    return frozenset(filter(None, (numbers(in_figures(significant(text))) for text in stated)))


def _compare_sheets(a: frozenset[tuple[str, ...]], b: frozenset[tuple[str, ...]]) -> Agreement:
    return DIFFER if a.isdisjoint(b) else AGREE


def without_scale(title: str) -> str:
    """Its figures are grouped in too many ways to be compared as words."""
    return _SCALE_IN_TITLE.sub("", title)


def _titles(member: Member) -> Titles | None:
    return titles_of(member, without_scale)


SCALE = Field("scale", lambda member: scale_of(member.facts), _compare_scales)
AREA = Field("area", lambda member: bounds(member.facts.coordinates), compare_bounds)
SHEET = Field("sheet", _sheets, _compare_sheets)
TITLE = Field("title", _titles, compare, most_values=50)
