"""The order of results: as Solr is told it, and the same for merging the answers of several tenants."""

from collections.abc import Sequence
from itertools import takewhile
from operator import itemgetter
from typing import NamedTuple

from pipeline.errors import UsageError
from pipeline.search.collection import Document

SORT_FIELDS = {"relevance": "score", "name": "name_sort", "title": "name_sort", "author": "author_sort", "year": "year"}


class Key(NamedTuple):
    field: str
    descending: bool


_TIE_BREAKERS = (Key("score", True), Key("prominence", True), Key("bbid", False))


def sort_keys(names: Sequence[str]) -> list[Key]:
    """A total order, so that pages never overlap. A minus before a name reverses it.

    >>> solr_sort(sort_keys(["-year"]))
    'year desc, score desc, prominence desc, bbid asc'
    """
    keys: dict[str, Key] = {}
    for name in names:
        field = SORT_FIELDS.get(name.removeprefix("-"))
        if not field:
            raise UsageError(f"Results cannot be sorted by {name!r}, only by: {', '.join(SORT_FIELDS)}.")
        keys.setdefault(field, Key(field, name.startswith("-") != (field == "score")))
    return [*keys.values(), *(key for key in _TIE_BREAKERS if key.field not in keys)]


def shown_fields(keys: Sequence[Key]) -> list[str]:
    """Those of the keys' fields by which a reader can tell whether rows are in order."""
    return [key.field for key in takewhile(lambda key: key.field != "score", keys)]


def solr_sort(keys: Sequence[Key]) -> str:
    return ", ".join(f"{key.field} {'desc' if key.descending else 'asc'}" for key in keys)


def in_order(documents: list[Document], keys: Sequence[Key]) -> list[Document]:
    """As in Solr, documents that lack a field come last in either direction."""
    for field, descending in reversed(keys):
        having = sorted((one for one in documents if field in one), key=itemgetter(field), reverse=descending)
        documents = having + [one for one in documents if field not in one]
    return documents
