"""Search, in one collection or across tenants."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cache, partial

from msgspec.structs import replace

from mappings.text import clean
from pipeline.errors import BibmillError, UsageError
from pipeline.search.collection import Collection, Params, collections_of
from pipeline.search.cql import translate
from pipeline.search.cql.errors import CqlError, Diagnostic
from pipeline.search.filing import LONGEST_TEXT
from pipeline.search.listing.page import Listing
from pipeline.search.queries.author_title import authorities_in
from pipeline.search.queries.filters import EXTRA, FACETS, Filters, extra_name, filter_queries
from pipeline.search.queries.operators import has_operators, operator_query
from pipeline.search.queries.order import sort_keys
from pipeline.search.queries.syntax import NAMED, either, is_identifier
from pipeline.search.queries.syntax import starts_with as starts_clause
from pipeline.search.queries.text_query import NAME_SCORE, Query, TextQuery
from pipeline.search.results import DEEPEST, Relaxed, SearchResult
from pipeline.search.scripts import unified
from pipeline.search.searching.relaxing import is_request, relaxations, requested
from pipeline.search.searching.spelling import FEW_HITS, did_you_mean
from pipeline.search.synonyms import Synonyms, synonyms_of
from pipeline.search.words import without_stop_words, words_of
from pipeline.settings import Settings
from pipeline.workspace.sharing import latest_manifest
from pipeline.workspace.store import Store

_WITH_MARC = {"marc": "(type:Edition OR marc_id:*)"}


def search(
    settings: Settings,
    query: str = "",
    *,
    cql: bool = False,
    starts_with: bool = False,
    operators: bool = False,
    by_work: bool = False,
    with_marc: bool = False,
    relax: bool = True,
    filters: Filters | None = None,
    sort: str | Sequence[str] = (),
    offset: int = 0,
    limit: int = 10,
    facet_limit: int = 10,
    tenants: Sequence[str] = (),
) -> SearchResult:
    """Find entities by free text, by the start of a name or title, or by CQL. An empty query finds them all.

    `by_work` gives one row for a work and its editions. Free text that finds nothing is relaxed, unless `relax` is off.
    `sort` names relevance, name, author or year, reversed by a leading minus. `facet_limit=0` leaves facets out.
    `with_marc` finds only the entities that have a merged MARC record.
    """
    if min(offset, limit, facet_limit) < 0 or max(offset + limit, facet_limit) > DEEPEST:
        raise UsageError(f"Offset and limits must be from 0 to {DEEPEST:,}. To get every entity, use `bibmill export`.")
    if cql and starts_with:
        raise UsageError('--cql and --starts-with exclude each other. In CQL, write title = "^the start".')
    if operators and (cql or starts_with):
        raise UsageError("--operators is for free text, and does not go with --cql or --starts-with.")
    synonyms = synonyms_of(settings)
    text = clean(query)[:LONGEST_TEXT].strip()
    exact, own_sort = _exact_query(query if cql else text, cql, starts_with, operators, synonyms)
    keys = sort_keys(([sort] if isinstance(sort, str) else sort) or own_sort)
    clauses = filter_queries(filters or {}) | (_WITH_MARC if with_marc else {})
    collections = collections_of(settings, tenants)
    own = {*_own_facets(settings, tenants), *filter(extra_name, clauses)} if facet_limit else set()
    facets, exact_up_to = (*FACETS, *sorted(own)), settings.exact_facets_up_to
    listing = Listing(collections, clauses, keys, offset, limit, facets, facet_limit, by_work, exact_up_to)
    return _exactly(listing, exact, cql) if exact else _by_text(listing, text, synonyms, relax)


def _own_facets(settings: Settings, tenants: Sequence[str]) -> Iterator[str]:
    """Those that the rules of the workspaces' runs have asked for."""
    for workspace in [settings.tenants[name].workspace for name in tenants] or [settings.workspace]:
        with suppress(BibmillError, OSError):  # A search needs only Solr, and may be far from the workspace.
            if manifest := latest_manifest(Store.at(workspace)):
                yield from (f"{EXTRA}.{name}" for name in manifest.facets)


def _exact_query(
    text: str, cql: bool, starts_with: bool, operators: bool, synonyms: Synonyms
) -> tuple[Params | None, Sequence[str]]:
    """The parameters of anything but free text, and the order that it asks for itself."""
    if cql:
        return translate(text, synonyms)
    if not text:
        return {"q": "*:*", "fq": [NAMED]}, ()
    if starts_with:
        return {"q": either(map(starts_clause, dict.fromkeys((text, unified(text))))) + "^=1"}, ["name"]
    if operators and has_operators(text):
        return operator_query(text, synonyms), ()
    return None, ()


def _exactly(listing: Listing, query: Params, cql: bool) -> SearchResult:
    try:
        return listing.of(Query(query))
    except BibmillError as error:
        if not (cql and "maxClauseCount" in str(error)):
            raise
        raise CqlError("The CQL query has more terms than Solr takes.", Diagnostic.TOO_MANY_BOOLEANS) from None


def _by_text(listing: Listing, text: str, synonyms: Synonyms, relax: bool) -> SearchResult:
    """The words are settled in the whole catalogue, so that no filter changes them."""
    collections, unfiltered = listing.collections, listing.unfiltered()
    query = partial(_text_query, collections, synonyms)
    typed = query(text)
    result = found = listing.of(typed)
    if listing.filters and not _is_as_meant(result):
        found = unfiltered.of(typed)
    respelled = cache(partial(did_you_mean, collections, text, found.total))
    others: Iterable[Relaxed] = ()
    if relax and not (found.total or is_identifier(text)):
        others = relaxations(collections, text, respelled)
    elif relax and is_request(text) and not (_is_named(found) or _is_named(unfiltered.of(typed))):
        others = requested(collections, text)
    for relaxed in others:
        if unfiltered.finds(instead := query(relaxed.query, is_cut_off=relaxed.how == "prefix")):
            hint = None if relaxed.dropped else respelled()
            return replace(listing.of(instead), did_you_mean=hint, relaxed=relaxed)
    return result if _is_as_meant(found) else replace(result, did_you_mean=respelled())


def _is_as_meant(found: SearchResult) -> bool:
    return found.total > FEW_HITS or _is_named(found)


def _is_named(found: SearchResult) -> bool:
    return any(hit.score >= NAME_SCORE for hit in found.results)


def _text_query(collections: Sequence[Collection], synonyms: Synonyms, text: str, is_cut_off: bool = False) -> Query:
    authorities = authorities_in(collections, without_stop_words(words_of(text)))
    return TextQuery(text, synonyms, authorities, is_cut_off).query()
