"""How often a query as people type it has the right work in its first three rows, and how many rows repeat."""

import random
import re
import tomllib
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from string import ascii_lowercase

import click

from mappings.model import CREATOR_ROLES
from mappings.text import fold
from pipeline import api
from pipeline.cli.options import SOLR, WORKSPACE, with_settings
from pipeline.entity import Entity, Relationship
from pipeline.search import Hit, SearchResult, WorkHit, search
from pipeline.search.documents.links import work_group
from pipeline.search.numerals import other_numeral
from pipeline.settings import Settings

_FIRST_ROWS = 3
_LISTS = tomllib.loads(Path(__file__).with_name("wordings.toml").read_text(encoding="utf-8"))
_MISTYPED = re.compile(r"(?<!\S)[a-z]{5,}(?!\S)")
_NUMBER = re.compile(r"(?<!\S)(?:[1-9]\d?|[IVX]{2,}|(?<=\s)[IVX]$)(?![^\s.,:])")
_ASKED_FOR_IN_VAIN = ("{title}", "{title} {author}", "{title} audiobook", "do you have {title} by {author}")
_ASKED_WITH = ("book", "summary", "review", "online", "free", "original", "classic", "english", "kaufen", "neu", "used")
_CITATIONS = (
    "{surname}, {initial}. ({year}). {name}. {place}: {publisher}.",
    "{surname}, {forenames}. {name}. {publisher}, {year}, pp. {page}-{later}.",
    "{forenames} {surname}, {title} ({place}: {publisher}, {year}), {page}.",
)


@dataclass(frozen=True)
class Catalogue:
    books: list[Entity]
    """The editions, and the works that are records of their own."""
    authors: dict[str, Entity]
    words: frozenset[str]
    """Those of all names and titles."""
    namesakes: Counter[tuple[str, str]]
    """How many works have an edition of a title and kind."""

    @classmethod
    def of(cls, entities: Sequence[Entity]) -> "Catalogue":
        books = [one for one in entities if one.facts.type in ("Work", "Edition") and one.sources and one.facts.name]
        words = frozenset(word for one in entities for word in fold(one.name).split())
        works = {(fold(_title(book)), book.facts.kind, work_group(book)) for book in books}
        authors = {one.bbid: one for one in entities if one.facts.type == "Author"}
        return cls(books, authors, words, Counter((title, kind) for title, kind, _ in works))


def title_by_author(book: Entity, _: Catalogue, __: random.Random) -> str:
    creator = _creator(book)
    return f"{_title(book)} by {creator.name}".lower() if creator else ""


def citation(book: Entity, _: Catalogue, chance: random.Random) -> str:
    creator = _creator(book)
    publisher = next((link.name for link in book.relationships if link.type == "publisher"), "")
    if not (creator and ", " in creator.heading and publisher and book.year):
        return ""
    surname, forenames, *_dates = creator.heading.split(", ")
    page = chance.randint(5, 200)
    parts = {"surname": surname, "forenames": forenames, "initial": forenames[:1], "page": page, "later": page + 9}
    parts |= {"name": book.name, "title": _title(book), "year": book.year, "publisher": publisher}
    return chance.choice(_CITATIONS).format(**parts, place=next(iter(book.facts.places), "n.p."))


def extra_word(book: Entity, catalogue: Catalogue, chance: random.Random) -> str:
    """Title and surname, with a word that people add to a query or one from another book's title."""
    if not (creator := _creator(book)):
        return ""
    extra = chance.choice(chance.choice((_ASKED_WITH, chance.choice(catalogue.books).name.split())))
    parts = [_title(book), creator.heading.partition(",")[0]]
    parts.insert(chance.randrange(3), extra)
    return " ".join(parts).lower()


def cut_off_last_word(book: Entity, _: Catalogue, chance: random.Random) -> str:
    """A title of three words or more, of whose last at least two letters are typed and at least one is not."""
    *others, last = _title(book).lower().split() or [""]
    if len(others) < 2 or len(last) < 4 or not last.isalpha():
        return ""
    return " ".join([*others, last[: chance.randrange(2, len(last))]])


