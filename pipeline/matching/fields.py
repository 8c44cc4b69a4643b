"""A field is one respect in which two members are compared."""

import sys
from collections.abc import Callable, Container, Hashable, Sequence
from enum import Enum
from typing import Any

from msgspec import Struct

from pipeline.matching.evidence import Member


class Agreement(Enum):
    AGREE = "agree"
    CLOSE = "close"
    UNKNOWN = "unknown"
    DIFFER = "differ"
    """Stops a join by description, but not one by identifier."""
    CONFLICT = "conflict"

    __hash__ = object.__hash__  # Enum's own is written in Python.


AGREE, CLOSE, UNKNOWN, DIFFER, CONFLICT = Agreement

Findings = dict[str, Agreement]


class Field(Struct, frozen=True, eq=False):
    name: str
    read: Callable[[Member], Hashable]
    """Gives something false if the member does not say."""
    compare: Callable[[Any, Any], Agreement]
    """Symmetric, and only asked about two values that are known and not equal."""
    most_values: int = sys.maxsize
    """How many distinct values a group keeps for vetoes. Each new member is compared with all of them."""

    def agreement(self, a: Hashable, b: Hashable) -> Agreement:
        if not (a and b):
            return UNKNOWN
        return AGREE if a == b else self.compare(a, b)


class Profile(dict[Field, Hashable]):
    """A member's value for each field, read when it is first needed. Most comparisons end at an early field."""

    __slots__ = ("member",)

    def __init__(self, member: Member) -> None:
        self.member = member

    def __missing__(self, field: Field) -> Hashable:
        self[field] = value = field.read(self.member)
        return value


def findings(fields: Sequence[Field], a: Profile, b: Profile) -> Findings:
    """The agreement in each field, as far as the first conflict."""
    found = {}
    for field in fields:
        ours = a[field]
        found[field.name] = agreement = field.agreement(ours, b[field]) if ours else UNKNOWN
        if agreement is CONFLICT:
            break
    return found


def all_findings(fields: Sequence[Field], a: Profile, b: Profile) -> Findings:
    """The agreement in each field, also past a conflict."""
    return {field.name: field.agreement(a[field], b[field]) for field in fields}


def must_be_equal(_a: object, _b: object) -> Agreement:
    return CONFLICT


def must_overlap(a: frozenset[str], b: frozenset[str]) -> Agreement:
    return CONFLICT if a.isdisjoint(b) else AGREE


def should_overlap(a: frozenset[str], b: frozenset[str]) -> Agreement:
    return DIFFER if a.isdisjoint(b) else AGREE


def identifier_field(scheme: str, compare: Callable[[Any, Any], Agreement] = must_overlap) -> Field:
    def read(member: Member) -> frozenset[str] | None:
        numbers = member.facts.identifiers.get(scheme)
        return frozenset(numbers) if numbers else None

    return Field(label(scheme), read, compare)


def identifier_keys(member: Member, schemes: Container[str]) -> list[str]:
    found = []
    for scheme, numbers in member.facts.identifiers.items():
        if scheme in schemes:
            for number in numbers:
                found.append(f"{scheme}:{number}")
    return found


def label(scheme: str) -> str:
    return "Wikidata" if scheme == "wikidata" else scheme.upper()


def shown(value: object) -> str:
    """A field's value, for people to read.

    >>> shown(frozenset({"ger", "eng"})), shown(None)
    ('eng, ger', 'not given')
    """
    if isinstance(value, frozenset):
        value = ", ".join(sorted(map(shown, value)))
    elif type(value) is tuple:
        value = " ".join(map(shown, value))
    return str(value or "not given")


def listed(words: Sequence[str]) -> str:
    """Words as a sentence lists them.

    >>> listed(["title", "year", "pages"])
    'title, year and pages'
    """
    return " and ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))
