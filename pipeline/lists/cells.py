"""Makes a citation of a row. A cell that cannot be read is left out, and named."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from mappings.identifiers import SCHEMES, isbns, issn
from mappings.lengths import LONGEST_NAME
from mappings.model import EntityType
from mappings.text import clean
from mappings.values import dates
from mappings.values.extent import page_count
from mappings.values.punctuation import trim_punctuation
from pipeline.lookup.citations import Citation

T = TypeVar("T")

_AS_TEXT = re.compile(r'^="(.*)"$|^\'(?=\d)')
"""How shops and Excel keep a number from being one."""
_ROUNDED = re.compile(r"\d[.,]\d+E\+?\d+", re.I)
_WHOLE = re.compile(r"(?<=\d)[.,]0+$")
_THOUSANDS = re.compile(r"^(\d)[,.' ](\d{3})$")
_BETWEEN_NUMBERS = re.compile(r"[;|,\n]")
_BETWEEN_NAMES = re.compile(r"[;|/\n]| & | (?:and|und|et) (?!al\b)")
_ET_AL = re.compile(r",? \[?(?:et al|u\. ?a)\b.*| \((?:eds?|hrsg|hg|author|editors?)\.?\)", re.I)
_FULL_NAMES = re.compile(r"[^,]+ [^, .]{2,}(?:, [^,]+ [^, .]{2,})+")
"""As in "Ada Quill, Tom Pask", which is no name in filing order."""
_BLANKS = {"-", "--", "?", "n/a", "na", "none", "null", "nan", "unknown", "#n/a", "n.d.", "s.d.", "o.j."}
_MOST_AUTHORS = 10
_SHOWN = 40


def text_of(cell: object) -> str:
    """A spreadsheet holds a year or an ISBN as a number.

    >>> text_of(9780261102217.0), text_of(None)
    ('9780261102217', '')
    """
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell).removesuffix(" 00:00:00")


def citation_of(cells: Mapping[str, Sequence[str]], type_: EntityType) -> tuple[Citation, list[str]]:
    """`cells` has the texts of each field. The list says what could not be read."""
    row = _Row(cells)
    inverted = ", ".join(filter(None, (row.text("surname"), row.text("forename"))))
    if type_ in ("Edition", "Work"):
        # Beside a column of titles, one of names is about something else, such as who wants the book.
        title = trim_punctuation(row.text("title" if "title" in cells else "name").partition(" / ")[0]).replace(
            " : ", ": "
        )
        name = ": ".join(filter(None, (title, row.text("subtitle"))))
    else:
        name = row.text("name") or row.text(type_.lower()) or row.text("title") or inverted
    citation = Citation(
        name=name,
        identifiers=row.identifiers(),
        authors=tuple(_names(row.text("author")) or filter(None, [inverted])),
        publishers=tuple(filter(None, [row.text("publisher")])),
        year=row.value("year", lambda text: dates.year(_THOUSANDS.sub(r"\1\2", text))),
        pages=row.value("pages", page_count),
        edition=row.text("edition"),
        born=row.value("born", dates.date) or "",
        died=row.value("died", dates.date) or "",
    )
    return citation, row.faults


class _Row:
    def __init__(self, cells: Mapping[str, Sequence[str]]) -> None:
        self.faults = [
            f"the {field} has over {LONGEST_NAME:,} characters"
            for field, texts in cells.items()
            if any(len(text) > LONGEST_NAME for text in texts)
        ]
        tidied = {
            field: [_tidied(text) for text in texts if len(text) <= LONGEST_NAME] for field, texts in cells.items()
        }
        self._texts = {field: [text for text in texts if text] for field, texts in tidied.items()}

    def text(self, field: str) -> str:
        return clean(next(iter(self._texts.get(field, ())), "")).strip()

    def value(self, field: str, read: Callable[[str], T | None]) -> T | None:
        value = read(_WHOLE.sub("", text) if len(text := self.text(field)) > 5 else text)
        if text and not value and text.lower() not in _BLANKS:
            self.faults.append(f'the {field} "{text[:_SHOWN]}" cannot be read')
        return value

    def identifiers(self) -> dict[str, tuple[str, ...]]:
        found: dict[str, list[str]] = {}
        for field in SCHEMES:
            for text in (text for text in self._texts.get(field, ()) if text.lower() not in _BLANKS):
                if not (numbers := _numbers(field, _WHOLE.sub("", text))):
                    cause = "has lost digits in a spreadsheet" if _ROUNDED.fullmatch(text) else "is not valid"
                    self.faults.append(f'the {field.upper()} "{text[:_SHOWN]}" {cause}')
                for scheme, number in numbers:
                    found.setdefault(scheme, []).append(number)
        return {scheme: tuple(dict.fromkeys(numbers)) for scheme, numbers in found.items()}


def _tidied(text: str) -> str:
    return _AS_TEXT.sub(r"\1", text.strip()).replace("\xa0", " ").strip()


def _numbers(scheme: str, text: str) -> list[tuple[str, str]]:
    """Each with its scheme, since one column often has ISBNs beside bar codes or ISSNs."""
    if _ROUNDED.fullmatch(text):
        return []
    if scheme in ("isbn", "ean"):
        # A spreadsheet drops the zeros that an ISBN starts with.
        if books := isbns(text.zfill(10) if text.isdecimal() and len(text) > 6 else text):
            return [("isbn", number) for number in books]
        others = ("ean", SCHEMES["ean"](text)), ("issn", issn(text) if len(text) == 9 and text[4] == "-" else None)
        return [(own, number) for own, number in others if number]
    parts = [text] if scheme == "doi" else _BETWEEN_NUMBERS.split(text)
    return [(scheme, number) for part in parts if (number := SCHEMES[scheme](part.strip()))]


def _names(text: str) -> list[str]:
    """
    >>> _names("Quill, Ada; Tom Pask and Lea Ormond"), _names("Ada Quill, Tom Pask et al.")
    (['Quill, Ada', 'Tom Pask', 'Lea Ormond'], ['Ada Quill', 'Tom Pask'])
    """
    parts = [part.strip() for part in _BETWEEN_NAMES.split(_ET_AL.sub("", text)) if part.strip().lower() not in _BLANKS]
    names = [name for part in parts for name in (part.split(", ") if _FULL_NAMES.fullmatch(part) else [part]) if name]
    return names[:_MOST_AUTHORS]
