"""One row a work. Solr keeps the best document of each; the work's own document and an edition then make the row."""

from collections.abc import Iterator, Sequence
from math import floor

from pipeline.search.collection import Collection, Document, Params, group_of
from pipeline.search.documents.links import BOOK_TYPES
from pipeline.search.queries.filters import value_clause
from pipeline.search.queries.order import Key, in_order, shown_fields, sort_keys
from pipeline.search.queries.syntax import NOTHING, all_of, either
from pipeline.search.results import HIT_FIELDS, Hit, WorkHit

ROW_FIELDS = ["work_group", "language", "edition_count", "work_count", "kind", "format", "carrier", "cover", "unnamed"]

WINDOW = 30
"""An edition does not know how many its work has. So the first rows are sorted again, once their works are read."""

_RowKey = tuple[str | None, str]
_STAYS = "stays"
"""Marks a row that no other document may stand for."""
_PASSES_FILTERS = 2**20
_FEW_EDITIONS = 100
_ONLY_WORKS = either([value_clause("type", "Work")])


def rows_needed(first: int, end: int) -> tuple[int, int]:
    """The rows to read for a page. If it touches the window, all of that is needed."""
    return (0, max(end, WINDOW)) if first < min(end, WINDOW) else (first, end)


def work_rows(
    collections: Sequence[Collection], best: list[Document], fields: str, keys: Sequence[Key]
) -> list[Document]:
    """For each best match, its work's document with that match's score.

    A match stays itself if the work would be out of order in its place.
    """
    sorted_by = shown_fields(keys)
    works: dict[_RowKey, Document] = {}
    for collection, matches in _by_collection(collections, best):
        if ids := [group_of(one) for one in matches if group_of(one) != one["bbid"]]:
            params = {"q": "{!terms f=bbid v=$works}", "works": ",".join(ids), "fl": fields, "rows": len(ids)}
            works |= {_row_key(work): work for work in collection.documents(collection.find(params))}
    rows: dict[_RowKey, Document] = {}
    for match in best:
        work = works.get(_row_key(match), match)
        if sorted_by and (work.get("edition_count") == 1 or any(work.get(one) != match.get(one) for one in sorted_by)):
            credits = {} if "author_sort" in sorted_by else {"authors": work.get("authors", ())}
            work = credits | match | {"edition_count": work.get("edition_count", 1), _STAYS: True}
        elif work.get("unnamed") and work is not match:
            work = match | {"edition_count": work.get("edition_count", 1)}
        # A collection that is not routed by `work_group` gives a work once for each shard.
        rows.setdefault(_row_key(match), work | {"score": floor(match["score"] * 4) / 4})
    return list(rows.values())


def with_editions(
    collections: Sequence[Collection], rows: list[Document], query: Params, filters: dict[str, str]
) -> list[Hit]:
    editions: dict[_RowKey, Document] = {}
    for collection, own in _by_collection(collections, rows):
        if counts := {group_of(row): row.get("edition_count", 1) for row in own if row["type"] in BOOK_TYPES}:
            # Most works have one edition, which need not be matched again to be chosen.
            params = _editions_query(list(counts), query if max(counts.values()) > 1 else {"q": NOTHING}, filters)
            for one in _best_first(collection, params, list(counts.values())):
                editions.setdefault(_row_key(one), one | {"score": one["score"] % _PASSES_FILTERS})
    keeps_works = filters.get("type") == _ONLY_WORKS
    return [_hit(row, editions.get(_row_key(row)), keeps_works) for row in rows]


def _editions_query(groups: list[str], query: Params, filters: dict[str, str]) -> Params:
    """An edition that passes the filters goes first, and then the best match. A work that has neither gets any."""
    passing = all_of(f"filter({clause})" for facet, clause in filters.items() if facet != "type")
    return query | {
        "q": "{!bool filter=$in_groups filter=type:Edition should=$matching should=$passing}",
        "in_groups": "{!terms f=work_group v=$groups}",
        "groups": ",".join(groups),
        "matching": query["q"],
        "passing": f"{passing}^={_PASSES_FILTERS}",
        "fq": [],
        "fl": ",".join([*HIT_FIELDS, *ROW_FIELDS, "prominence"]),
    }


def _best_first(collection: Collection, params: Params, edition_counts: list[int]) -> list[Document]:
    """Solr would run the query three times to group and sort the editions. A few are fetched and sorted here."""
    if sum(edition_counts) <= _FEW_EDITIONS:
        answer = collection.find(params | {"sort": "score desc", "rows": _FEW_EDITIONS})
        if answer["response"]["numFound"] <= _FEW_EDITIONS:
            return in_order(collection.documents(answer), sort_keys(()))
    grouping = {"group": "true", "group.field": "work_group", "group.main": "true", "rows": len(edition_counts)}
    return collection.documents(collection.find(params | grouping))


def _hit(row: Document, edition: Document | None, keeps_works: bool) -> WorkHit:
    if row["type"] not in BOOK_TYPES:
        return WorkHit.of(row)
    count = row.get("edition_count", 0 if edition is None else 1)
    if edition is not None and count == 1:
        edition = edition | {"score": row["score"]}
    if row.get(_STAYS) and row["type"] == "Edition":
        shown = edition = row
    elif edition is None:
        shown = row
    elif count == 1 and not (keeps_works or row.get(_STAYS)):
        shown = edition | {"authors": edition.get("authors") or row.get("authors", ())}
    else:
        shown = {"cover": edition.get("cover", "")} | row
    is_work = row["type"] == "Work" or group_of(row) != row["bbid"]
    own = {"languages": shown.get("language", ()), "edition_count": count, "work": group_of(row) if is_work else None}
    return WorkHit.of(shown | own | {"edition": edition})


def _row_key(document: Document) -> _RowKey:
    return document["tenant"], group_of(document)


def _by_collection(
    collections: Sequence[Collection], documents: list[Document]
) -> Iterator[tuple[Collection, list[Document]]]:
    return ((own, [one for one in documents if one["tenant"] == own.tenant]) for own in collections)
