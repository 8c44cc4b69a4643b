"""Topics, each with a heading in LCSH and one in the GND."""

from typing import NamedTuple

from bench.synthetic.chance import Chance
from bench.synthetic.overlap import words


class Topic(NamedTuple):
    number: int
    english: str
    german: str
    is_linked: bool
    """Whether the GND's record names LCSH's in a 750."""

    def answer(self, vocabulary: str) -> str:
        """Two headings are one subject only where an authority says so."""
        return f"topic {self.number}" if self.is_linked else f"topic {self.number} in {vocabulary}"


def draw_topic(seed: int, records: int, chance: Chance) -> Topic:
    number = chance.rank(records // 15 + 2, 20)
    # Topics come in twos, so that a false friend can take its neighbour's English word and stay unique.
    spelling = Chance(f"spelling {seed}", number // 2).share()
    german = 2 * (number ^ 1) if spelling < 0.04 else 2 * number if spelling < 0.16 else 2 * number + 1
    is_linked = Chance(f"topic {seed}", number).share() < 0.4
    return Topic(number, words.topics()[2 * number], words.topics()[german], is_linked)
