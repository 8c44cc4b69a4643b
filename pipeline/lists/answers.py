"""Writes a list back with its findings. What comes from records stays text in a spreadsheet."""

import csv
import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from io import TextIOWrapper
from pathlib import Path
from typing import IO

from msgspec.structs import astuple

from pipeline.errors import BibmillError, UsageError
from pipeline.lists.cells import text_of
from pipeline.lists.sheets import Sheet, read_sheet
from pipeline.lookup.citations import Finding
from pipeline.settings import Settings
from pipeline.workspace import outputs

ADDED = Finding.__struct_fields__

_NOT_WRITTEN = (".xls", ".ods", ".json")
_FORMULA = re.compile(r"^(?=\s*[-=+@])")
_AFTER_A_SEPARATOR = re.compile(r"(?<=[,;\t|])(?=[-=+@])")
"""A spreadsheet that expects another separator starts a cell there."""


def destination(settings: Settings, name: str) -> AbstractContextManager[IO[bytes]]:
    """Standard output, or a file that replaces only an earlier answer."""
    if name.lower().endswith(_NOT_WRITTEN):
        raise UsageError(f"{name}: the answer can be .csv, .tsv or .xlsx. For JSON, give --json in place of -o.")
    return nullcontext(sys.stdout.buffer) if name == "-" else outputs.output(settings, name, _loss)


def write_answer(stream: IO[bytes], name: str, sheet: Sheet, findings: Iterable[Finding]) -> None:
    """In the form that the file's name asks for, or else in the list's own."""
    suffix = os.path.splitext(name)[1].lower()
    if suffix == ".xlsx":
        rows = ([*row, *astuple(finding)] for row, finding in zip(sheet.rows, findings, strict=True))
        _write_workbook(stream, [[*sheet.header, *ADDED], *rows])
        return
    by_suffix = {".tsv": "\t", ".csv": ";" if sheet.separator == ";" else ","}
    text = TextIOWrapper(stream, "utf-8" if sheet.is_plain_utf_8 or name == "-" else "utf-8-sig", "replace", newline="")
    writer = csv.writer(text, delimiter=by_suffix.get(suffix, sheet.separator))
    writer.writerow([*sheet.header, *ADDED])
    for row, finding in zip(sheet.rows, findings, strict=True):
        writer.writerow([*map(text_of, row), *map(_defused, astuple(finding))])
    text.detach()


def as_objects(sheet: Sheet, findings: Iterable[Finding]) -> Iterator[dict[str, str | None]]:
    """For JSON. A heading that is empty or taken gets its column's number."""
    keys: list[str] = []
    for number, heading in enumerate(sheet.header, 1):
        keys.append(f"{heading}_{number}" if heading in ("", *ADDED, *keys) else heading)
    for row, finding in zip(sheet.rows, findings, strict=True):
        added = {key: value or None for key, value in zip(ADDED, astuple(finding), strict=True)}
        yield dict(zip(keys, map(text_of, row), strict=True)) | added


def _defused(text: str) -> str:
    """
    >>> _defused("=1+1"), _defused("a;@b"), _defused("1-2")
    ("'=1+1", 'a; @b', '1-2')
    """
    return _FORMULA.sub("'", _AFTER_A_SEPARATOR.sub(" ", " ".join(text.split())))


def _write_workbook(stream: IO[bytes], rows: Iterable[Sequence[object]]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell, WriteOnlyCell

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet("Matches")

    def as_text(value: str) -> Cell:
        cell = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub("\ufffd", value))
        cell.data_type = "s"  # Or one that starts with = would be a formula.
        return cell

    for row in rows:
        sheet.append([as_text(value) if isinstance(value, str) else value for value in row])
    workbook.save(stream)


def _loss(path: Path) -> str:
    try:
        is_an_answer = tuple(read_sheet(str(path), {"title": "reason"}).header[-len(ADDED) :]) == ADDED
    except BibmillError:
        is_an_answer = False
    return "" if is_an_answer else "is no earlier answer of `bibmill match`"
