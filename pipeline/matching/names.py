"""Comparing the names and dates of people and bodies."""

import re
from functools import lru_cache
from operator import attrgetter

from mappings.keys import is_mention
from mappings.model import CREATOR_ROLES, NO_CREDITS, Description, Link
from mappings.text import fold
from mappings.values.names import GENERATIONS
from pipeline.matching.evidence import Member
from pipeline.matching.words import CACHED, SMALL, Words, alike, vocabulary

QUALIFIER = re.compile(r"\(([^()]+)\)")

_NOT_NAMES = vocabulary("honorifics") | {word for word in SMALL if len(word) > 1}
_ADDITIONS = re.compile(r"\([^)]*\)|\S*\d{3}.*")
_SIGN_OF_ADDITION = re.compile(r"[(\d]")  # Many times quicker to look for.
_YEAR = re.compile(r"-?\d+")
_CREATOR_ROLES, _role = frozenset(CREATOR_ROLES), attrgetter("role")


def is_credit(link: Link) -> bool:
    return link.target.type == "Author" and link.role not in NO_CREDITS


def has_creator(member: Member) -> bool:
    return not _CREATOR_ROLES.isdisjoint(map(_role, member.facts.links))


def is_person(facts: Description) -> bool:
    return facts.kind in ("person", "")


@lru_cache(CACHED)
def name_words(name: str) -> Words:
    """A personal name as forenames and then surname, whichever way round it is written.

    >>> name_words("King, Martin Luther, Jr., 1929-1968"), name_words("Martin Luther King, Jr.")
    (('martin', 'luther', 'king'), ('martin', 'luther', 'king'))
    """
    if found := _SIGN_OF_ADDITION.search(name):
        plain = name.rfind(" ", 0, found.start()) + 1
        name = name[:plain] + _ADDITIONS.sub("", name[plain:])
    surname, _, rest = name.partition(",")
    words = fold(f"{rest.partition(',')[0]} {surname}").split()
    if _NOT_NAMES.isdisjoint(words):
        return tuple(words)
    return tuple([word for word in words if word not in _NOT_NAMES] or words)


def own_name(facts: Description) -> Words:
    """With an attribution it is one word, so that the master's name fits no part of it."""
    if facts.attribution:
        return (fold(facts.name).replace(" ", ""),)
    return name_words(facts.heading or facts.name) if is_person(facts) else _words_of_a_body(facts.name)


@lru_cache(CACHED)
def _words_of_a_body(name: str) -> Words:
    return tuple(word for word in fold(name).split() if word not in SMALL)


def all_names(facts: Description) -> set[Words]:
    """The name, its variants, and its fuller form: "Eliot, T. S. (Thomas Stearns)"."""
    own = own_name(facts)
    names = {own}
    if is_person(facts) and not facts.attribution:
        names.update(map(name_words, (facts.name, *facts.aliases, *facts.variants)))
        if len(own) > 1 and "(" in facts.heading:
            fuller = [(*name_words(forenames), own[-1]) for forenames in QUALIFIER.findall(facts.heading)]
            names.update(name for name in fuller if compatible(own, name))
    names.discard(())
    return names


def compatible(a: Words, b: Words) -> bool:
    """Whether two names could be one person's: the same surname, and forenames that are the same or shortened.

    >>> compatible(("j", "r", "tolkien"), ("john", "tolkien")), compatible(("jane", "doe"), ("john", "doe"))
    (True, False)
    """
    if not (a and b):
        return False
    if sorted(a) == sorted(b) or "".join(a) == "".join(b):
        return True
    if not alike(a[-1], b[-1]):
        return False
    short, long = sorted((a[:-1], b[:-1]), key=lambda words: (len(words), words))
    if short and not _same_forename(short[0], long[0]):
        return False
    remaining = iter(long)
    return all(any(_same_forename(word, other) for other in remaining) for word in short)


def _same_forename(a: str, b: str) -> bool:
    """Another ending is no other spelling: Daniel and Daniela, or Mario and Maria, are two people."""
    short, long = sorted((a, b), key=len)
    if long.startswith(short):
        return len(short) == 1 or len(long) - len(short) != 1
    return a[-1] == b[-1] and alike(a, b)


def could_be_one(a: Description, b: Description) -> bool:
    """Whether the name of one is compatible with any name of the other."""
    if not (is_person(a) and is_person(b)):
        return bool(a.name) and own_name(a) == own_name(b)
    ours, theirs = own_name(a), own_name(b)
    return (bool(ours) and ours == theirs) or _is_a_name_of(ours, b) or _is_a_name_of(theirs, a)


def _is_a_name_of(name: Words, facts: Description) -> bool:
    return any(compatible(name, other) for other in all_names(facts))


def generation(facts: Description) -> frozenset[str]:
    """ "Jr." or the like, which `own_name` leaves out."""
    return GENERATIONS.intersection(fold(facts.heading or facts.name).split()[2:])


def is_undated(key: str, facts: Description) -> bool:
    """Whether this is a person's name as records give it without dates or a number, and so may be several people's.

    Years of activity are no life dates, but tell who is meant.
    """
    return facts.type == "Author" and is_mention(key) and is_person(facts) and not _has_dates(facts)


def _has_dates(facts: Description) -> bool:
    return bool(facts.begin_date or facts.end_date or _YEAR.search(facts.heading))


def year_of(date: str) -> int | None:
    """The year of a date in the model's form.

    >>> year_of("1835-11-30"), year_of("-0384"), year_of("")
    (1835, -384, None)
    """
    found = _YEAR.match(date)
    return int(found[0]) if found else None
