"""Dates as YYYY, YYYY-MM or YYYY-MM-DD, with a leading minus for BC."""

import datetime
import re
from functools import lru_cache
from itertools import pairwise

from mappings.tables import meanings
from mappings.text import fold

# Fixed, so that the output does not depend on the clock.
_PUBLISHING_YEARS = range(1000, 2100)

_MONTHS = meanings("months", "months")
_YEARS_AHEAD = 5
"""How long before it appears a book may be announced."""
_FIRST_RECORDS = "1968"
_FILLERS = (1900, 1920)
"""What booksellers enter for a year that they do not know."""
_DECADE = re.compile(r"(?<!\d)(1[4-9]\d|20\d)(?:[-–_?uUxX](?!\d)|0['’]?s\b|0er\b|0 (?:and|und) \1[5-9])", re.A)
_VAGUE = re.compile(
    r"\D*(?:1\d|20)(?:\d[-–_?]|[-–_?]{2}|\d0['’]?s\b)|\W*(?:between|zwischen) (\d{3})0 (?:and|und) \1[5-9]"
)
_ROMAN = re.compile(r"\bM(?:[., ]{0,2}[MDCLXVI]){2,}\b", re.I)
_ROMAN_YEAR = re.compile(r"MM?(?:CM|CD|D?C{0,4})(?:XC|XL|L?X{0,4})(?:IX|IV|V?I{0,4})")
_NUMERALS = {"M": 1000, "D": 500, "C": 100, "L": 50, "X": 10, "V": 5, "I": 1}
_YEAR = re.compile(r"(?<!\d)[1l2]\d{3}(?!(?<=0)(?:['’]?s|er)\b)(?=(?:[01]\d[0-3]\d)?(?!\d))", re.A)
_CORRECTED = re.compile(r"i\. ?e\.?,? ?c?(\d{4})|^\D*\d{4}[^\[,;]*\[(\d{4})", re.A)
_ISO = re.compile(r"(-?\d{4})(?:[-/.](\d\d?)(?:[-/.](\d\d?))?|(\d\d)(\d\d))?(?![\d/-])", re.A)
_DAY_FIRST = re.compile(r"([\dX]{1,2})([./-])([\dX]{1,2})\2(\d{3,4})(?!\d)", re.A)
_NOT_A_LIFE = re.compile(r"\b(?:fl|active|cent|century|jh|wirkungsdaten|s[eé]c|si[eè]cle)\b|\d(?:st|nd|rd|th) *-", re.I)
_BEFORE_CHRIST = re.compile(r"B\. ?C\b|\bBCE?\b|v\. ?Chr|\bv\d|\ba\. ?C\b")
_OF_OUR_ERA = re.compile(r"A\. ?D\b|n\. ?Chr")
_WHOLE_NUMBER = re.compile(r"(?<!\d)\d{1,4}(?![\dXxu])", re.A)
_PLAIN_SPAN = re.compile(r"(1\d{3})-(1\d{3}|20\d\d|)", re.A)
_DIED = re.compile(r"\(?(?:d\.|died|gest\.|†)")


@lru_cache(maxsize=8192)
def year(raw: str) -> int | None:
    """The year of publication. A correction, or the Western year beside another calendar's, wins.

    >>> [year(raw) for raw in ("[1969, c1961]", "1957 [i.e. 1958]", "1373 [1994 or 1995]", "[19--]", "9999")]
    [1969, 1958, 1994, None, None]
    """
    if corrected := _CORRECTED.search(raw):
        found = int(corrected[1] or corrected[2])
        if found in _PUBLISHING_YEARS:
            return found
    if ("between" in raw or "zwischen" in raw) and is_vague(raw):
        return None
    # Typewriters had no figure 1.
    years = (int(digits.replace("l", "1")) for digits in _YEAR.findall(raw))
    return next((found for found in years if found in _PUBLISHING_YEARS), None) or _roman_year(raw)


@lru_cache(maxsize=8192)
def decade(raw: str) -> int | None:
    """The decade of a date that gives no more.

    >>> [decade(raw) for raw in ("192u", "[186-?]", "1970s", "19--", "1921-")]
    [1920, 1860, 1970, None, None]
    """
    return int(found[1]) * 10 if (found := _DECADE.search(raw)) else None


def is_vague(raw: str) -> bool:
    """Whether a date starts with a decade or a century."""
    return bool(_VAGUE.match(raw))


def is_yet_to_come(year: int, modified: str) -> bool:
    """Whether a year lies long after a record's last change, if the day of that can be true."""
    return modified >= _FIRST_RECORDS and year > int(modified[:4]) + _YEARS_AHEAD


