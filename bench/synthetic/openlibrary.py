"""Lines of an Open Library dump. Of every eight, one is an author, three are works and four are editions."""

import json
from typing import Any

from bench.synthetic import numbers, seeds
from bench.synthetic.books import Book, Work
from bench.synthetic.chance import Chance
from bench.synthetic.headings import heading

Fields = dict[str, Any]

_WORKS, _EDITIONS = 3, 4
# These would tie together all the records that are modelled on one seed.
_LEFT_OUT = ("location", "remote_ids", "links", "wikipedia", "fuller_name", "other_titles", "work_titles", "work_title")


def line(number: int) -> bytes:
    group, place = divmod(number, 1 + _WORKS + _EDITIONS)
    if place == 0:
        record = _author(group)
    elif place <= _WORKS:
        record = _work(group * _WORKS + place - 1)
    else:
        record = _edition(group * _EDITIONS + place - 1 - _WORKS)
    columns = record["type"]["key"], record["key"], record["revision"], record["last_modified"]["value"]
    return "\t".join([*map(str, columns), json.dumps(record) + "\n"]).encode()


def _author(number: int) -> Fields:
    person = heading("person", number)
    born, _, died = person.dates.partition("-")
    optional = {"personal_name": person.name, "alternate_names": [person.name], "birth_date": born, "death_date": died}
    return _modelled("author", number, optional) | {"key": f"/authors/OL{number + 1}A", "name": person.spoken}


def _work(number: int) -> Fields:
    author = {"type": {"key": "/type/author_role"}, "author": _author_of(number)}
    return _modelled("work", number, {}) | _text(number) | {"key": f"/works/OL{number + 1}W", "authors": [author]}


def _edition(number: int) -> Fields:
    book = Book(number)
    work, serial = book.number * _WORKS // _EDITIONS, str(10_000_000 + book.number)
    optional = {
        "isbn_10": [numbers.isbn10(book.number)],
        "isbn_13": [numbers.isbn13(book.number)],
        "lccn": [numbers.lccn(book.number)],
        "oclc_numbers": [serial],
        "ocaid": f"scan{serial}",
        "identifiers": {"goodreads": [serial]},
        "source_records": [f"ia:scan{serial}"],
        "publishers": [book.publisher.name],
        "publish_date": str(book.year),
        "number_of_pages": book.pages,
        "pagination": f"{book.pages} p.",
        "series": [f"{book.series.name} ; {book.volume}"],
        "by_statement": f"{book.work.heading('person').spoken}.",
    }
    links = {"works": [{"key": f"/works/OL{work + 1}W"}], "authors": [_author_of(work)]}
    return _modelled("edition", book.number, optional) | _text(work) | links | {"key": f"/books/OL{number + 1}M"}


def _text(number: int) -> Fields:
    """What a work and its editions have in common."""
    work = Work(number)
    text: Fields = {"title": work.title(2 + work.chance.rank(12, 3))}
    if work.chance.share() < 0.3:
        text["subtitle"] = work.words(2 + work.chance.below(6))
    if subjects := [work.heading("subject").name for _ in range(work.chance.rank(8, 2))]:
        text["subjects"] = subjects
    return text


def _author_of(work: int) -> Fields:
    """The newest author, or as likely any earlier one."""
    chance, newest = Chance("author", work), work // _WORKS
    number = newest if chance.share() < 0.5 else chance.rank(newest, 200)
    return {"key": f"/authors/OL{number + 1}A"}


def _modelled(kind: str, number: int, optional: Fields) -> Fields:
    """A seed, with those of the optional fields replaced that it has."""
    models = seeds.open_library(kind)
    model = models[Chance(kind, number).below(len(models))]
    unwanted = (*_LEFT_OUT, "subtitle", "subjects")
    return {name: optional.get(name, value) for name, value in model.items() if name not in unwanted}
