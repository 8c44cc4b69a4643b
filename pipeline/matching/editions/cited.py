"""Whether a citation, such as a row of a list, is of an edition. It says less than a record, and so needs less."""

from collections.abc import Container
from typing import NamedTuple

from pipeline.matching.editions import objections as no
from pipeline.matching.editions.judge import agreeing, outcome
from pipeline.matching.editions.materials import material_of
from pipeline.matching.editions.pair import Pair, Proof
from pipeline.matching.evidence import Member
from pipeline.matching.fields import AGREE, CONFLICT, DIFFER, Profile, all_findings, listed


class Fit(NamedTuple):
    is_proven: bool
    is_exact: bool
    """Whether the titles are the same word for word."""
    agreements: int
    reason: str


def _is_cited(pair: Pair) -> bool:
    is_distinctive = not any(map(no.has_generic_title, pair.both))
    return is_distinctive and pair["year"] is AGREE and bool(pair.agrees("author"))


_CITED = Proof(
    "cited",
    "a distinctive title with its author and year",
    _is_cited,
    (no.no_title, no.sequel, no.form_of_music),
    may_differ=("format",),  # No list says that its book is printed.
)


def fit_by_number(citation: Member, edition: Member, number: str) -> Fit:
    """For an edition that has the citation's number. Lists give the year of any printing, so only the title vetoes."""
    pair = _pair(citation, edition)
    is_proven = pair["title"] is not CONFLICT
    conflicts = [name for name in pair.differing if pair[name] is CONFLICT]
    reason = f"same {number}" + (f"; but they differ in {listed(conflicts)}" if conflicts else "")
    return Fit(is_proven, not conflicts, _agreements(pair), reason)


def fit_by_description(citation: Member, edition: Member, off: Container[str]) -> Fit | None:
    """None if it is not even likely."""
    pair = _pair(citation, edition)
    is_known_by_title = pair["title"] is AGREE and not no.has_generic_title(edition) and pair["author"] is not DIFFER
    if not (is_known_by_title or (pair.agrees("title", "author") == 2)):
        return None
    _, lacking_as_a_record = outcome(material_of(citation, edition), pair, off)
    lacking = lacking_as_a_record and _CITED.lacking(pair, off)
    reason = f"{agreeing(pair)}; but {lacking}" if lacking else agreeing(pair)
    return Fit(not lacking, pair["title"] is AGREE, _agreements(pair), reason)


def _pair(a: Member, b: Member) -> Pair:
    return Pair(a, b, all_findings(material_of(a, b).fields, Profile(a), Profile(b)))


def _agreements(pair: Pair) -> int:
    return pair.agrees(*pair.found) + (pair["year"] is AGREE) - len(pair.differing)
