"""MARC records of made-up books: as first catalogued, revised, or deleted."""

from typing import Any

from bench.synthetic import numbers
from bench.synthetic.books import Book
from bench.synthetic.chance import Chance
from bench.synthetic.headings import draw
from bench.synthetic.marc_templates import FIELD_END, templates
from mappings.marc_record import SUBFIELD, MarcRecord

_FIRST_VERSION, _SECOND_VERSION = "20250101120000.0", "20250201120000.0"
_FIRST_IDN, _FIRST_ABSENT_IDN = 100_000_000, 150_000_000
_DNB_NUMBERS = ("015", "016")
_IDENTIFIERS = (*_DNB_NUMBERS, "010", "020", "024", "028", "035", "856")


class _Values(dict[str, Any]):
    """The values for a template. The work's are drawn as the template asks for them."""

    def __init__(self, book: Book) -> None:
        number = book.number
        super().__init__(book=book, serial=10_000_000 + number, idn=numbers.idn(_FIRST_IDN + number))

    def __missing__(self, slot: str) -> Any:
        book: Book = self["book"]
        value: object
        match slot.split("_"):
            case ["heading", kind, _]:
                value = book.work.heading(kind)
            case ["title", length, _]:
                value = book.work.title(int(length))
            case ["words", length, _]:
                value = book.work.words(int(length))
            case ["absent"]:
                value = numbers.idn(_FIRST_ABSENT_IDN + book.number)
            case _:
                value = getattr(numbers, slot)(book.number)
        return self.setdefault(slot, value)


def record(number: int) -> MarcRecord:
    book = Book(number)
    template = templates()[book.work.chance.below(len(templates()))]
    fields = list(zip(template.tags, template.text.format_map(_Values(book)).split(FIELD_END), strict=True))
    from_loc = template.catalogue == "DLC"
    if book.number != number:
        from_loc, fields = not from_loc, _as_duplicate(fields, number)
    control, catalogue = (numbers.lccn(number), "DLC") if from_loc else (numbers.idn(_FIRST_IDN + number), "DE-101")
    return MarcRecord(template.leader, [("001", control), ("003", catalogue), ("005", _FIRST_VERSION), *fields])


def key(number: int) -> str:
    (_, control), (_, catalogue), *_ = record(number).fields
    return f"{'loc' if catalogue == 'DLC' else 'dnb'}:{control}"


def revised(number: int) -> MarcRecord:
    """With one more subject, and now and then another title."""
    leader, fields = record(number)
    chance = Chance("revision", number)
    if chance.share() < 0.25:
        fields = [
            (tag, text.replace(f"{SUBFIELD}a", f"{SUBFIELD}aNew ") if tag == "245" else text) for tag, text in fields
        ]
    subject = ("650", f" 0{SUBFIELD}a{draw('subject', chance, number).name}{SUBFIELD}xHistory.")
    return _second_version(leader, "c", sorted([*fields, subject], key=lambda field: field[0]))


def deleted(number: int) -> MarcRecord:
    leader, fields = record(number)
    return _second_version(leader, "d", fields)


def _as_duplicate(fields: list[tuple[str, str]], number: int) -> list[tuple[str, str]]:
    """The other library's record of the book. One in three shares no identifier and must be matched by its text."""
    lacking = _IDENTIFIERS if number % 3 == 0 else _DNB_NUMBERS
    return [(tag, text) for tag, text in fields if tag not in lacking and "(DE-599)" not in text]


def _second_version(leader: str, status: str, fields: list[tuple[str, str]]) -> MarcRecord:
    dated = [(tag, _SECOND_VERSION if tag == "005" else text) for tag, text in fields]
    return MarcRecord(leader[:5] + status + leader[6:], dated)
