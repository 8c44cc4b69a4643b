"""The headings of other vocabularies that an authority record gives as its equals (7XX)."""

import re
from collections import defaultdict

from mappings.marc.fields import clean_field, values_of
from mappings.marc.headings import describe
from mappings.marc.vocabularies import GND, LC, stated_vocabulary
from mappings.marc_record import SUBFIELD, MarcRecord
from mappings.values.numbers import Number, recognized

TAGS = frozenset({"700", "710", "711", "730", "747", "748", "750", "751", "755"})

_SCHEMES = {LC: "lccn", GND: "gnd"}
_COMBINED = "EQ+"
# "EQ" and "=EQ" are ISO 25964's. Its "~EQ" is inexact, "EQ+" and "EQ|" are compound, and "BM" is broader.
_EQUAL = re.compile(r"=?EQ|.*[#/](?:(?:exact)?equivalence|exactMatch|sameAs|hasExactExternalAuthority)", re.I)
_EQUAL_IN_WORDS = re.compile(r"(?:exact |exakte )?(?:equivalen\w+|(?:ae|ä)quivalenz)\W*|exact ?match\W*", re.I)
# Older records have no code. They join the terms with a word, or the fields with a link in $8.
_COMPOUND = re.compile(r"\x1f[ax][^\x1f]* (?:AND|OR|UND|ODER|\+) |\x1f8[^\x1f]*\\[ux]|\x1f9[^\x1f]*\b(?:UND|ODER)\b")
_RELATION = re.compile("\x1f(?:4|94:) *([^\x1f]*[^\x1f ])")

_phrases, _numbers = values_of("i"), values_of("01")


def equivalent(tag: str, content: str) -> str:
    """The heading after its vocabulary, if it is an exact equivalent.

    >>> equivalent("750", " 0\\x1faPoisons"), equivalent("750", " 2\\x1faPoisoning\\x1f4~EQ")
    ('|Poisons', '')
    """
    vocabulary = _vocabulary_if_exact(content)
    heading = "" if vocabulary is None else describe(f"4{tag[1:]}", content, expression=True).heading
    return heading and f"{vocabulary}|{heading}"


def equivalent_numbers(tag: str, content: str, home: str = LC) -> list[Number]:
    """The number of an exact equivalent. One of the record's own vocabulary would belong to another record."""
    vocabulary = _vocabulary_if_exact(content)
    return [] if vocabulary is None or vocabulary == home else _own_numbers(content, vocabulary)


def with_compounds_coded(record: MarcRecord) -> MarcRecord:
    """Several equivalents in one vocabulary each cover a part of the heading, unless they are coded as exact."""
    places: dict[str, dict[int, str]] = defaultdict(dict)
    for at, (tag, content) in enumerate(record.fields):
        if tag in TAGS and "=EQ" not in content and (found := equivalent(tag, clean_field(content))):
            places[found.partition("|")[0]][at] = found
    compounds = {at for own in places.values() if len(set(own.values())) > 1 for at in own}
    if not compounds:
        return record
    code = f"{SUBFIELD}4{_COMBINED}"
    fields = [(tag, content + code if at in compounds else content) for at, (tag, content) in enumerate(record.fields)]
    return MarcRecord(record.leader, fields)


def _vocabulary_if_exact(content: str) -> str | None:
    """A 7XX that names no vocabulary is the heading in another script."""
    vocabulary = stated_vocabulary(content, by_indicator=True)
    if vocabulary is None or _COMPOUND.search(content) or len(_own_numbers(content, vocabulary)) > 1:
        return None
    codes = _RELATION.findall(content)
    is_exact = all(map(_EQUAL.fullmatch, codes) if codes else map(_EQUAL_IN_WORDS.fullmatch, _phrases(content)))
    return vocabulary if is_exact else None


def _own_numbers(content: str, vocabulary: str) -> list[Number]:
    numbers = recognized(SUBFIELD.join(_numbers(content)))
    return sorted({number for number in numbers if number[:2] == (False, _SCHEMES.get(vocabulary))})
