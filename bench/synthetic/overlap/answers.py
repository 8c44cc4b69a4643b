"""A generated record, and what each thing in it truly is."""

from collections.abc import Iterable
from typing import NamedTuple

from bench.synthetic import numbers
from bench.synthetic.marc_formats import iso2709
from bench.synthetic.overlap.people import Agent
from bench.synthetic.overlap.works import Edition, Work
from mappings.marc_record import SUBFIELD, MarcRecord
from mappings.model import EntityType


class Answer(NamedTuple):
    type: EntityType
    label: str
    name: str = ""
    """As the record gives it, if it mentions the thing by name."""


class Described(NamedTuple):
    file: str
    key: str
    content: bytes
    answers: list[Answer]


def author(agent: Agent, name: str = "") -> Answer:
    return Answer("Author", f"agent {agent.number}", name)


def work(work: Work) -> Answer:
    return Answer("Work", f"work {work.number}")


def of_edition(edition: Edition, publisher: str, series: str) -> list[Answer]:
    """All but its names and subjects."""
    answers = [
        Answer("Edition", f"edition {edition.number}"),
        Answer("EditionGroup", f"work {edition.work.number} in {edition.language}"),
        Answer("Publisher", f"publisher {edition.publisher.number}", publisher),
        work(edition.work),
    ]
    return answers + (
        [Answer("Series", f"series {edition.series.number}", series)] if edition.series and series else []
    )


def isbn(edition: Edition) -> str:
    return numbers.isbn13(edition.number) if edition.year >= 2007 else numbers.isbn10(edition.number)


def marc(kind: str, fields: Iterable[str]) -> bytes:
    """A record of a type and level such as "am", from fields such as "24510$aDune". Empty ones are left out."""
    ordered = sorted(filter(None, fields), key=lambda field: field[:3])
    leader = f"00000n{kind} a2200000n  4500"
    return iso2709(MarcRecord(leader, [(field[:3], field[3:].replace("$", SUBFIELD)) for field in ordered]))


def subfield(code: str, value: object) -> str:
    return f"${code}{value}" if value else ""


def title_field(edition: Edition, rest: str) -> str:
    article = next((len(each) for each in ("The ", "A ", "Die ", "Das ") if edition.title.startswith(each)), 0)
    return f"245{int(bool(edition.work.creators))}{article}$a{edition.title}{rest}"


def fixed_field(edition: Edition) -> str:
    country = "gw " if edition.language == "ger" else "xxu"
    return f"008240101s{edition.year}    {country}           000 0 {edition.language}  "
