"""Turns a real record into a format string: whatever tells it from others becomes a slot, and the rest stays."""

import re
from functools import cache
from typing import NamedTuple

import pymarc

from bench.synthetic import seeds
from mappings.marc_record import SUBFIELD

FIELD_END = "\x1e"

_Slots = dict[str, str | None]
"""For each subfield code, what takes the value's place; None leaves the subfield out.

Single braces are filled from the real field, once. Double ones are filled for each made-up record.
"""

_TITLE, _WORDS = "{{title_{words}_{place}}}", "{{words_{words}_{place}}}"
_SERIES: _Slots = {"a": "{{book.series.name}}", "v": "{{book.volume}}", "w": "(DE-101){{book.series.id}}"}


def _named(kind: str) -> _Slots:
    slot = "{{heading_" + kind + "_{place}"
    link = {"a": slot + ".name}}", "0": "{link}" + slot + ".id}}", "t": _WORDS}
    return link | {"d": slot + ".dates}}" if kind == "person" else None, "b": None, "c": None, "q": None}


_SLOTS_OF_TAGS: dict[str, _Slots] = {
    "010": {"a": "  {{lccn}}", "z": None},
    "020": {"a": "{{isbn{isbn_length}}}", "9": "{{isbn{isbn_length}}}", "z": None},
    "050": {"b": ".{{book.cutter}} {{book.year}}"},
    "100 600 700": _named("person"),
    "110 111 610 611 710 711": _named("body"),
    "630 650 651 653 689": _named("subject"),
    "130 240 246 247 730 740": {"a": _TITLE, "0": None},
    "245": {"a": _TITLE, "b": _WORDS, "p": _WORDS, "c": "{{heading_person_100.spoken}}"},
    "260 264": {"b": "{{book.publisher.name}}", "c": "{{book.year}}"},
    "440 490 830": _SERIES | {"x": None, "0": None},
    "773 800 810 811": _SERIES | {"t": "{{book.series.name}}", "a": None, "d": None, "x": None, "0": None},
    "770 772 775 776 780 785 787": {"t": _TITLE, "w": "(DE-101){{absent}}", "a": None, "x": None, "z": None},
}
_SLOTS = {tag: slots for tags, slots in _SLOTS_OF_TAGS.items() for tag in tags.split()}
_RENUMBERED = {"015", "016", "024", "028", "035", "856"}
_LEFT_OUT = {"001", "003", "005", "022", "880", "889"}
_NONFILING_INDICATOR = {"130": 0, "630": 0, "730": 0, "740": 0, "240": 1, "245": 1, "440": 1, "830": 1}


class Template(NamedTuple):
    leader: str
    catalogue: str
    tags: list[str]
    text: str
    """The fields' contents, joined by FIELD_END."""


@cache
def templates() -> list[Template]:
    return [_template(record) for record in seeds.marc_books()]


def _template(record: pymarc.Record) -> Template:
    fields = [field for field in record.fields if field.tag not in _LEFT_OUT]
    tags = [field.tag for field in fields]
    places = [f"{tag}{tags[:index].count(tag) or ''}" for index, tag in enumerate(tags)]
    text = FIELD_END.join(map(_content, fields, places))
    return Template(str(record.leader), str(record["003"].data) if "003" in record else "DLC", tags, text)


def _content(field: pymarc.Field, place: str) -> str:
    if field.data is not None:
        return field.data[:7] + "{book.year}" + field.data[11:] if field.tag == "008" else field.data
    indicators = [field.indicator1, field.indicator2]
    if field.tag in _NONFILING_INDICATOR:
        indicators[_NONFILING_INDICATOR[field.tag]] = "0"
    values = ((code, _value(field, place, code, value)) for code, value in field.subfields)
    return "".join(indicators) + "".join(SUBFIELD + code + value for code, value in values if value is not None)


def _value(field: pymarc.Field, place: str, code: str, value: str) -> str | None:
    literal, slots = value.replace("{", "{{").replace("}", "}}"), _SLOTS.get(field.tag, {})
    if field.tag in _RENUMBERED:
        return _renumbered(field, code, literal)
    if field.tag == "300" and code == "a":
        return re.sub(r"\d+", "{book.pages}", literal, count=1)
    # A keyword in brackets is one of the book trade's few codes.
    if code not in slots or (field.tag == "653" and value.startswith("(")):
        return literal
    if (slot := slots[code]) is None:
        return None
    link = value[: max(value.rfind(")"), value.rfind("/")) + 1]
    isbn_length = 13 if value.startswith("97") else 10
    filled = slot.format(words=len(value.split()), place=place, link=link, isbn_length=isbn_length)
    return filled + value[len(value.rstrip(" .,:;/=")) :]


def _renumbered(field: pymarc.Field, code: str, value: str) -> str:
    if code not in "auz":
        return value
    if field.tag == "024" and field.indicator1 == "3":
        return "{isbn13}"
    if field.tag == "016" or value.startswith("(DE-599)"):
        return re.sub(r"\d[\dX-]*$", "{idn}", value)
    # A long number or else the last, since a DOI or a URL begins with digits that are the same in all.
    return re.sub(r"\d{6,}|\d+(?=\D*$)", "{serial}", value, count=1)
