"""Random numbers that depend only on a name and a number."""

from xxhash import xxh3_64_intdigest


class Chance:
    """Much cheaper to seed than `random.Random`, and there are several for each record."""

    def __init__(self, purpose: str, number: int) -> None:
        self._purpose, self._state = purpose.encode(), number

    def share(self) -> float:
        self._state = xxh3_64_intdigest(self._purpose, self._state)
        return (self._state >> 11) / 2**53

    def below(self, limit: int) -> int:
        return int(self.share() * limit)

    def rank(self, pool: int, flatness: int) -> int:
        """One of `pool` ranks by Zipf's law: its weight is 1 / (rank + flatness)."""
        return int(flatness * ((pool / flatness + 1) ** self.share() - 1))


def original(purpose: str, number: int, share: float) -> int:
    """The number itself, or, for that share of all numbers, an earlier original that it repeats."""
    while number and (chance := Chance(purpose, number)).share() < share:
        number = chance.below(number)
    return number
