"""Reads a list from CSV, TSV or a workbook, as people save it."""

import csv
import re
import sys
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from io import BytesIO, StringIO
from itertools import islice
from zipfile import ZipFile

import ftfy

from pipeline.errors import BibmillError, UsageError
from pipeline.lists.cells import text_of
from pipeline.lists.columns import Columns, header_of

Row = list[object]

MOST_BYTES = 256 << 20
"""Also of a workbook once it is unpacked."""
_TOP = 50
"""The header is among so many rows."""
_SEPARATORS = ",\t;|"
_EXCELS_HINT = re.compile(r'\A\ufeff?(?:"?sep=."?\r?\n)?')
_WORKBOOK, _OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class Sheet:
    header: list[str]
    columns: Columns
    rows: list[Row]
    """Up to the last that is not empty. Each is as long as the header."""
    separator: str = ","
    is_plain_utf_8: bool = False
    """Excel reads any other list back only with a byte-order mark."""


def read_sheet(name: str, named: Mapping[str, str], sheet: str = "", encoding: str = "") -> Sheet:
    with open(sys.stdin.fileno() if name == "-" else name, "rb", closefd=name != "-") as file:
        data = file.read(MOST_BYTES + 1)
    _check_size(name, len(data))
    if data.startswith(_OLD_WORKBOOK):
        raise BibmillError(f"{name} is a workbook of the old kind, or has a password. Save it as .xlsx or CSV.")
    found = (
        _of_workbook(name, data, named, sheet) if data.startswith(_WORKBOOK) else _of_text(name, data, named, encoding)
    )
    if not found:
        wanted = f"the columns {', '.join(named.values())}" if named else "a column such as title, author or ISBN"
        raise UsageError(f"{name}: none of its first {_TOP} rows names {wanted}. Say which is which with --column.")
    return found


def _of_text(name: str, data: bytes, named: Mapping[str, str], encoding: str) -> Sheet | None:
    """The separator is the one that gives a header with the most known columns."""
    try:
        text, encoding = (data.decode(encoding), encoding) if encoding else ftfy.guess_bytes(data)
    except (LookupError, UnicodeError) as error:
        raise UsageError(f"{name} cannot be read as text: {error}. Name its encoding with --encoding.") from None
    is_plain = encoding.startswith("utf-8") and not text.startswith("\ufeff")
    lines = StringIO(_EXCELS_HINT.sub("", text), newline="").readlines()

    def merit(separator: str) -> tuple[int, int]:
        top = [list(map(text_of, row)) for row in islice(filter(_is_filled, _rows(lines, separator)), _TOP)]
        place, columns = header_of(top, named) or (0, {})
        return len(columns), min(map(len, top[max(place, 0) :]), default=0)

    separator = max(_SEPARATORS, key=merit)
    rows = (row for row in _rows(lines, separator) if len(row) > 1 or _is_filled(row))  # A blank line is no row.
    return _sheet(rows, named, separator, is_plain)


def _rows(lines: list[str], separator: str) -> Iterator[Row]:
    """A line with a stray quotation mark is taken as it stands, so that it does not swallow the rows after it."""
    csv.field_size_limit(MOST_BYTES)
    start = 0
    while start < len(lines):
        reader = csv.reader((lines[at] for at in range(start, len(lines))), delimiter=separator, strict=True)
        try:
            yield list(next(reader))
            start += reader.line_num
        except csv.Error:
            yield list(lines[start].rstrip("\r\n").split(separator))
            start += 1


def _of_workbook(name: str, data: bytes, named: Mapping[str, str], title: str) -> Sheet | None:
    """The sheet of that title, or else the first that is a list. A formula gives the value that was saved with it."""
    from openpyxl import load_workbook

    try:
        _check_size(name, sum(part.file_size for part in ZipFile(BytesIO(data)).infolist()))
        with warnings.catch_warnings(action="ignore"):  # They are about styles.
            sheets = {
                each.title: each for each in load_workbook(BytesIO(data), read_only=True, data_only=True).worksheets
            }
            for each in (each for own, each in sheets.items() if title in ("", own)):
                each.reset_dimensions()  # Some programs state a wrong size.
                if found := _sheet((list(row) for row in each.iter_rows(values_only=True)), named):
                    return found
    except BibmillError:
        raise
    except Exception as error:
        raise BibmillError(
            f"{name} is no .xlsx workbook, or a damaged one: {error}. Save it as .xlsx or CSV."
        ) from None
    if title not in ("", *sheets):
        raise UsageError(f"{name} has no sheet {title!r}. It has: {', '.join(sheets)}.")
    return None


def _is_filled(row: Row) -> bool:
    return any(text_of(cell).strip() for cell in row)


def _sheet(
    given: Iterator[Row], named: Mapping[str, str], separator: str = ",", is_plain: bool = False
) -> Sheet | None:
    """An empty row among the others stays, so that the answer lines up with the list."""
    filled = {number: row for number, row in enumerate(given) if _is_filled(row)}
    numbers = list(islice(filled, _TOP))
    top = [list(map(text_of, filled[number])) for number in numbers]
    if not (found := header_of(top, named)):
        return None
    place, columns = found
    first, stated = (numbers[place] + 1, top[place]) if place >= 0 else (numbers[0], [])
    rows = [filled.get(number, []) for number in range(first, max(filled) + 1)]
    width = max([len(stated), *map(len, rows)])
    fields = {} if stated else {at: field for field, places in columns.items() for at in places}
    header = [*stated, *(fields.get(at, "") for at in range(len(stated), width))]
    return Sheet(header, columns, [row + [None] * (width - len(row)) for row in rows], separator, is_plain)


def _check_size(name: str, size: int) -> None:
    if size > MOST_BYTES:
        raise BibmillError(f"{name} has more than {MOST_BYTES >> 20} MiB. Split the list.")