def variant_name(book: Entity, catalogue: Catalogue, chance: random.Random) -> str:
    creator = _creator(book)
    author = catalogue.authors.get(creator.target) if creator else None
    others = [alias for alias in author.facts.aliases if fold(alias) != fold(author.name)] if author else []
    return f"{chance.choice(others)} {_title(book)}".lower() if others else ""


def request(book: Entity, _: Catalogue, chance: random.Random) -> str:
    return _worded(book, chance.choice(_LISTS["wordings"]["usual"]))


def request_held_back(book: Entity, _: Catalogue, chance: random.Random) -> str:
    return _worded(book, chance.choice(_LISTS["wordings"]["held_back"]))


def slip_that_is_a_word(book: Entity, catalogue: Catalogue, chance: random.Random) -> str:
    """Title and surname, in which one word has become another word of the catalogue."""
    return _mistyped(_title_and_surname(book), catalogue.words.__contains__, chance)


def two_slips(book: Entity, catalogue: Catalogue, chance: random.Random) -> str:
    """One makes a word of the catalogue, and the other is any slip in another word."""
    meant = _title_and_surname(book).split()
    return _mistyped(slip_that_is_a_word(book, catalogue, chance), bool, chance, among=meant)


def material(book: Entity, catalogue: Catalogue, chance: random.Random) -> str:
    """The title, half of the time with the surname, and before or after them what kind of thing it is.

    A title that over three works of that kind share cannot put each in the first three rows, and is left out.
    """
    words = [word for key in (book.facts.kind, book.facts.carrier) for word in _LISTS["materials"].get(key, ())]
    if not words or catalogue.namesakes[fold(_title(book)), book.facts.kind] > _FIRST_ROWS:
        return ""
    parts = [chance.choice((_title_and_surname(book), "")) or _title(book).lower()]
    parts.insert(chance.choice((0, 1, 1)), chance.choice(words))
    return " ".join(parts)


def other_numerals(book: Entity, _: Catalogue, __: random.Random) -> str:
    """A title with figures for its Roman numerals, and Roman numerals for its figures up to 99."""
    title, count = _NUMBER.subn(lambda found: other_numeral(found[0].lower()) or found[0], _title(book))
    return title.lower() if count and title != _title(book) else ""


Kind = Callable[[Entity, Catalogue, random.Random], str]
"""Makes a query for the book, or nothing if the book does not lend itself to this kind."""

KINDS: tuple[Kind, ...] = (
    *(title_by_author, citation, extra_word, cut_off_last_word, variant_name),
    *(request, request_held_back, slip_that_is_a_word, two_slips, material, other_numerals),
)


def _creator(book: Entity) -> Relationship | None:
    return next((link for link in book.relationships if link.type in CREATOR_ROLES and link.heading), None)


def _title(book: Entity) -> str:
    return book.facts.title or book.name


def _title_and_surname(book: Entity) -> str:
    creator = _creator(book)
    return f"{_title(book)} {creator.heading.partition(',')[0]}".lower() if creator else ""


def _worded(book: Entity, wording: str) -> str:
    if not (creator := _creator(book)):
        return ""
    return wording.format(title=_title(book), author=creator.name, surname=creator.heading.partition(",")[0])


def _mistyped(text: str, will_do: Callable[[str], bool], chance: random.Random, among: Sequence[str] = ()) -> str:
    """The text with a slip in a word of five letters or more. Nothing, if no slip in the chosen word will do."""
    if not (words := [found for found in _MISTYPED.finditer(text) if not among or found[0] in among]):
        return ""
    found = chance.choice(words)
    slips = [slip for slip in _slips(found[0]) if slip != found[0] and will_do(slip)]
    return text[: found.start()] + chance.choice(slips) + text[found.end() :] if slips else ""


def _slips(word: str) -> Iterator[str]:
    """With a letter left out, swapped with the next, added or replaced."""
    for at in range(len(word)):
        start, own, rest = word[:at], word[at], word[at + 1 :]
        yield from (start + rest, start + rest[:1] + own + rest[1:])
        yield from (start + letter + kept + rest for letter in ascii_lowercase for kept in (own, ""))


