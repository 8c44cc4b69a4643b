"""The people, bodies, publishers, subjects and series that books share: a few very often, most of them rarely."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from bench.synthetic.chance import Chance
from bench.synthetic.numbers import idn
from bench.synthetic.vocabulary import forenames, surnames, title_words, topic_words


class Heading(NamedTuple):
    name: str
    id: str
    dates: str

    @property
    def spoken(self) -> str:
        return " ".join(reversed(self.name.split(", ")))


def _person(chance: Chance, rank: int) -> str:
    surname, forename = surnames()[chance.rank(500_000, 100)], forenames()[chance.rank(20_000, 20)]
    initial = f" {chr(ord('A') + chance.below(26))}." if chance.share() < 0.3 else ""
    return f"{surname.capitalize()}, {forename.capitalize()}{initial}"


def _body(chance: Chance, rank: int) -> str:
    form = ("{} Society", "University of {}", "Institut {}", "{} Museum")[chance.below(4)]
    return form.format(topic_words()[rank].capitalize())


def _publisher(chance: Chance, rank: int) -> str:
    form = ("{}", "{} Verlag", "{} Press", "{} & Co.", "{} Books")[chance.below(5)]
    return form.format(surnames()[rank].capitalize())


def _subject(chance: Chance, rank: int) -> str:
    qualifier = f" {topic_words()[chance.rank(2000, 10)]}" if chance.share() < 0.5 else ""
    return topic_words()[rank].capitalize() + qualifier


def _series(chance: Chance, rank: int) -> str:
    return f"{topic_words()[rank].capitalize()} {title_words()[chance.rank(5000, 50)]}"


class _Kind(NamedTuple):
    name: Callable[[Chance, int], str]
    growth: float
    """How many headings each further book adds to those that can be drawn."""
    flatness: int
    """The greater, the smaller the share of the commonest."""
    first_number: int
    """A GND id begins with 1 or 3."""


_KINDS = {
    "person": _Kind(_person, 10, 400, 300_000_000),
    "body": _Kind(_body, 0.5, 20, 160_000_000),
    "publisher": _Kind(_publisher, 0.3, 6, 170_000_000),
    "subject": _Kind(_subject, 0.3, 20, 180_000_000),
    "series": _Kind(_series, 0.3, 40, 190_000_000),
}


def draw(kind: str, chance: Chance, book: int) -> Heading:
    _, growth, flatness, _ = _KINDS[kind]
    return heading(kind, chance.rank(int(growth * (book + 2000)), flatness))


@lru_cache(1 << 16)
def heading(kind: str, rank: int) -> Heading:
    chance = Chance(f"name of {kind}", rank)
    born = 1950 - chance.rank(400, 60)
    dates = f"{born}-{born + 40 + chance.below(50) if born < 1935 else ''}"
    return Heading(_KINDS[kind].name(chance, rank), idn(_KINDS[kind].first_number + rank), dates)
