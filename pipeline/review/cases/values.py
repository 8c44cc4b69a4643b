"""The fields that an editor may change, and what each of them takes."""

import re
from collections.abc import Callable
from datetime import date
from difflib import get_close_matches

from mappings.identifiers import SCHEMES
from mappings.model import FIELDS, PUBLISHED, EntityType, WebLink
from mappings.tables import word_lists
from mappings.values.terms import language
from pipeline.errors import UsageError
from pipeline.review.cases.fields import RELATIONSHIPS, TABLES

_HEADED: tuple[EntityType, ...] = ("Subject", "Author", "Work", "Series")
TARGET_TYPES: dict[str, tuple[EntityType, ...]] = {
    **dict.fromkeys((*word_lists("relators", "roles"), "contributor"), ("Author",)),
    "publisher": ("Publisher", "Author"),
    "work": ("Work",),
    "related_work": ("Work",),
    "translation_of": ("Work",),
    "contains": ("Work",),
    **dict.fromkeys(("pseudonym", "real_name"), ("Author",)),
    **dict.fromkeys(("earlier_name", "later_name", "broader", "narrower", "related"), _HEADED),
    "series": ("Series",),
    "part_of": ("Edition",),
    "has_part": ("Edition",),
    "genre": ("Subject",),
    "subject": _HEADED,
}
"""What a relationship of each role may lead to."""

_URL = re.compile(r"https?://\S+")
_DATE = re.compile(r"-?(?!0000)\d{4}(?:-(\d\d)(?:-(\d\d))?)?", re.A)
_NAME = re.compile(r"[a-z][a-z0-9_]*")
_LEAP_YEAR = 2000


def field_name(type_: EntityType, given: str) -> str:
    """The full name of a field that an entity of this type may have edited.

    >>> field_name("Edition", "isbn"), field_name("Edition", "translator"), field_name("Author", "gender")
    ('identifiers.isbn', 'relationships.translator', 'gender')
    """
    names = [*(name for name in PUBLISHED[type_] if FIELDS[name].is_editable), RELATIONSHIPS]
    if type_ == "EditionGroup":  # Its editions make it what it is.
        names = [name for name in names if name not in ("languages", RELATIONSHIPS)]
    name = (
        f"identifiers.{given}" if given in SCHEMES else f"{RELATIONSHIPS}.{given}" if given in TARGET_TYPES else given
    )
    table, dot, key = name.partition(".")
    if table in names and (_NAME.fullmatch(key) if table in (*TABLES, RELATIONSHIPS) else not dot):
        return name
    offered = [f"{name}.NAME" if name in (*TABLES, RELATIONSHIPS) else name for name in names]
    guess = "".join(f" Did you mean {close}?" for close in get_close_matches(given, offered, 1, 0.75))
    raise UsageError(f"{given!r} is no field to edit in this {type_}.{guess} Its fields are: {', '.join(offered)}.")


def is_list(name: str) -> bool:
    return "." in name or bool(FIELDS[name].container)


def parsed(type_: EntityType, name: str, text: str) -> str | int | WebLink:
    """One value of a field other than a relationship.

    >>> parsed("Edition", "identifiers.isbn", "0-261-10221-4"), parsed("Edition", "languages", "deu")
    ('9780261102217', 'ger')
    """
    read, expected = _reader(type_, name)
    if (value := read(text)) is None:
        raise UsageError(f"{name}={text}: this is not {expected}.")
    return value


def _reader(type_: EntityType, name: str) -> tuple[Callable[[str], str | int | WebLink | None], str]:
    scheme = name.removeprefix("identifiers.")
    if scheme in SCHEMES:
        return SCHEMES[scheme], f"a valid {scheme}. A wrong number that a book bears goes in invalid_{name}"
    field = FIELDS[name.partition(".")[0]]
    if terms := field.terms_in(type_):
        return lambda text: text if text in terms else None, f"one of {', '.join(terms)}"
    if isinstance(span := field.values, range):
        return lambda text: _whole_number(text, span), f"a whole number from {span[0]} to {span[-1]}, other than 0"
    if field.item is int:
        return lambda text: _whole_number(text, range(-(10**9), 10**9)), "a whole number other than 0"
    if field.values == "date":
        return _date, "a date as YYYY, YYYY-MM or YYYY-MM-DD"
    if field.values == "url":
        return lambda text: field.item(text) if _URL.fullmatch(text) else None, "an http or https address"
    if field.values == "language":
        return lambda text: next(iter(language(text)), None) if len(text) == 3 else None, "a MARC language code"
    return str, "text"


def _whole_number(text: str, span: range) -> int | None:
    number = int(text) if re.fullmatch(r"-?[0-9]{1,9}", text) else 0
    return number if number and number in span else None


def _date(text: str) -> str | None:
    if not (found := _DATE.fullmatch(text)):
        return None
    try:
        date(_LEAP_YEAR if text[0] == "-" else int(text[:4]), int(found[1] or 1), int(found[2] or 1))
    except ValueError:
        return None
    return text
