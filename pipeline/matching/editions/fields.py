"""The respects in which editions of any material are compared."""

import re
from functools import lru_cache, partial

from msgspec import Struct

from mappings import model
from mappings.keys import source_of
from mappings.values.carriers import FORMATS, NARROWER, named_carrier
from mappings.values.terms import current_kind
from pipeline.matching.evidence import Member
from pipeline.matching.fields import (
    AGREE,
    CLOSE,
    CONFLICT,
    DIFFER,
    UNKNOWN,
    Agreement,
    Field,
    identifier_field,
    must_be_equal,
    must_overlap,
    should_overlap,
)
from pipeline.matching.words import CACHED, abbreviates, in_figures, numbers, significant, vocabulary

CONTINUING = ("journal", "website", "database")

_EDITION_WORDS = vocabulary("edition")
_REVISED = vocabulary("revised")
_PERSIAN_LINK = re.compile(r"(?<=\w)-i\b")  # That of "Chāp-i 3" is no Roman numeral.
_TENS = ("20", "30", "40")
_UNITS = frozenset("123456789")
_UNSAID = "not stated"
_FORMATS = model.FIELDS["format"].terms_in("Edition")
_DIGITAL = {"ebook", "online", "electronic"}
_BOOKLAND = ("978", "979")
"""The bar codes that are an ISBN or an ISMN."""


def _national_numbers(library: str, scheme: str, member: Member) -> frozenset[str]:
    """A national library keeps two records apart by their keys, even if a key is no valid identifier."""
    source, _, number = member.key.partition(":")
    return frozenset(member.facts.identifiers.get(scheme) or ((number,) if source == library else ()))


def _compare_lccns(a: frozenset[str], b: frozenset[str]) -> Agreement:
    """A copied number may have lost its prefix, as "ne63002441" its "ne"."""
    if a & b:
        return AGREE
    return UNKNOWN if any(x[-8:] == y or y[-8:] == x for x in a for y in b) else CONFLICT


def bar_codes(member: Member) -> frozenset[str]:
    return frozenset(code for code in member.facts.identifiers.get("ean", ()) if not code.startswith(_BOOKLAND))


def _compare_isbns(a: frozenset[str], b: frozenset[str]) -> Agreement:
    """Close: each has one of its own beside those they share, as the volumes of a set do."""
    if a.isdisjoint(b):
        return DIFFER
    return AGREE if a <= b or b <= a else CLOSE


class _Format(Struct, frozen=True, gc=False):
    term: str
    own: str = ""
    """The word that a user's rule gives in place of the model's."""

    def __str__(self) -> str:
        return f"{self.own} ({self.term})" if self.own else self.term


def _format_of(member: Member) -> _Format:
    facts = member.facts
    return _format(facts.format or FORMATS.get(_carrier(member), ""), facts.medium)


@lru_cache(CACHED)
def _format(stated: str, medium: str) -> _Format:
    if stated in _FORMATS or not medium:
        return _Format(stated or _UNSAID)
    return _Format(medium, stated)


def _compare_formats(a: _Format, b: _Format) -> Agreement:
    """A microform is catalogued as the edition that was filmed. A format that is not stated is most likely print."""
    if a.own and b.own and a.own != b.own:
        return CONFLICT
    terms = {a.term, b.term}
    if len(terms) == 1 or terms <= _DIGITAL:
        return AGREE
    if a.own == b.term or b.own == a.term:  # One awaits its backfill, and has the user's word alone.
        return UNKNOWN
    if terms <= {"print", "microform", _UNSAID} or terms == {"video", "projected"}:
        return UNKNOWN
    return DIFFER if _UNSAID in terms else CONFLICT


def _carrier(member: Member) -> str:
    """Open Library often names it only in the extent. A microform's is that of a copy, and not of the edition."""
    facts = member.facts
    carrier = facts.carrier or ("" if facts.format or facts.pages else named_carrier(facts.extent) or "")
    return "" if FORMATS.get(carrier) == "microform" else carrier


