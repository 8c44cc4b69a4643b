"""Finds a list's header, and which of its columns holds what."""

import tomllib
from collections.abc import Mapping, Sequence
from importlib.resources import files

from mappings.identifiers import isbn
from mappings.spelling import did_you_mean
from mappings.text import fold
from pipeline.errors import UsageError

Columns = dict[str, list[int]]
"""The places of each field's columns."""

_USUAL: dict[str, str] = tomllib.loads(files(__package__).joinpath("headings.toml").read_text(encoding="utf-8"))
FIELDS = tuple(_USUAL)
_FIELD_OF = {heading: field for field, headings in _USUAL.items() for heading in headings.split()}
_NOT_ENOUGH = {"subtitle", "year", "publisher", "pages", "edition", "born", "died"}


def check_fields(named: Mapping[str, str]) -> None:
    for field in named:
        if field not in FIELDS:
            raise UsageError(
                f"A list has no field `{field}`.{did_you_mean(field, FIELDS)} There are: {', '.join(FIELDS)}."
            )


def header_of(rows: Sequence[Sequence[str]], named: Mapping[str, str]) -> tuple[int, Columns] | None:
    """The place of the row that names the most columns, with those. It is -1 for a list without a header."""
    headers = [(place, columns) for place, row in enumerate(rows) if (columns := _columns(row, named))]
    if headers:
        return max(headers, key=lambda each: len(each[1]))
    columns = _columns([""] * max(map(len, rows), default=0), named) if named else _of_isbns(rows)
    return (-1, columns) if columns else None


def _columns(row: Sequence[str], named: Mapping[str, str]) -> Columns | None:
    """None unless the row has all the named columns, and one that can identify a thing."""
    headings = list(map(_bare, row))
    given = {field: _place(column, headings) for field, column in named.items()}
    if None in given.values():
        return None
    columns: Columns = {}
    for place, heading in enumerate(headings):
        field = _FIELD_OF.get(heading) or _FIELD_OF.get(_bare(row[place].partition("(")[0]))
        if field and field not in given and place not in given.values():
            columns.setdefault(field, []).append(place)
    is_header = bool(columns) or not any(headings) or any(_bare(column) in headings for column in named.values())
    columns |= {field: [place] for field, place in given.items() if place is not None}
    return columns if is_header and columns.keys() - _NOT_ENOUGH else None


def _place(column: str, headings: Sequence[str]) -> int | None:
    """By its heading, or else by its number."""
    if _bare(column) and _bare(column) in headings:
        return headings.index(_bare(column))
    return int(column) - 1 if column.isdecimal() and 0 < int(column) <= len(headings) else None


def _of_isbns(rows: Sequence[Sequence[str]]) -> Columns:
    """Scanners and shops give bare lists of ISBNs."""
    width = max(map(len, rows), default=0)
    counts = [sum(bool(isbn(row[place])) for row in rows if place < len(row)) for place in range(width)]
    places = [place for place, count in enumerate(counts) if 2 * count > len(rows)]
    return {"isbn": places} if places else {}


def _bare(heading: str) -> str:
    return fold(heading).replace(" ", "")
