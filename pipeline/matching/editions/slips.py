"""Two records of an old book that agree in all but one field, where that is likelier a slip than another edition.

Records from before the ISBN were typed from cards, often twice. A book with an ISBN gets no such allowance.
"""

import re
from collections.abc import Callable

from rapidfuzz.distance import OSA, Hamming, Indel

from pipeline.matching.editions.credits import credits_of
from pipeline.matching.editions.extents import volumes_of
from pipeline.matching.editions.imprints import places_of
from pipeline.matching.editions.objections import words_of
from pipeline.matching.editions.pair import Pair
from pipeline.matching.evidence import Member
from pipeline.matching.fields import AGREE, UNKNOWN, Findings
from pipeline.matching.titles import distinctive_words, title_of, volume_of
from pipeline.matching.words import alike

_BOOKLET, _BOOK = 30, 100
_LARGE_SET = 3
_NEARLY_THE_SAME = 0.97
_FRONT_MATTER = re.compile(r"(?:pp?\. )?\[?([ivxl]+\b|\d+(?=\]?, \d))")
_LONG_TITLE, _SAME_OPENING = 5, 8


def may_be_a_slip(a: Member, b: Member, found: Findings) -> bool:
    """Whether it is worth comparing the fields after a conflict."""
    return found.get("year") is AGREE and (found.get("pages") is AGREE or bool(volumes_of(a) and volumes_of(b)))


def has_one_slip(pair: Pair) -> bool:
    """Whether they are at odds in one field, and all else shows that to be a slip."""
    if len(odd := pair.differing) != 1 or pair["year"] is not AGREE:
        return False
    name, (a, b) = odd[0], pair.both
    same_extent = pair["pages"] is AGREE or (pair["volumes"] is AGREE and pair["pages"] is UNKNOWN)
    same_imprint = pair["publisher"] is AGREE or (pair["publisher"] is UNKNOWN and pair["place"] is AGREE)
    others = (
        not any("isbn" in each.facts.identifiers for each in pair.both),
        name in ("pages", "volumes") or same_extent,
        name == "author" or pair.agrees("author"),
        name == "publisher" or same_imprint,
        all((title := title_of(each.facts)) and distinctive_words(title.words) > 1 for each in pair.both),
        bool(a.facts.edition_statement) == bool(b.facts.edition_statement) or same_extent,
    )
    return all(others) and SLIPS[name](a, b)


def _miscounted(a: Member, b: Member) -> bool:
    """One figure is wrong, or one record counts a few leaves more."""
    few, many = sorted((a.facts.pages or 0, b.facts.pages or 0))
    return many - few <= max(8, many // 20) or (few >= _BOOK and Hamming.distance(str(few), str(many)) == 1)


def _still_appearing(a: Member, b: Member) -> bool:
    """One record was made before the last volume, or the index, came out."""
    return abs((volumes_of(a) or 0) - (volumes_of(b) or 0)) == 1


def _mistyped(a: Member, b: Member) -> bool:
    ours, theirs = title_of(a.facts), title_of(b.facts)
    if not (ours and theirs) or (volume_of(ours), ours.part) != (volume_of(theirs), theirs.part):
        return False
    if (a.facts.pages or _BOOKLET) < _BOOKLET or min(len(ours.words), len(theirs.words)) < _LONG_TITLE:
        return False
    if Indel.normalized_similarity("".join(ours.words), "".join(theirs.words)) >= _NEARLY_THE_SAME:
        return True
    pairs = list(zip(ours.words, theirs.words, strict=False))
    wrong = [(x, y) for x, y in pairs if not alike(x, y)]
    if len(wrong) == 1 and min(map(len, wrong[0])) > 2 and OSA.distance(*wrong[0]) <= max(1, len(wrong[0][0]) // 3):
        return True
    # A long title is cut short in different ways. An agency's are alike for longer, so this takes a person's.
    return _are_personal(a, b) and len(pairs) > _SAME_OPENING and all(alike(x, y) for x, y in pairs[:_SAME_OPENING])


def _are_personal(*members: Member) -> bool:
    return all((credits := credits_of(member)) and credits.authors for member in members)


def _same_setting(a: Member, b: Member) -> bool:
    """The front matter is as long in both, or they are a set of as many volumes. One count alone may be chance."""
    ours, theirs = (_FRONT_MATTER.match(each.facts.extent.lower()) for each in (a, b))
    return bool(ours and theirs and ours[1] == theirs[1]) or (volumes_of(a) or 0) == (volumes_of(b) or 0) >= _LARGE_SET


def _miscoded(a: Member, b: Member) -> bool:
    """A text with notes in another language is coded as either. A translation would not have so long a title alike."""
    return _same_setting(a, b) or all(len(words_of(each)) > _SAME_OPENING for each in (a, b))


def _same_printing(a: Member, b: Member) -> bool:
    """In one town and year, one record names the printer, the seller or the parent house."""
    return bool(a.facts.pages) and _same_setting(a, b) and bool({*places_of(a)} & {*places_of(b)})


SLIPS: dict[str, Callable[[Member, Member], bool]] = {
    "pages": _miscounted,
    "volumes": _still_appearing,
    "title": _mistyped,
    "publisher": _same_printing,
    # An agency's reports may be alike in all but their number.
    "number in series": lambda a, b: _are_personal(a, b) and _same_setting(a, b),
    "language": _miscoded,
    "author": _same_setting,  # One has the pen name.
}
