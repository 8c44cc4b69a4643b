"""An edition as Open Library has it, after its authors and its work. Any of the three may be there twice."""

import json
from collections.abc import Iterator
from typing import Any

from bench.synthetic import numbers
from bench.synthetic.chance import Chance
from bench.synthetic.overlap import answers, words
from bench.synthetic.overlap.answers import Answer, Described
from bench.synthetic.overlap.people import Agent
from bench.synthetic.overlap.works import Edition

_COPIES = 4
"""How many keys each thing has room for."""
_FOLDERS = {"edition": "books", "work": "works", "author": "authors"}
_LETTERS = {"edition": "M", "work": "W", "author": "A"}
_MODIFIED = "2024-01-01T00:00:00"


def records(edition: Edition, seed: int) -> Iterator[Described]:
    chance = Chance(f"open library {seed}", edition.number)
    for copy in range(2 if chance.share() < 0.08 else 1):
        # Its editors are entered as authors, and its translators are not.
        agents = edition.work.creators or edition.work.editors
        authors = [(agent, 1 + chance.below(2) if chance.share() < 0.15 else 0) for agent in agents]
        yield from (_author(agent, twin, seed) for agent, twin in authors)
        is_translation, is_astray = edition.language != edition.work.language, chance.share()
        twin = (1 if is_astray < 0.7 else 0) if is_translation else (2 if is_astray < 0.15 else 0)
        links: dict[str, Any] = {"authors": [{"key": _key("author", agent.number, twin)} for agent, twin in authors]}
        if chance.share() < 0.95:
            yield _work(edition, twin, links["authors"])
            links["works"] = [{"key": _key("work", edition.work.number, twin)}]
        credits = [answers.author(agent, _name(agent, twin, seed)) for agent, twin in authors]
        yield _edition(edition, copy, links, credits, chance)


def _edition(edition: Edition, copy: int, links: dict[str, Any], credits: list[Answer], chance: Chance) -> Described:
    """It comes from a library's record, or from a bookseller's."""
    publisher, from_library = edition.publisher.name(chance), not edition.has_isbn or chance.share() < 0.6
    series = edition.series.title if edition.series and from_library else ""
    title = words.mistyped(edition.title, chance) if chance.share() < 0.01 else edition.title
    isbn = answers.isbn(edition)
    fields = links | {"publishers": [publisher], f"isbn_{len(isbn)}": edition.has_isbn and [isbn]}
    if from_library:
        fields |= {
            "title": title,
            "subtitle": edition.subtitle,
            "publish_date": str(edition.year),
            "publish_places": [edition.publisher.place],
            "number_of_pages": edition.pages,
            "edition_name": edition.revision > 1 and f"{edition.revision}. ed.",
            "languages": [{"key": f"/languages/{edition.language}"}],
            "series": series and [f"{series} ; {edition.volume}"],
            "lccn": chance.share() < 0.5 and [numbers.lccn(edition.number)],
            "oclc_numbers": chance.share() < 0.4 and [str(edition.number + 1)],
            "work_titles": edition.language != edition.work.language and chance.share() < 0.5 and [edition.work.title],
        }
    else:
        fields |= {
            "title": (f"{title}: {edition.subtitle}" if edition.subtitle and chance.share() < 0.5 else title).title(),
            "publish_date": f"March 1, {edition.year - (chance.share() < 0.1)}",
            "number_of_pages": chance.share() < 0.8 and edition.pages + 4 * chance.below(5),
            "languages": chance.share() < 0.7 and [{"key": f"/languages/{edition.language}"}],
            "physical_format": "Paperback",
        }
    return _line("edition", edition.number, copy, fields, answers.of_edition(edition, publisher, series) + credits)


def _work(edition: Edition, twin: int, authors: list[dict[str, str]]) -> Described:
    """The first twin is a translation that was never put under its original."""
    work = edition.work
    fields = {
        "title": edition.title if twin == 1 else work.title,
        "authors": [{"type": {"key": "/type/author_role"}, "author": author} for author in authors],
        "subjects": [topic.english for topic in work.topics],
    }
    subjects = [Answer("Subject", topic.answer("lcsh"), topic.english) for topic in work.topics]
    return _line("work", work.number, twin, fields, [answers.work(work), *subjects])


def _author(agent: Agent, twin: int, seed: int) -> Described:
    chance = Chance(f"open library author {seed}", agent.number * _COPIES + twin)
    fields: dict[str, Any] = {"name": _name(agent, twin, seed)}
    if agent.born and chance.share() < (0.05 if twin else 0.35):
        fields |= {"birth_date": str(agent.born), "death_date": str(agent.died or "")}
    if not twin and chance.share() < 0.08:
        fields["remote_ids"] = {"viaf": str(10_000_000 + agent.number)}
    return _line("author", agent.number, twin, fields, [answers.author(agent)])


def _name(agent: Agent, twin: int, seed: int) -> str:
    chance = Chance(f"open library name {seed}", agent.number * _COPIES + twin)
    forms = agent.spoken(), agent.inverted(), *map(agent.spoken, ("short", "initials", "full"))
    name = forms[chance.below(len(forms)) if twin else 0]
    return words.unaccented(name) if twin and chance.share() < 0.5 else name


def _key(kind: str, number: int, copy: int) -> str:
    return f"/{_FOLDERS[kind]}/OL{number * _COPIES + copy + 1}{_LETTERS[kind]}"


def _line(kind: str, number: int, copy: int, fields: dict[str, Any], found: list[Answer]) -> Described:
    key = _key(kind, number, copy)
    record = {"key": key, "type": {"key": f"/type/{kind}"}} | {name: value for name, value in fields.items() if value}
    line = f"/type/{kind}\t{key}\t1\t{_MODIFIED}\t{json.dumps(record)}\n"
    return Described(f"ol_dump_{kind}s.txt", f"openlibrary:{key.rpartition('/')[2]}", line.encode(), found)
