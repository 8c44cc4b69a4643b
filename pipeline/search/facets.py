"""Facets: counting their values exactly, as documents or as works."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import msgspec

from pipeline.search.collection import Collection, Params
from pipeline.search.filters import FACETS, FIRST_FACETS, value_clause
from pipeline.solr.connection import Answer

Counts = dict[str, dict[str, int]]

GROUPING_TAG = "grouping"
"""Marks the filter that keeps one document of each work. Facets look past it, at all that match."""

# A value that is common overall may be just outside the commonest of every shard or tenant.
_SPARE_VALUES = 100
# Works are counted for the values with the most documents only, since each takes a pass of its own.
_SPARE_COUNTED = 10
# Solr estimates `unique` from what the shards have in common. No work is on two shards, so that is exact.
_WORKS = {"works": "unique(work_group)"}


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

    def params(self) -> Params:
        """Asks for the commonest values. Solr refines the counts, so they are exact on any number of shards."""
        if not self.limit:
            return {}
        terms: dict[str, Any] = {"type": "terms", "limit": self._asked, "refine": True, "overrequest": _SPARE_VALUES}
        if self.by_work:
            terms |= {"prelim_sort": "count", "sort": "works desc", "overrequest": _SPARE_COUNTED, "facet": _WORKS}
        return self._request({facet: terms | {"field": facet} for facet in self._facets})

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

    def _request(self, facets: dict[str, Any]) -> Params:
        if self.by_work:
            facets = {"all": {"type": "query", "q": "*:*", "domain": {"excludeTags": GROUPING_TAG}, "facet": facets}}
        return {"json.facet": msgspec.json.encode(facets).decode()}

    def _answered(self, answer: Answer, name: str) -> dict[str, Any]:
        facets = answer["facets"].get("all", {}) if self.by_work else answer["facets"]
        found: dict[str, Any] = facets.get(name, {})
        return found

    def _count(self, bucket: dict[str, Any]) -> int:
        return int(bucket.get("works" if self.by_work else "count", 0))

    def _buckets(self, answer: Answer, facet: str) -> dict[str, int]:
        return {str(bucket["val"]): self._count(bucket) for bucket in self._answered(answer, facet).get("buckets", ())}

    def _count_values(
        self, collection: Collection, query: Params, values: list[tuple[str, str]]
    ) -> dict[tuple[str, str], int]:
        if not values:
            return {}
        named = {f"value{number}": pair for number, pair in enumerate(values)}
        counted = {"type": "query", "facet": _WORKS if self.by_work else {}}
        facets = {name: counted | {"q": value_clause(*pair)} for name, pair in named.items()}
        answer = collection.find(query | {"rows": 0} | self._request(facets))
        return {pair: self._count(self._answered(answer, name)) for name, pair in named.items()}
