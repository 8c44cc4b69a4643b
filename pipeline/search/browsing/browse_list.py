"""One browse list in Solr, read forwards or backwards from any key.

The terms component only proposes keys, since it also sees deleted documents. Counts come from faceting, which does not.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pipeline.search.collection import Collection
from pipeline.search.filing import SEPARATOR, Index, Term, backwards_field, forwards_field, mirrored, term, unmirrored
from pipeline.search.results import HIT_FIELDS, Hit, Records

_PAST_SEPARATOR = chr(ord(SEPARATOR) + 1)
_SPARE_KEYS = 5
_LARGEST_BATCH = 500
_NEVER_CACHED = 2**31 - 1


class Entry(NamedTuple):
    """One filing key, with its terms and the number of live documents that have each."""

    key: str
    terms: dict[Term, int]


@dataclass(frozen=True)
class BrowseList:
    collection: Collection
    index: Index

    def forwards(self, start: str, wanted: int) -> Iterator[Entry]:
        """The entries at and after a key. `wanted` is how many will probably be read."""
        for size in _batch_sizes(wanted):
            terms = self._terms(forwards_field(self.index), start, size)
            keys = list(dict.fromkeys(Term.parse(text).key for text in terms))
            yield from self.live(keys)
            if len(terms) < size:
                return
            start = keys[-1] + _PAST_SEPARATOR

    def backwards(self, end: str, wanted: int) -> Iterator[Entry]:
        """The entries before a key, the nearest first."""
        for size in _batch_sizes(wanted):
            keys = [unmirrored(text) for text in self._terms(backwards_field(self.index), mirrored(end), size)]
            yield from self.live(keys)
            if len(keys) < size:
                return
            end = keys[-1]

    def live(self, keys: list[str]) -> list[Entry]:
        """The entries of those keys that a document has."""
        found = self._counted([key + SEPARATOR for key in keys])
        return [Entry(key, terms) for key, terms in zip(keys, found, strict=True) if terms]

    def counts(self, keys: Sequence[str]) -> dict[str, int]:
        """The number of records under each key."""
        found = self._counted([term(key) for key in keys])
        return {key: sum(terms.values()) for key, terms in zip(keys, found, strict=True)}

    def records(self, key: str, limit: int, offset: int = 0, only: str = "") -> Records:
        """A page of those under a key, or `only` the one with that bbid."""
        params = {"q": "{!prefix f=$field v=$start_of_term}", "field": forwards_field(self.index)}
        params |= {"start_of_term": term(key), "sort": "name_sort asc, year asc, bbid asc", "fl": ",".join(HIT_FIELDS)}
        if only:
            params |= {"fq": "{!term f=bbid cache=false v=$only}", "only": only}
        answer = self.collection.ask("select", {**params, "start": offset, "rows": limit})
        return Records(answer["response"]["numFound"], [Hit.of(one) for one in self.collection.documents(answer)])

    def _terms(self, field: str, after: str, limit: int) -> list[str]:
        params = {"terms.fl": field, "terms.lower": after, "terms.lower.incl": "false", "terms.limit": limit}
        terms: list[str] = self.collection.ask("browse", params)["terms"].get(field, [])[::2]
        return terms

    def _counted(self, prefixes: list[str]) -> Iterator[dict[Term, int]]:
        """For each prefix, the terms that start with it."""
        for first in range(0, len(prefixes), _LARGEST_BATCH):
            named = {f"p{number}": prefix for number, prefix in enumerate(prefixes[first : first + _LARGEST_BATCH])}
            fields = [f"{{!key={name} facet.prefix=${name}}}{forwards_field(self.index)}" for name in named]
            params = {"q": "*:*", "rows": 0, "sort": "_docid_ asc", "json.nl": "map", "facet": "true"}
            params |= {"facet.field": fields, "facet.limit": -1, "facet.mincount": 1}
            params |= {"facet.method": "enum", "facet.enum.cache.minDf": _NEVER_CACHED}
            counted = self.collection.ask("select", params | named)["facet_counts"]["facet_fields"]
            yield from ({Term.parse(text): count for text, count in counted[name].items()} for name in named)


def _batch_sizes(wanted: int) -> Iterator[int]:
    """Growing, so that a long stretch of deleted headings is soon passed."""
    size = max(wanted, 1) + _SPARE_KEYS
    while True:
        yield min(size, _LARGEST_BATCH)
        size *= 2
