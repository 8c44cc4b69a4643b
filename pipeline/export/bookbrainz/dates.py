"""Dates as BookBrainz's validation takes them."""

import re
from calendar import monthrange

_DATE = re.compile(r"(-?\d{1,4})(?:-(0[1-9]|1[0-2])(?:-(\d\d))?)?", re.ASCII)


def valid(date: str) -> str | None:
    """The date, if its calendar, the Gregorian one, has it. Otherwise as much of it as is sound.

    >>> valid("1700-02-29"), valid("-0384"), valid("19XX")
    ('1700-02', '-0384', None)
    """
    if not (found := _DATE.fullmatch(date)):
        return None
    year, month, day = found.groups()
    return date[:-3] if day and not 0 < int(day) <= monthrange(int(year), int(month))[1] else date


def life_span(begin: str, end: str) -> tuple[str | None, str | None]:
    """The end must be later than the beginning, and a month or day that is missing counts as 0.

    >>> life_span("1893-01-13", "1893"), life_span("1893", "1893-05"), life_span("1893", "1850")
    (('1893-01-13', None), ('1893', '1893-05'), (None, None))
    """
    first, last = valid(begin), valid(end)
    if not (first and last) or _parts(first) < _parts(last):
        return first, last
    # Where the two contradict each other, there is no telling which is wrong.
    return first if _parts(first)[: len(_parts(last))] == _parts(last) else None, None


def _parts(date: str) -> list[int]:
    return [int(part) for part in re.split(r"(?<=\d)-", date)]
