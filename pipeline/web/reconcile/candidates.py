"""The candidates for one query. Search proposes them, and only the matcher says that one is a match."""

from typing import Any

from msgspec.structs import replace
from rapidfuzz import fuzz

from mappings.identifiers import SCHEMES, isbn
from mappings.model import ENTITY_TYPES
from mappings.text import clean, fold
from mappings.values import dates, terms
from mappings.values.extent import page_count
from pipeline.entity import Entity
from pipeline.errors import UsageError
from pipeline.lookup.citations import Citation, Finding
from pipeline.lookup.entities import NotFoundError, entities_by_id, find_entities
from pipeline.lookup.identifying import identify
from pipeline.search import search
from pipeline.settings import Settings
from pipeline.web.reconcile.properties import as_type
from pipeline.web.reconcile.protocol import Known, Query
from pipeline.workspace.workspace import Workspace

_USUAL, _MOST = 5, 25
_SCORES = {"yes": 100, "likely": 96}
_BEST_GUESS = 95
_LONGEST_ISBN = len("ISBN 978-0-261-10221-7")


def candidates(settings: Settings, workspace: Workspace, query: Query) -> list[dict[str, Any]]:
    if unknown := [each for each in query.types if each not in ENTITY_TYPES]:
        raise UsageError(f"There is no type {unknown[0]!r}. The types are: {', '.join(ENTITY_TYPES)}.")
    limit, citation = min(query.limit or _USUAL, _MOST), _citation(query)
    numbered = [
        entity
        for scheme, values in citation.identifiers.items()
        for entity in _numbered(workspace, scheme, values[0])
        if not query.types or entity.facts.type in query.types
    ]
    searched = _searched(settings, workspace, citation, query.types, max(limit, _USUAL))
    found = {each.bbid: each for each in (*numbered, *searched)}
    scores = {bbid: _BEST_GUESS if each in numbered else _likeness(query, each) for bbid, each in found.items()}
    is_of_an_edition = citation.year or citation.publishers or citation.pages or "isbn" in citation.identifiers
    types = query.types or (["Edition"] if is_of_an_edition else [each.facts.type for each in found.values()])
    for finding in _findings(workspace, citation, types):
        found |= entities_by_id(workspace, [finding.bbid])
        scores[finding.bbid] = _SCORES[finding.match]
    best = sorted(found.values(), key=lambda entity: -scores[entity.bbid])[:limit]
    return [_candidate(entity, scores[entity.bbid]) for entity in best]


def _numbered(workspace: Workspace, scheme: str, value: str) -> list[Entity]:
    try:
        return find_entities(workspace, f"{scheme}:{value}")
    except NotFoundError:
        return []


def _searched(
    settings: Settings, workspace: Workspace, citation: Citation, types: list[str], limit: int
) -> list[Entity]:
    if not citation.name:
        return []
    words = " ".join([citation.name, *citation.authors, *citation.publishers])
    try:
        hits = search(settings, words, filters={"type": types}, limit=limit, facet_limit=0).results
    except UsageError:  # One cell that is no query must not fail its batch.
        return []
    live = entities_by_id(workspace, [hit.bbid for hit in hits])
    return [live[hit.bbid] for hit in hits if hit.bbid in live]


def _findings(workspace: Workspace, citation: Citation, types: list[str]) -> list[Finding]:
    """The citation is tried as each of the types, and must match as one alone."""
    tried = [identify(workspace, [citation], type_)[0] for type_ in ENTITY_TYPES if type_ in types]
    matches = [finding for finding in tried if finding.match == "yes"]
    return matches if len(matches) == 1 else [replace(each, match="likely") for each in tried if each.bbid]


def _likeness(query: Query, entity: Entity) -> float:
    facts, text = entity.facts, fold(query.query or "")
    names = (facts.name, facts.title, facts.heading, *facts.aliases, *facts.variants)
    return round(max(fuzz.token_sort_ratio(text, fold(name)) for name in names) * _BEST_GUESS / 100, 1)


def _candidate(entity: Entity, score: float) -> dict[str, Any]:
    return {
        "id": entity.bbid,
        "name": entity.name,
        "description": entity.disambiguation,
        "type": [as_type(entity.facts.type)],
        "score": score,
        "match": score == _SCORES["yes"],
    }


def _citation(query: Query) -> Citation:
    def first(pid: str) -> str:
        return next(iter(query.texts(pid)), "")

    text = clean(query.query or "").strip()
    given = {scheme: query.texts(scheme) for scheme in SCHEMES}
    if len(text) <= _LONGEST_ISBN and isbn(text):
        given["isbn"], text = [text, *given["isbn"]], ""
    valid = {scheme: tuple(filter(None, map(SCHEMES[scheme], texts))) for scheme, texts in given.items()}
    return Citation(
        name=text,
        identifiers={scheme: values for scheme, values in valid.items() if values},
        authors=tuple(query.texts("author")),
        author_ids=tuple(value.id for value in query.values("author") if isinstance(value, Known)),
        publishers=tuple(query.texts("publisher")),
        year=dates.year(first("year")),
        pages=page_count(first("pages")),
        languages=tuple(code for each in query.texts("languages") for code in terms.language(each)),
        born=dates.date(first("begin_date")) or "",
        died=dates.date(first("end_date")) or "",
    )