def is_too_early_for_isbn(year: int) -> bool:
    """Whether a year beside an ISBN is a filler, a slip or the original's. Older books that stayed in print got one.

    >>> [is_too_early_for_isbn(year) for year in (1736, 1900, 1952)]
    [True, True, False]
    """
    return year < _FILLERS[0] or year in _FILLERS


@lru_cache(maxsize=8192)
def date(raw: str) -> str | None:
    """One date, as exactly as it is certain.

    >>> [date(raw) for raw in ("March 3, 1997", "11 de maio de 1935", "28.08.1749", "03/04/1900", "384 B.C.", "19XX")]
    ['1997-03-03', '1935-05-11', '1749-08-28', '1900', '-0384', None]
    """
    text = raw.strip(" ([")
    if _NOT_A_LIFE.search(text):
        return None
    if _BEFORE_CHRIST.search(text):
        numbers = _WHOLE_NUMBER.findall(text)
        return f"-{max(map(int, numbers)):04}" if numbers else None
    if found := _ISO.match(text):
        exact = _composed(found[1], found[2] or found[4], found[3] or found[5])
        return _in_words(text) if exact == found[1] and text[0] != "-" else exact
    if found := _DAY_FIRST.search(text):
        return _composed(found[4].zfill(4), *_month_and_day(found[1], found[3], day_first=found[2] == "."))
    return _in_words(text)


def release_date(raw: str) -> str | None:
    """A date of publication. The first and the last day of a year are what booksellers fill in for a bare year.

    >>> release_date("March 1997"), release_date("December 31, 1997"), release_date("8858")
    ('1997-03', '1997', None)
    """
    found = year(raw)
    if not found:
        return None
    exact = date(raw) or ""
    return exact if exact[:4] == str(found) and not exact.endswith(("-01-01", "-12-31")) else str(found)


@lru_cache(maxsize=8192)
def life_span(raw: str) -> tuple[str, str]:
    """Birth and death from the dates of a heading. Years of activity are neither.

    >>> [life_span(raw) for raw in ("1835-1910", "d. 1978", "384-322 B.C.", "fl. 1600-1620")]
    [('1835', '1910'), ('', '1978'), ('-0384', '-0322'), ('', '')]
    """
    if (plain := _PLAIN_SPAN.fullmatch(raw)) and not "" < plain[2] < plain[1]:
        return plain[1], plain[2]
    if _NOT_A_LIFE.search(raw):
        return "", ""
    if _DIED.match(raw):
        return "", date(raw) or ""
    first, _, last = raw.replace("–", "-").partition("-")
    born, died = date(first) or "", date(last) or ""
    if born and born[0] != "-" and died[:1] == "-":
        born = f"-{born}"
    if len(born) >= 4 and died and "-" not in (born[0], died[0]) and died[:4] < born[:4]:
        died = ""  # "1835-10" and the like: better no date than a wrong one.
    return born, died


def span_start(raw: str) -> str:
    """The first date of "1749-1832"."""
    return life_span(raw)[0]


def span_end(raw: str) -> str:
    """The last date of "1749-1832"."""
    return life_span(raw)[1]


def _roman_year(raw: str) -> int | None:
    found = _ROMAN.search(raw)
    numeral = re.sub("[., ]", "", found[0]).upper() if found else ""
    if not _ROMAN_YEAR.fullmatch(numeral):
        return None
    values = [_NUMERALS[letter] for letter in numeral]
    total = sum(-value if value < following else value for value, following in pairwise([*values, 0]))
    return total if 1450 <= total < _PUBLISHING_YEARS.stop else None


def _in_words(text: str) -> str | None:
    numbers = _WHOLE_NUMBER.findall(text)
    month = next((_MONTHS[word] for word in fold(text).split() if word in _MONTHS), None)
    years = [number for number in numbers if len(number) > 2]
    if not years:
        return numbers[0].zfill(4) if numbers and _OF_OUR_ERA.search(text) else None
    if f"{years[0]}?" in text and len(years[0]) == 3 and years[0] < "210":  # "197?" is a decade.
        return None
    day = next((number for number in numbers if len(number) <= 2), None)
    return _composed(years[0].zfill(4), month, day)


def _month_and_day(first: str, second: str, *, day_first: bool) -> tuple[str | None, str | None]:
    if day_first or first == second or first.zfill(2) > "12":
        return second, first
    return (first, second) if second.zfill(2) > "12" else (None, None)


def _composed(year: str, month: str | None, day: str | None) -> str | None:
    if not 0 < abs(int(year)) < _PUBLISHING_YEARS.stop:
        return None
    if not (month and month.isdigit() and 1 <= int(month) <= 12):
        return year
    try:
        return year + datetime.date(abs(int(year)), int(month), int(day or "")).isoformat()[4:]
    except ValueError:
        return f"{year}-{int(month):02}"
