"""Facets: counting their values, as documents or as works."""

from collections import ChainMap, Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from math import log2

from pipeline.search.documents.declared import extra_term
from pipeline.search.listing.matches import WORKS, Facets, Matches
from pipeline.search.queries.filters import EXTRA, compared, extra_name, ignores_case, value_clause

Counts = dict[str, dict[str, int]]

# A value that is common overall may be just outside the commonest of every shard or tenant.
_SPARE_VALUES = 100
# Of these facets' many values, works are counted only for those with the most documents.
_OF_MANY_VALUES = ("subject", "publisher", "author", "genre", EXTRA)
_SPARE_COUNTED = 10
_WORTH_TWO_REQUESTS = 2000
_SAMPLES_IN_THE_LIMIT = 5
_DECADE = "decade"
"""All its values are given, whatever the limit, since a gap would say that nothing came out then."""
_ALL_DECADES = "all_decades"


@dataclass(frozen=True)
class Faceting:
    matches: Sequence[Matches]
    """Of each collection."""
    names: Sequence[str]
    limit: int
    by_work: bool
    exact_up_to: int
    """Counting works is slow, so among more matching entities than this it is done in a sample."""

    @property
    def one_in(self) -> int:
        """A power of two, so that all searches share a few samples, which Solr keeps as filters."""
        entities = sum(own.entities for own in self.matches)
        is_sampled = self.limit and self.by_work and entities > self.exact_up_to
        return 1 << round(log2(_SAMPLES_IN_THE_LIMIT * entities / self.exact_up_to)) if is_sampled else 1

    def begin(self) -> list[Iterator[Facets]]:
        """Asks for the commonest values. Solr refines the counts, so they are exact on any number of shards."""
        return [self._begin(own) for own in self.matches] if self.limit else []

    def counts(self, begun: list[Iterator[Facets]]) -> Counts:
        """The commonest values of all the collections together."""
        if not self.limit:
            return {}
        answers = [dict(ChainMap(*own)) for own in begun]
        each = list(map(self._buckets, answers))
        totals: dict[str, Counter[str]] = {facet: Counter() for facet in self.names}
        shown = {facet: _spellings(facet, [own[facet] for own in each]) for facet in self.names}
        for matches, own in zip(self.matches, each, strict=True):
            counts = {(facet, shown[facet][value]): count for facet in own for value, count in own[facet].items()}
            unsure = [(facet, value) for facet in own for value in self._unsure(facet, own[facet], shown[facet])]
            for (facet, value), count in (counts | self._count_values(matches, unsure)).items():
                totals[facet][value] += count
        commonest = {facet: self._commonest(facet, counts) for facet, counts in totals.items()}
        for bucket in (bucket for answer in answers for bucket in answer.get(_ALL_DECADES, {}).get("buckets", ())):
            # One that the sample lacks has few works, and no more than it has documents.
            commonest[_DECADE].setdefault(str(bucket["val"]), _rounded(min(bucket["count"], self.one_in)))
        return commonest

    def _begin(self, matches: Matches) -> Iterator[Facets]:
        in_all = [{_ALL_DECADES: {"type": "terms", "field": _DECADE, "limit": -1}}] if self.one_in > 1 else []
        return chain(matches.sample(self.one_in).count(*self._requests(matches)), matches.count(*in_all))

    def _unsure(self, facet: str, counts: dict[str, int], shown: dict[str, str]) -> list[str]:
        """The values that one collection must count again, as their filter would.

        A list that was cut may lack a value, or another spelling of one. Two spellings may be in the same rows.
        """
        spellings = Counter(shown[value] for value in counts)
        if facet == _DECADE or len(counts) < self._asked:
            return [value for value, number in spellings.items() if number > 1]
        return [value for value in dict.fromkeys(shown.values()) if ignores_case(facet) or value not in spellings]

    @property
    def _asked(self) -> int:
        return self.limit + _SPARE_VALUES if len(self.matches) > 1 else self.limit

    def _requests(self, matches: Matches) -> list[Facets]:
        parts = 2 if matches.entities > _WORTH_TWO_REQUESTS else 1
        return [{facet: self._terms(facet) for facet in self.names[start::parts]} for start in range(parts)]

    def _terms(self, facet: str) -> Facets:
        field = "years" if facet == "year" else facet.partition(".")[0]
        terms = {"type": "terms", "field": field, "limit": self._asked, "refine": True, "overrequest": _SPARE_VALUES}
        if facet == _DECADE:
            terms |= {"limit": -1}
        if prefix := _prefix(facet):
            terms |= {"prefix": prefix}
        if self.by_work:
            terms |= {"sort": "works desc", "facet": WORKS}
        if self.by_work and field in _OF_MANY_VALUES:
            terms |= {"prelim_sort": "count", "overrequest": _SPARE_COUNTED}
        return terms

    def _count(self, bucket: Facets) -> int:
        return int(bucket.get("works" if self.by_work else "count", 0))

    def _buckets(self, answer: Facets) -> Counts:
        return {
            facet: {
                str(bucket["val"]).removeprefix(_prefix(facet)): self._count(bucket)
                for bucket in answer.get(facet, {}).get("buckets", ())
            }
            for facet in self.names
        }

    def _count_values(self, matches: Matches, values: list[tuple[str, str]]) -> dict[tuple[str, str], int]:
        if not values:
            return {}
        named = {f"value{number}": pair for number, pair in enumerate(values)}
        counted = {"type": "query", "facet": WORKS if self.by_work else {}}
        request = {name: counted | {"q": value_clause(*pair)} for name, pair in named.items()}
        [answer] = matches.sample(self.one_in).count(request)
        return {pair: self._count(answer.get(name, {})) for name, pair in named.items()}

    def _commonest(self, facet: str, counts: Counter[str]) -> dict[str, int]:
        commonest = sorted(counts.items(), key=lambda pair: (-pair[1], pair[0]))[
            : None if facet == _DECADE else self.limit
        ]
        return {value: count if self.one_in == 1 else _rounded(count * self.one_in) for value, count in commonest}


def _prefix(facet: str) -> str:
    return extra_term(name, "") if (name := extra_name(facet)) else ""


def _spellings(facet: str, each: list[dict[str, int]]) -> dict[str, str]:
    """For each value, the commonest of those that its filter does not tell from it."""
    totals = sum(map(Counter, each), Counter[str]())
    best: dict[str, str] = {}
    ranked = sorted(totals, key=lambda value: (-totals[value], value))
    return {value: best.setdefault(compared(facet, value), value) for value in ranked}


def _rounded(estimate: int) -> int:
    """To two digits, since an estimate should not look exact.

    >>> _rounded(412_345), _rounded(35)
    (410000, 35)
    """
    return round(estimate, 2 - len(str(estimate)))
