"""Persons and bodies, and what each source knows of them."""

from typing import NamedTuple

from bench.synthetic.chance import Chance
from bench.synthetic.overlap import words

_BODIES = ("{} Society", "{} Institute", "University of {}", "Verein für {}", "{} Museum")


class Agent(NamedTuple):
    number: int
    surname: str
    """Or the whole name of a body."""
    forename: str
    middle_name: str
    born: int
    died: int | None
    lc_dates: str
    """Those in LC's heading, which may be absent or lack a later death."""
    gnd_dates: str

    @property
    def is_body(self) -> bool:
        return not self.forename

    def inverted(self, form: str = "usual") -> str:
        return f"{self.surname}, {self._forenames(form)}" if self.forename else self.surname

    def spoken(self, form: str = "usual") -> str:
        return f"{self._forenames(form)} {self.surname}" if self.forename else self.surname

    def _forenames(self, form: str) -> str:
        middle = f"{self.middle_name[0]}." if self.middle_name else ""
        first, second = {
            "usual": (self.forename, middle),
            "full": (self.forename, self.middle_name),
            "short": (self.forename, ""),
            "initials": (f"{self.forename[0]}.", middle),
        }[form]
        return f"{first} {second}".strip()


class People:
    def __init__(self, seed: int, records: int) -> None:
        self._seed, self._pool = seed, records
        self._agents: dict[int, Agent] = {}
        self._lc_headings: set[tuple[str, int | None]] = set()

    def person(self, chance: Chance) -> Agent:
        """Most have one book, and a few have dozens."""
        return self._agent(2 * chance.rank(self._pool, 150))

    def body(self, chance: Chance) -> Agent:
        return self._agent(2 * chance.rank(self._pool // 30 + 1, 10) + 1)

    def _agent(self, number: int) -> Agent:
        if number not in self._agents:
            chance = Chance(f"agent {self._seed}", number)
            self._agents[number] = _body(number, chance) if number % 2 else self._person(number, chance)
        return self._agents[number]

    def _person(self, number: int, chance: Chance) -> Agent:
        middle_name = words.forename(chance) if chance.share() < 0.3 else ""
        person = Agent(number, words.surname(chance), words.forename(chance), middle_name, 0, None, "", "")
        name, born = person.inverted(), 1985 - chance.rank(200, 60)
        # LC's headings are unique: only the first of some namesakes can do without dates.
        # In the corpus, about half of the names in MARC titles have dates.
        is_dated = chance.share() < 0.5 or (name, None) in self._lc_headings
        while is_dated and (name, born) in self._lc_headings:
            born -= 1
        self._lc_headings.add((name, born if is_dated else None))
        died = death if (death := born + 50 + chance.below(45)) < 2024 else None
        dates = f"{born}-{died or ''}"
        lc_dates = f"{born}-" if born > 1900 and chance.share() < 0.3 else dates
        gnd_dates = dates if chance.share() < 0.65 else ""
        return person._replace(born=born, died=died, lc_dates=lc_dates if is_dated else "", gnd_dates=gnd_dates)


def _body(number: int, chance: Chance) -> Agent:
    return Agent(number, _BODIES[chance.below(len(_BODIES))].format(words.topics()[number]), "", "", 0, None, "", "")
