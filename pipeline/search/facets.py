"""Facets: counting their values exactly, as documents or as works."""

import os
from collections import ChainMap, Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache
from typing import Any

import msgspec

from pipeline.search.collection import Collection, Params
from pipeline.search.filters import FACETS, FIRST_FACETS, value_clause
from pipeline.solr.connection import Answer

Counts = dict[str, dict[str, int]]

# A value that is common overall may be just outside the commonest of every shard or tenant.
_SPARE_VALUES = 100
# Of these facets' many values, works are counted only for those with the most documents.
_OF_MANY_VALUES = ("subject", "publisher", "author")
_SPARE_COUNTED = 10
# Solr estimates `unique` from what the shards have in common. No work is on two shards, so that is exact.
_WORKS = {"works": "unique(work_number)"}
_MOST_AT_ONCE = 32


@dataclass(frozen=True)
class Faceting:
    collections: Sequence[Collection]
    limit: int
    by_work: bool

    @property
    def _facets(self) -> tuple[str, ...]:
        return FIRST_FACETS if self.collections[0].is_first_release else FACETS

    @property
    def _asked(self) -> int:
        return self.limit + _SPARE_VALUES if len(self.collections) > 1 else self.limit

    def params(self, facets: Sequence[str] = ()) -> Params:
        """Asks for the commonest values. Solr refines the counts, so they are exact on any number of shards."""
        return _request({facet: self._terms(facet) for facet in facets or self._facets}) if self.limit else {}

    def begin(self, query: Params) -> Iterator[Answer]:
        """Asks in requests of their own, which run beside whatever the caller does until it reads the answers."""
        # As a filter, the query is not scored, and Solr finds its matches once for both halves and for the next page.
        unscored = {"q": "*:*", "matching": query["q"], "fq": [*query["fq"], "{!bool must=$matching}"], "rows": 0}
        halves = [query | unscored | self.params(self._facets[start::2]) for start in (0, 1)] if self.limit else []
        asked = [_threads(os.getpid()).map(collection.find, halves) for collection in self.collections]
        return ({"facets": ChainMap(*(answer["facets"] for answer in own))} for own in asked)

    def counts(self, answers: Sequence[Answer], query: Params) -> Counts:
        """The commonest values of all the collections together."""
        if not self.limit:
            return {}
        each = [{facet: self._buckets(answer, facet) for facet in self._facets} for answer in answers]
        totals: dict[str, Counter[str]] = {facet: Counter() for facet in self._facets}
        for collection, own in zip(self.collections, each, strict=True):
            cut = [facet for facet in own if len(own[facet]) >= self._asked]
            unsaid = {(facet, value) for facet in cut for other in each for value in other[facet].keys() - own[facet]}
            for (facet, value), count in self._count_values(collection, query, sorted(unsaid)).items():
                totals[facet][value] += count
            for facet, counts in own.items():
                totals[facet].update(counts)
        return {
            facet: dict(sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))[: self.limit])
            for facet, counts in totals.items()
        }

    def _terms(self, facet: str) -> dict[str, Any]:
        terms = {"type": "terms", "field": facet, "limit": self._asked, "refine": True, "overrequest": _SPARE_VALUES}
        if self.by_work:
            terms |= {"sort": "works desc", "facet": _WORKS}
        if self.by_work and facet in _OF_MANY_VALUES:
            terms |= {"prelim_sort": "count", "overrequest": _SPARE_COUNTED}
        return terms

    def _count(self, bucket: dict[str, Any]) -> int:
        return int(bucket.get("works" if self.by_work else "count", 0))

    def _buckets(self, answer: Answer, facet: str) -> dict[str, int]:
        return {
            str(bucket["val"]): self._count(bucket)
            for bucket in answer.get("facets", {}).get(facet, {}).get("buckets", ())
        }

    def _count_values(
        self, collection: Collection, query: Params, values: list[tuple[str, str]]
    ) -> dict[tuple[str, str], int]:
        if not values:
            return {}
        named = {f"value{number}": pair for number, pair in enumerate(values)}
        counted = {"type": "query", "facet": _WORKS if self.by_work else {}}
        facets = {name: counted | {"q": value_clause(*pair)} for name, pair in named.items()}
        answer = collection.find(query | {"rows": 0} | _request(facets))
        return {pair: self._count(answer["facets"].get(name, {})) for name, pair in named.items()}


def _request(facets: dict[str, Any]) -> Params:
    return {"json.facet": msgspec.json.encode(facets).decode()}


@cache
def _threads(process: int) -> ThreadPoolExecutor:
    """A forked process needs its own."""
    return ThreadPoolExecutor(_MOST_AT_ONCE, "facets")
