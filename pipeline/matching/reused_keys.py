"""Tells a new version of a record from another book that has come under its key."""

from itertools import product

from rapidfuzz.fuzz import token_set_ratio

from mappings.keys import bbid_in
from mappings.model import Description, Record
from mappings.text import fold
from pipeline.matching.names import is_credit

_NEARLY_EQUAL, _ALIKE = 90, 70
"""Per cent of likeness. A name whose words all stand in the other has 100."""
_MOST_CREDITS = 20


def is_another(old: Record, new: Record) -> bool:
    """Whether two live records under one key are of different things. A moved holding keeps its place or a barcode."""
    if old.description and new.description:
        return not bbid_in(new.key) and _describes_another(old.description, new.description)
    is_moved = old.holdings_of and new.holdings_of and old.holdings_of != new.holdings_of
    return bool(is_moved) and _marks(old).isdisjoint(_marks(new))


def subject_of(record: Record) -> str:
    """What a live record is of, for a message."""
    return record.description.name if record.description else f"holdings of {record.holdings_of}"


def _marks(record: Record) -> set[object]:
    return {mark for each in record.holdings for mark in ((each.location, each.shelf_mark), *each.barcodes)}


def _describes_another(old: Description, new: Description) -> bool:
    """A correction keeps a number, the author or the title.

    >>> def titled(name): return Description(type="Edition", name=name)
    >>> _describes_another(titled("Willow baskets"), titled("Steam pumps"))
    True
    >>> _describes_another(titled("Willow baskets"), titled("Willow baskets: a guide"))
    False
    """
    if any(set(numbers).intersection(new.identifiers.get(scheme, ())) for scheme, numbers in old.identifiers.items()):
        return False
    likeness = max(_likeness([old.name], _names(new)), _likeness(_names(old), [new.name]))
    ours, theirs = _credited(old), _credited(new)
    if not (ours and theirs):
        return likeness < _ALIKE
    if _likeness(ours, theirs) >= _ALIKE:
        return likeness < _ALIKE and "isbn" in old.identifiers and "isbn" in new.identifiers
    return likeness < _NEARLY_EQUAL or (old.year or new.year) != (new.year or old.year)


def _names(facts: Description) -> list[str]:
    return [facts.name, *facts.aliases]


def _credited(facts: Description) -> list[str]:
    return [link.target.name for link in facts.links if is_credit(link) and link.target.name][:_MOST_CREDITS]


def _likeness(ours: list[str], theirs: list[str]) -> float:
    return max(token_set_ratio(a, b) for a, b in product(map(fold, ours), map(fold, theirs)))
