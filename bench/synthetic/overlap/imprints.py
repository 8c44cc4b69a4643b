"""Publishers under their several names, and their series."""

from typing import NamedTuple

from bench.synthetic.chance import Chance
from bench.synthetic.overlap import words

_NAMES = {
    "eng": (
        ("{forename} {name}'s Sons", "{name}", "{initial}. {name}'s Sons", "{name}'s"),
        ("{name} & Company", "{name}", "{name} & Co.", "{name} and Company"),
        ("{name} University Press", "{name} Univ. Press", "{name} U.P."),
        ("{name} Books", "{name}", "{name} Books, Inc."),
        ("{name} Publishing Company", "{name} Pub. Co.", "{name}"),
    ),
    "ger": (
        ("{name} Verlag", "{name}", "{name}-Verl.", "{name} Verlag GmbH"),
        ("Verlag {forename} {name}", "{name}", "Verl. {name}", "{initial}. {name}"),
    ),
}
_PLACES = {
    "eng": ("New York", "London", "Boston", "Chicago", "Oxford", "Philadelphia"),
    "ger": ("Berlin", "München", "Stuttgart", "Leipzig", "Hamburg", "Wien"),
}
_SERIES = {
    "eng": ("Studies in {}", "{} library", "{} series"),
    "ger": ("Beiträge zur {}", "Schriftenreihe {}", "Reihe {}"),
}
_GENERIC_SERIES = {"eng": ("Occasional papers", "Research report"), "ger": ("Schriftenreihe", "Arbeitshefte")}


class Publisher(NamedTuple):
    number: int
    names: tuple[str, ...]
    """The full one first."""
    place: str

    def name(self, chance: Chance) -> str:
        return self.names[chance.rank(len(self.names), 1)]


class Series(NamedTuple):
    number: int
    title: str
    qualifier: str
    """What tells a generic title from other publishers' in a heading."""

    @property
    def heading(self) -> str:
        return f"{self.title} ({self.qualifier})" if self.qualifier else self.title


def draw_publisher(seed: int, records: int, language: str, chance: Chance) -> Publisher:
    rank = chance.rank(records // 30 + 1, 6)
    number = 2 * rank + (language == "ger")
    own = Chance(f"publisher {seed}", number)
    # Some German houses have the surname of an English one.
    name = words.family_names()[200 + (2 * rank if own.share() < 0.05 else number)]
    forename, patterns = words.forename(own), _NAMES[language][own.below(len(_NAMES[language]))]
    names = tuple(pattern.format(name=name, forename=forename, initial=forename[0]) for pattern in patterns)
    return Publisher(number, names, _PLACES[language][own.rank(len(_PLACES[language]), 1)])


def draw_series(seed: int, publisher: Publisher, language: str, chance: Chance) -> Series:
    place = chance.rank(3, 1)
    number = 3 * publisher.number + place
    own = Chance(f"series {seed}", number)
    if place == 1 and own.share() < 0.3:
        return Series(number, _GENERIC_SERIES[language][own.below(2)], publisher.names[0])
    return Series(number, _SERIES[language][own.below(3)].format(words.topics()[number]), "")
