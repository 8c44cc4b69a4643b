"""The likely spelling of a name that somebody mistyped."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

_LIKENESS = 0.66
"""It lets two swapped letters of three pass."""
_UNKNOWN_FIELD = re.compile(r"Object contains unknown field `([^`]*)`")


def closest(name: str, known: Iterable[str], likeness: float = _LIKENESS) -> str:
    """The known name that is most like this one, or nothing if none is like enough."""
    return "".join(get_close_matches(name, sorted(known), n=1, cutoff=likeness))


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A sentence to append, or nothing.

    >>> did_you_mean("lco", ["dnb", "loc"]), did_you_mean("town", ["dnb", "loc"])
    (' Did you mean `loc`?', '')
    """
    close = closest(name.lower(), known)
    return f" Did you mean `{close}`?" if close else ""


def unknown_field(error: Exception) -> str:
    """The key that msgspec does not know, if that is its complaint."""
    return found[1] if (found := _UNKNOWN_FIELD.match(str(error))) else ""
