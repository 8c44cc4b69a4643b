"""Facets: filtering by their values, and counting them exactly."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import get_args

import msgspec

from mappings.model import ENTITY_TYPES
from pipeline.entity import Status
from pipeline.errors import UsageError
from pipeline.search.collection import Collection, Params
from pipeline.search.syntax import either, quoted
from pipeline.solr.connection import Answer

FACETS = ("type", "status", "language", "format", "year", "source", "subject", "publisher")

Filters = Mapping[str, str | int | Sequence[str | int]]
"""For each facet, a value or several of which any will do."""

Counts = dict[str, dict[str, int]]

_CLOSED_SETS: dict[str, tuple[str, ...]] = {"type": ENTITY_TYPES, "status": get_args(Status)}
_CODED = ("language", "format", "source")
_YEARS = re.compile(r"(-?\d{1,4})?(?:(-|\.\.)(-?\d{1,4})?)?", re.A)
# A value that is common overall may be just outside the commonest of every shard or tenant.
_SPARE_VALUES = 100


def filter_queries(filters: Filters) -> list[str]:
    queries = []
    for facet, wanted in filters.items():
        if facet not in FACETS:
            raise UsageError(f"There is no facet {facet!r}. The facets are: {', '.join(FACETS)}.")
        if values := [wanted] if isinstance(wanted, str | int) else wanted:
            queries.append(either(value_clause(facet, str(value)) for value in values))
    return queries


def value_clause(facet: str, value: str) -> str:
    """The documents with that value.

    >>> value_clause("type", "work"), value_clause("year", "1900-1950"), value_clause("year", "..1500")
    ('type:"Work"', 'year:[1900 TO 1950]', 'year:[* TO 1500]')
    """
    if facet == "year":
        return _years_clause(value)
    if facet in _CLOSED_SETS:
        known = {name.lower(): name for name in _CLOSED_SETS[facet]}
        if value.lower() not in known:
            raise UsageError(f"There is no {facet} {value!r}. Choose from: {', '.join(known.values())}.")
        value = known[value.lower()]
    return f"{facet}:{quoted(value.lower() if facet in _CODED else value)}"


def _years_clause(value: str) -> str:
    found = _YEARS.fullmatch(value.strip())
    if not found or not (found[1] or found[3]):
        raise UsageError(f"{value!r} is not a year, such as 1937, or a span, such as 1900..1950, 1900.. or ..1950.")
    first, is_span, last = found.groups()
    return f"year:[{first or '*'} TO {(last or '*') if is_span else first}]"


def facet_params(limit: int, collections: int) -> Params:
    """Asks for the commonest values. Solr refines the counts, so they are exact on any number of shards."""
    if not limit:
        return {}
    asked = limit + _SPARE_VALUES if collections > 1 else limit
    terms = {"type": "terms", "limit": asked, "refine": True, "overrequest": _SPARE_VALUES}
    return {"json.facet": msgspec.json.encode({facet: terms | {"field": facet} for facet in FACETS}).decode()}


def summed_facets(answers: Sequence[tuple[Collection, Answer]], query: Params, limit: int) -> Counts:
    """The commonest values of all the collections together."""
    if not limit:
        return {}
    each = [{facet: _buckets(answer, facet) for facet in FACETS} for _, answer in answers]
    totals: dict[str, Counter[str]] = {facet: Counter() for facet in FACETS}
    for (collection, _), own in zip(answers, each, strict=True):
        cut_short = [facet for facet in FACETS if len(own[facet]) >= limit + _SPARE_VALUES]
        unsaid = {(facet, value) for facet in cut_short for other in each for value in other[facet].keys() - own[facet]}
        for (facet, value), count in _count_values(collection, query, sorted(unsaid)).items():
            totals[facet][value] += count
        for facet in FACETS:
            totals[facet].update(own[facet])
    return {
        facet: dict(sorted(totals[facet].items(), key=lambda pair: (-pair[1], pair[0]))[:limit]) for facet in FACETS
    }


def _buckets(answer: Answer, facet: str) -> dict[str, int]:
    return {str(bucket["val"]): bucket["count"] for bucket in answer["facets"].get(facet, {}).get("buckets", ())}


def _count_values(collection: Collection, query: Params, values: list[tuple[str, str]]) -> dict[tuple[str, str], int]:
    if not values:
        return {}
    clauses = {pair: "{!cache=false}" + value_clause(*pair) for pair in values}
    answer = collection.ask("search", query | {"rows": 0, "facet": "true", "facet.query": list(clauses.values())})
    return {pair: answer["facet_counts"]["facet_queries"][clause] for pair, clause in clauses.items()}