def _compare_carriers(a: str, b: str) -> Agreement:
    """An "audio disc" may be a CD. A plain "score" is said of each of its sorts, but not of parts."""
    if a in NARROWER.get(b, ()) or b in NARROWER.get(a, ()):
        return UNKNOWN
    return DIFFER if "score" in (a, b) and a.endswith("score") and b.endswith("score") else CONFLICT


def kind_of(member: Member) -> str:
    """Open Library calls everything a book, which therefore says nothing."""
    kind = current_kind(member.facts.kind)
    return "" if kind == "book" and source_of(member.key) == "openlibrary" else kind


def _compare_kinds(a: str, b: str) -> Agreement:
    """Cataloguers disagree on whether a thesis is a manuscript or an atlas a map, but a serial is no book."""
    if {a, b} <= {"book", "manuscript", "collection", "article", "issue"}:
        return CLOSE
    if a in CONTINUING and b in CONTINUING:
        return CLOSE
    return CONFLICT if a in CONTINUING or b in CONTINUING else DIFFER


def _languages(member: Member) -> frozenset[str]:
    """Music without words is coded as such, or by the language of its title page."""
    return frozenset(member.facts.languages) - {"und", "mul", "zxx"}


class _Statement(Struct, frozen=True, gc=False):
    number: str
    words: frozenset[str]

    def __str__(self) -> str:
        return " ".join((self.number, *sorted(self.words))).strip()


@lru_cache(CACHED)
def _statement(text: str) -> _Statement | None:
    words = in_figures(significant(_PERSIAN_LINK.sub("", text)))
    if len(words) > 1 and words[0] in _TENS and words[1] in _UNITS:  # "Twenty-first"
        words = (words[0][0] + words[1], *words[2:])
    number = next((number for number in numbers(words) if len(number) < 4), "")
    rest = frozenset("revised" if word in _REVISED else word for word in words if word not in _EDITION_WORDS) - {number}
    return _Statement(number, rest) if number or rest else None


def is_later_edition(member: Member) -> bool:
    """Whether its statement says more than that it is the first."""
    statement = _statement(member.facts.edition_statement)
    return bool(statement and (statement.words or statement.number != "1"))


def _compare_statements(a: _Statement, b: _Statement) -> Agreement:
    if a.number and b.number and a.number != b.number:
        return CONFLICT
    if any(one.number == "1" and not one.words and other.words == {"revised"} for one, other in ((a, b), (b, a))):
        return DIFFER if a.number == b.number else CONFLICT
    if not (a.words and b.words):
        return AGREE if a.number == b.number else UNKNOWN
    short, long = sorted((a.words, b.words), key=lambda words: (len(words), sorted(words)))
    return CLOSE if all(any(abbreviates(word, other) for other in long) for word in short) else DIFFER


DNB = Field("DNB", partial(_national_numbers, "dnb", "dnb"), must_overlap)
LCCN = Field("LCCN", partial(_national_numbers, "loc", "lccn"), _compare_lccns)
FORMAT = Field("format", _format_of, _compare_formats)
CARRIER = Field("carrier", _carrier, _compare_carriers)
KIND = Field("kind", kind_of, _compare_kinds)
LANGUAGE = Field("language", _languages, must_overlap)
LANGUAGE_OF_DISC = Field("language", _languages, should_overlap)
LEVEL = Field("level", lambda member: member.facts.level, must_be_equal)
EDITION = Field("edition", lambda member: _statement(member.facts.edition_statement), _compare_statements)
ISBN = identifier_field("isbn", _compare_isbns)
ISMN = identifier_field("ismn", _compare_isbns)
EAN = Field("EAN", bar_codes, _compare_isbns)
ISSN = identifier_field("issn", should_overlap)
DOI = identifier_field("doi", should_overlap)
