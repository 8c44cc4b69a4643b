"""Readers of fields that hold numbers. Each takes the tag and the field's text."""

from mappings.marc.fields import values_of
from mappings.marc_record import SUBFIELD
from mappings.text import without_marks
from mappings.values.numbers import Number, checked, recognized

_a, _b, _schemes, _addresses = values_of("a"), values_of("b"), values_of("2"), values_of("a01")
_KEPT_SCHEMES = ("doi", "gnd", "isni", "lccn", "orcid", "urn", "viaf", "wikidata")
_SCHEME_NAMES = {name: name for name in _KEPT_SCHEMES} | {"musicb": "musicbrainz"}


def standard_numbers(tag: str, content: str) -> list[Number]:
    """The numbers in a 024, by the scheme in $2 or by their address."""
    scheme = _SCHEME_NAMES.get("".join(_schemes(content)).lower())
    if scheme and (numbers := _a(content)):
        return checked(scheme, without_marks(numbers[0]))
    return recognized(SUBFIELD.join(_addresses(content)))


def call_number(tag: str, content: str) -> str:
    """The class and the item part. A further $a is another class, under which the book does not stand."""
    return without_marks(" ".join(_a(content)[:1] + _b(content)[:1]))