def lacking(catalogue: Catalogue) -> list[tuple[str, str]]:
    """Queries for real books whose titles the catalogue lacks, each with the author."""
    titles = "\n".join(fold(book.name) for book in catalogue.books)
    books = {title: author for title, author in _LISTS["books"].items() if fold(title) not in titles}
    return [
        (wording.format(title=title, author=author).lower(), author)
        for title, author in books.items()
        for wording in _ASKED_FOR_IN_VAIN
    ]


def misleads(result: SearchResult, author: str) -> bool:
    """Whether a search for a book that is not there was relaxed to something that is not even its author's."""
    names = [name for row in result.results[:1] for name in (row.name, *row.authors)]
    return bool(result.relaxed) and not any(set(fold(author).split()) <= set(fold(name).split()) for name in names)


def queries(catalogue: Catalogue, kind: Kind, count: int, seed: int) -> list[tuple[str, Entity]]:
    chance = random.Random(f"{seed} {kind.__name__}")
    possible = [(query, book) for book in catalogue.books if (query := kind(book, catalogue, chance))]
    return chance.sample(possible, min(count, len(possible)))


def repeats(rows: Sequence[Hit]) -> int:
    """The books that have the work of a row above, or its title and authors. The latter the matcher left apart."""
    seen: set[object] = set()
    count = 0
    for row in rows:
        if row.type in ("Work", "Edition", "EditionGroup"):
            keys = {_work(row), (fold(row.name), row.authors)}
            count += not seen.isdisjoint(keys)
            seen |= keys
    return count


def _work(row: Hit) -> str:
    return (isinstance(row, WorkHit) and row.work) or row.bbid


@click.command()
@click.option("--queries", "count", default=500, show_default=True, help="Queries of each kind.")
@click.option("--seed", default=1, show_default=True)
@click.option("--misses", is_flag=True, help="Also print each query whose work was not in the first three rows.")
@with_settings(*WORKSPACE, *SOLR)
def main(settings: Settings, count: int, seed: int, misses: bool) -> None:
    """Search a loaded collection, by work, with queries made from a random sample of its workspace's books."""
    catalogue = Catalogue.of(list(api.entities(settings)))
    print("| Query | Queries | Relaxed | In the first three | Rows that repeat |\n|---|---:|---:|---:|---:|")
    tallies = []
    for kind in KINDS:
        own = []
        for query, book in queries(catalogue, kind, count, seed):
            result = search(settings, query, by_work=True, facet_limit=0)
            is_found = work_group(book) in map(_work, result.results[:_FIRST_ROWS])
            own.append((result.relaxed is not None, is_found, repeats(result.results), len(result.results)))
            if misses and not is_found:
                first = [f"{row.name} / {', '.join(row.authors)}" for row in result.results[:_FIRST_ROWS]]
                click.echo(f"{query!r} for {book.name!r}: {result.relaxed or ''} {first}", err=True)
        _print_row(kind.__name__.replace("_", " "), own)
        tallies += own
    _print_row("all", tallies)
    _print_lacking(settings, lacking(catalogue), misses)


def _print_lacking(settings: Settings, asked: list[tuple[str, str]], misses: bool) -> None:
    wrong = 0
    for query, author in asked:
        if misleads(result := search(settings, query, by_work=True, facet_limit=0), author):
            wrong += 1
            if misses:
                click.echo(f"{query!r} for nothing: {result.relaxed} {result.results[0].name!r}", err=True)
    print(f"\nOf {len(asked):,} queries for books that the catalogue lacks, {wrong:,} are relaxed to another's book.")


def _print_row(name: str, tallies: list[tuple[bool, bool, int, int]]) -> None:
    if count := len(tallies):
        relaxed, found, repeated, rows = map(sum, zip(*tallies, strict=True))
        shares = f"{relaxed / count:.0%} | {found / count:.1%} | {repeated / max(rows, 1):.1%}"
        print(f"| {name} | {count:,} | {shares} |", flush=True)


if __name__ == "__main__":
    main()
