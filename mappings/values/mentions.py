"""Links to things that a record only names."""

import re
from functools import lru_cache

from msgspec.structs import replace

from mappings.keys import mention_key
from mappings.model import Description, Link
from mappings.tables import words
from mappings.text import fold, naco
from mappings.values.attribution import is_nobody, qualifier_in
from mappings.values.dates import life_span
from mappings.values.names import (
    ends_in_generation,
    filing_order,
    guessed_kind,
    natural_order,
    with_dates_last,
    without_dates,
)
from mappings.values.punctuation import trim_punctuation
from mappings.values.titles import filed, guessed_article

_GENERIC = words("titles", "generic")
_SERIES_MARK = mention_key("Series", "")

_YEAR = re.compile(r"\d{3}")
_NUMBERING = r"(?:(?:no|nos|nr|n|v|vol|volume|bd|band|heft|book|t|tome|pt|part|number)\b\.? ?|#)"
_SIGN_OF_NUMBERING = re.compile(r"[-;\d]")  # Spares most statements the slow pattern.
_NUMBERED_SERIES = re.compile(
    rf"(.+?)(?: ?; ?| -- (?=\S*\d|{_NUMBERING})|,? \(?(?={_NUMBERING}\d)|, (?=\d+$))(.+)", re.I
)


@lru_cache(maxsize=8192)
def series(statement: str) -> Link | None:
    """A series, with the number that its statement may end in.

    >>> link = series("The Penguin classics ; no. 48")
    >>> link.key, link.target.name, link.number
    ('~series:penguin classics', 'The Penguin classics', 'no. 48')
    """
    found = _SIGN_OF_NUMBERING.search(statement) and _NUMBERED_SERIES.fullmatch(statement)
    name, number = (trim_punctuation(found[1]), trim_punctuation(found[2])) if found else (statement, "")
    if "(" not in number:
        number = number.rstrip(")")
    sort_name = filed(name, guessed_article(name))
    if not (form := fold(sort_name)):
        return None
    target = Description(type="Series", name=name, sort_name=sort_name, heading=name)
    return Link("series", mention_key("Series", form), target, number)


def is_generic(series: Link) -> bool:
    """Whether many bodies have a series of this name, such as "Report" or "Occasional papers"."""
    return series.key.startswith(_SERIES_MARK) and _GENERIC.issuperset(series.key[len(_SERIES_MARK) :].split())


def told_apart(link: Link, issuer: str) -> Link:
    """Keep a generic series apart from its namesakes, by its ISSN or else by `issuer`."""
    return replace(link, key=f"{link.key}|{link.target.identifiers.get('issn', (issuer,))[0]}")


def subject(heading: str, kind: str = "topic", home: str = "") -> Link | None:
    """A subject, with any subdivisions after two hyphens.

    >>> subject("Whaling--Fiction").target.heading
    'Whaling -- Fiction'
    """
    if "--" in heading:
        heading = " -- ".join(filter(None, map(str.strip, heading.split("--"))))
    target = Description(type="Subject", name=heading, sort_name=heading, heading=heading, kind=kind, vocabulary=home)
    return headed("subject", target)


def genre(term: str) -> Link | None:
    """A genre or form, in the role `genre`."""
    link = subject(term, "genre")
    return link and replace(link, role="genre")


@lru_cache(maxsize=8192)
def author(name: str, home: str = "") -> Link | None:
    """A person or body, named in either order, with or without dates.

    >>> author("Jorge Amado (1912-2001)").key == author("Amado, Jorge, 1912-2001").key
    True
    """
    target = named_author(name)
    if home == "gnd":
        target.vocabulary = home
    return headed("author", target)


def named_author(text: str, born: str = "", died: str = "") -> Description:
    """What can be told from a name that no cataloguer has coded, and from life dates given beside it."""
    kind = guessed_kind(text)
    if kind != "person":
        return Description(type="Author", name=text, sort_name=text, heading=text, kind=kind)
    text, dates = without_dates(text)
    if _YEAR.search(text):
        text, inner = without_dates(with_dates_last(text))
        dates = dates or inner
    if dates:
        begin, end = life_span(dates)
        born, died = born or begin, died or end
    name = natural_order(text)
    sort_name = filing_order(text)
    entry = text if "," in text and not ends_in_generation(text) else sort_name
    if (born or died) and not dates:
        dates = f"{_heading_year(born)}-{_heading_year(died)}"
    heading = f"{entry}, {dates}" if dates else entry
    person = Description(type="Author", name=name, sort_name=sort_name, heading=heading, kind=kind)
    person.begin_date, person.end_date, person.attribution = born, died, qualifier_in(text)
    return person


def work(title: str) -> Link | None:
    """A work that is known by its title alone."""
    sort_name = filed(title, guessed_article(title))
    return headed("related_work", Description(type="Work", name=title, sort_name=sort_name, heading=title, title=title))


def headed(role: str, target: Description) -> Link | None:
    """A link by the NACO form of a heading and its vocabulary, unless that is empty or names nobody."""
    if not (target.name and (form := naco(target.heading))) or (target.type == "Author" and is_nobody(target)):
        return None
    return Link(role, mention_key(target.type, f"{form}|{target.vocabulary}" if target.vocabulary else form), target)


def _heading_year(date: str) -> str:
    return f"{date[1:5].lstrip('0')} B.C." if date[:1] == "-" else date[:4].lstrip("0")
