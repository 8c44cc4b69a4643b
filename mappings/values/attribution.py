"""Names that stand for nobody, and names that stand for someone other than their bearer."""

import re
from functools import lru_cache

from mappings.model import Description
from mappings.tables import words
from mappings.text import fold
from mappings.values.terms import roles

_NOBODY, _TRADES = words("attribution", "nobody"), words("attribution", "trades")
_PLACEHOLDER_WORDS = _NOBODY | _TRADES
_BLANKS = words("attribution", "blanks")
_QUALIFIERS, _THE_BEARER = words("attribution", "qualifiers"), words("attribution", "the_bearer")
_BEFORE_A_NAME = words("attribution", "before_a_name")
_LEADING = sorted(each for each in _QUALIFIERS if each.rpartition(" ")[2] in _BEFORE_A_NAME)
_OPENING = re.compile(f"({'|'.join(_LEADING)}) ")


def is_nobody(author: Description) -> bool:
    """Whether the name only says that there is no one name to give. With dates or a qualifier, it is someone's.

    >>> [is_nobody(Description(type="Author", name=each)) for each in ("Author unknown", "NA", "Na", "Eva Anon")]
    [True, True, False, False]
    """
    name = fold(author.name)
    parts = name.split()
    is_blank = name in _BLANKS and not _is_real(author)
    if not (is_blank or (_PLACEHOLDER_WORDS.issuperset(parts) and not _NOBODY.isdisjoint(parts))):
        return False
    return set(parts).issuperset(fold(author.heading).split())


def _is_real(author: Description) -> bool:
    """ "Na" and "Añón" are names, "N., S." is a person's initials, and whoever has a number is someone."""
    is_initials = author.heading[1:3] == ".," and fold(author.name) != "n n"
    has_number = bool(author.identifiers.keys() - {"openlibrary"})
    return author.name == "Na" or not author.name.isascii() or is_initials or has_number


@lru_cache(maxsize=1024)
def is_qualifier(code: str, value: str) -> bool:
    """Whether a subfield of a personal name makes it another's. MARC has $j for that, and cataloguers use others too.

    >>> [is_qualifier(*each) for each in (("j", "Pupil of"), ("j", "Attributed to"), ("c", "(Umkreis)"), ("c", "Sir"))]
    [True, False, True, False]
    """
    folded = fold(value)
    return folded in _QUALIFIERS or (code == "j" and folded not in _THE_BEARER and not roles(value))


def qualifier_in(name: str) -> str:
    """The qualifier that opens or closes a name in free text.

    >>> [qualifier_in(name) for name in ("Pseudo-Longinus", "Hals, Frans (follower of)", "Eva Schule")]
    ['pseudo', 'follower of', '']
    """
    if found := _OPENING.match(fold(name)):
        return found[1]
    _, comma, last = name.replace("(", ",").rpartition(",")
    return comma and _as_qualifier(last)


@lru_cache(maxsize=4096)
def _as_qualifier(text: str) -> str:
    return folded if (folded := fold(text)) in _QUALIFIERS else ""


def qualified(name: str, qualifier: str) -> str:
    """A name with its qualifier, as it is spoken.

    >>> [qualified("Frans Hals", each) for each in ("follower of", "Pseudo-", "Umkreis")]
    ['Follower of Frans Hals', 'Pseudo-Frans Hals', 'Frans Hals (Umkreis)']
    """
    if fold(qualifier).rpartition(" ")[2] not in _BEFORE_A_NAME:
        return f"{name} ({qualifier})"
    return f"{qualifier[0].upper()}{qualifier[1:]}{'' if qualifier[-1] == '-' else ' '}{name}"
