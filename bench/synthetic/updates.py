"""What changes between one night and the next."""

from bench.synthetic import marc
from bench.synthetic.chance import Chance
from mappings.marc_record import MarcRecord

ONE_IN = 100
"""So many records of a dump come to one that changes."""

_FIRST_NEW = 40_000_000
"""Beyond the end of any dump, so that an update's new records are as new to a dump ten times the size."""


def is_revised_in_next_dump(number: int) -> bool:
    return number % ONE_IN == 0


def record(index: int) -> MarcRecord:
    """Of an update file, 60% are revised, 35% new and 5% deleted. None is one that the next dump revises."""
    chance = Chance("update", index)
    number, share = index * ONE_IN + 1 + chance.below(ONE_IN - 1), chance.share()
    if share < 0.6:
        return marc.revised(number)
    return marc.record(_FIRST_NEW + index) if share < 0.95 else marc.deleted(number)
