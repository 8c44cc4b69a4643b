"""Filters, by the value of a facet or the id of a link."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import get_args

from mappings.model import ENTITY_TYPES
from mappings.text import clean
from pipeline.entity import Status
from pipeline.errors import UsageError
from pipeline.search.documents.declared import DECLARED_FACETS, extra_term, kind_word
from pipeline.search.documents.links import LINK_FIELDS
from pipeline.search.queries.syntax import all_of, either, escaped, in_any_case, quoted

FACETS = (
    *("type", "status", "language", *DECLARED_FACETS, "year", "source"),
    *("subject", "publisher", "author", "decade", "location"),
    *("kind", "library", "genre"),
)
EXTRA = "extra"
"""A user's own field is filtered as `extra` with NAME=VALUE, or by the name of its facet, `extra.NAME`."""
ALSO = "also"
"""Its values are FACET=VALUE, and each must hold. So a facet that is filtered already can be narrowed further."""
LINK = "link"
"""Its values are ROLE:BBID, for the entities that link to another in just that role."""
FILTERS = *FACETS, EXTRA, ALSO, LINK, *LINK_FIELDS

Filters = Mapping[str, str | int | Sequence[str | int]]
"""For each facet or kind of link, a value or several of which any will do."""

_CLOSED_SETS: dict[str, tuple[str, ...]] = {"type": ENTITY_TYPES, "status": get_args(Status)}
_CODED = ("language", "source", *LINK_FIELDS)
_IN_ANY_CASE = (*DECLARED_FACETS, "library", "genre", EXTRA)
# Lucene refuses a pattern of over a thousand bytes.
_LONGEST_PATTERN = 200
_EXTRA_FACET = re.compile(rf"{EXTRA}\.(\w{{1,100}})", re.A)
_YEARS = re.compile(r"(-?\d{1,4})?(?:(-|\.\.)(-?\d{1,4})?)?", re.A)
_LINK = re.compile(r"(\w{1,100}):([0-9a-f-]{36})", re.A)
_DECADE = re.compile(r"(-?\d{0,3}0)s?", re.A)


def filter_queries(filters: Filters) -> dict[str, str]:
    """A clause for each filter that has a value."""
    clauses: dict[str, list[str]] = {}
    further: dict[str, list[str]] = {}
    for name, text in _pairs(filters):
        facet, value = facet_and_value(name, text)
        (further if name == ALSO else clauses).setdefault(facet, []).append(value_clause(facet, value))
    any_of = {facet: either(own) for facet, own in clauses.items()}
    return any_of | {facet: all_of(filter(None, (any_of.get(facet), *own))) for facet, own in further.items()}


def facet_and_value(name: str, text: str) -> tuple[str, str]:
    """What a filter's value is about.

    >>> facet_and_value("also", "language=ger"), facet_and_value("extra", "Audience=Adults")
    (('language', 'ger'), ('extra.audience', 'Adults'))
    """
    if name == ALSO:
        name, _, value = text.partition("=")
        if not value or name == ALSO:
            raise UsageError(f"{text!r} is not a facet with a value. Write FACET=VALUE, as in language=ger.")
        return facet_and_value(_known(name), value)
    return _named_value(text) if name == EXTRA else (name.lower(), text)


def extra_name(facet: str) -> str:
    """The name of the user's own field that a facet counts, if it is such a one."""
    return found[1] if (found := _EXTRA_FACET.fullmatch(facet)) else ""


def ignores_case(facet: str) -> bool:
    return facet.partition(".")[0] in _IN_ANY_CASE


def compared(facet: str, value: str) -> str:
    """What is equal for the values that a filter does not tell apart."""
    if facet == "kind":
        return kind_word(value)
    if facet == "decade":
        return value.strip().removesuffix("s")
    return value.lower() if ignores_case(facet) or facet in (*_CLOSED_SETS, *_CODED) else value


def value_clause(facet: str, value: str) -> str:
    """The documents with that value.

    >>> value_clause("type", "work"), value_clause("year", "1900-1950"), value_clause("year", "..1500")
    ('type:"Work"', 'years:[1900 TO 1950]', 'years:[* TO 1500]')
    """
    if facet == "year":
        return _years_clause(value)
    if facet == "decade":
        return f'decade:"{_decade(value)}"'
    if facet == LINK:
        return _link_clause(value)
    if facet in _CLOSED_SETS:
        known = {name.lower(): name for name in _CLOSED_SETS[facet]}
        if value.lower() not in known:
            raise UsageError(f"There is no {facet} {value!r}. Choose from: {', '.join(known.values())}.")
        value = known[value.lower()]
    elif facet == "kind":
        value = kind_word(value)
    elif name := extra_name(facet):
        facet, value = EXTRA, extra_term(name, value)
    if ignores_case(facet) and 0 < len(text := clean(value)) <= _LONGEST_PATTERN:
        return f"{facet}:{in_any_case(text)}"
    return f"{facet}:{quoted(value.lower() if facet in _CODED else value)}"


def _pairs(filters: Filters) -> Iterator[tuple[str, str]]:
    """Each value with its filter's name."""
    for name, wanted in filters.items():
        _known(name)
        yield from ((name, str(value)) for value in ([wanted] if isinstance(wanted, str | int) else wanted))


def _known(name: str) -> str:
    if name not in FILTERS and not extra_name(name):
        raise UsageError(f"There is no facet {name!r}. Filter by: {', '.join(FILTERS)}.")
    return name


def _named_value(text: str) -> tuple[str, str]:
    name, _, value = (part.strip() for part in text.partition("="))
    if not (value and extra_name(facet := f"{EXTRA}.{name.lower()}")):
        raise UsageError(f"{text!r} is not a field of your own with a value. Write NAME=VALUE, as in audience=Adults.")
    return facet, value


def _link_clause(value: str) -> str:
    """A document names its roles only where the name of a link's field does not."""
    if not (found := _LINK.fullmatch(value.strip().lower())):
        raise UsageError(f"{value!r} is not a role with an id. Write ROLE:BBID, with a role such as translator.")
    role, bbid = found.groups()
    named = f"link_role:{quoted(f'{bbid} {role}')}"
    if (field := f"{role}_id") not in LINK_FIELDS:
        return named
    return either([named, f"(+{field}:{quoted(bbid)} -link_role:{escaped(bbid)}*)"])


def _decade(value: str) -> int:
    if not (found := _DECADE.fullmatch(value.strip())):
        raise UsageError(f"{value!r} is not a decade, such as 1920 or 1920s.")
    return int(found[1])


def year_span(value: str) -> tuple[int | None, int | None]:
    """The first and the last year that a filter takes. An open end is None."""
    found = _YEARS.fullmatch(value.strip())
    if not found or not (found[1] or found[3]):
        raise UsageError(f"{value!r} is not a year, such as 1937, or a span, such as 1900..1950, 1900.. or ..1950.")
    first, last = found[1], found[3] if found[2] else found[1]
    if first and last and int(first) > int(last):
        raise UsageError(f"The years {value.strip()} are the wrong way round. Write {last}..{first}.")
    return int(first) if first else None, int(last) if last else None


def _years_clause(value: str) -> str:
    first, last = ("*" if year is None else year for year in year_span(value))
    return f"years:[{first} TO {last}]"
