"""The candidates for one query. Search proposes them, and only the matcher says that one is a match."""

from typing import Any

from rapidfuzz import fuzz

from mappings.model import ENTITY_TYPES
from mappings.text import fold
from pipeline.entity import Entity
from pipeline.errors import UsageError
from pipeline.lookup.entities import NotFoundError, entities_by_id, find_entities
from pipeline.lookup.joining import would_join
from pipeline.search import search
from pipeline.settings import Settings
from pipeline.web.reconcile.newcomer import identifiers_of, newcomer
from pipeline.web.reconcile.properties import as_type
from pipeline.web.reconcile.protocol import Query
from pipeline.workspace.workspace import Workspace

_USUAL, _MOST = 5, 25
_CERTAIN, _BEST_GUESS = 100, 95


def candidates(settings: Settings, workspace: Workspace, query: Query) -> list[dict[str, Any]]:
    if unknown := [each for each in query.types if each not in ENTITY_TYPES]:
        raise UsageError(f"There is no type {unknown[0]!r}. The types are: {', '.join(ENTITY_TYPES)}.")
    limit = min(query.limit or _USUAL, _MOST)
    numbered = [
        entity
        for scheme, values in identifiers_of(query).items()
        for value in values[:1]
        for entity in _numbered(workspace, scheme, value)
        if not query.types or entity.facts.type in query.types
    ]
    found = {each.bbid: each for each in (*numbered, *_searched(settings, workspace, query, max(limit, _USUAL)))}
    scores = {bbid: _BEST_GUESS if each in numbered else _likeness(query, each) for bbid, each in found.items()}
    if match := _match(workspace, query, {each.facts.type for each in found.values()}):
        found[match.bbid], scores[match.bbid] = match, _CERTAIN
    best = sorted(found.values(), key=lambda entity: -scores[entity.bbid])[:limit]
    return [_candidate(entity, scores[entity.bbid]) for entity in best]


def _numbered(workspace: Workspace, scheme: str, value: str) -> list[Entity]:
    try:
        return find_entities(workspace, f"{scheme}:{value}")
    except NotFoundError:
        return []


def _searched(settings: Settings, workspace: Workspace, query: Query, limit: int) -> list[Entity]:
    if not (text := (query.query or "").strip()):
        return []
    words = " ".join([text, *query.texts("author"), *query.texts("publisher")])
    hits = search(settings, words, filters={"type": query.types}, limit=limit, facet_limit=0).results
    live = entities_by_id(workspace, [hit.bbid for hit in hits])
    return [live[hit.bbid] for hit in hits if hit.bbid in live]


def _match(workspace: Workspace, query: Query, found_types: set[str]) -> Entity | None:
    """Without a type, the text is tried as each type that was found, and must join as one alone."""
    members = (newcomer(workspace, query, type_) for type_ in ENTITY_TYPES if type_ in (query.types or found_types))
    joined = {would_join(workspace, member) for member in members if member}
    live = list(entities_by_id(workspace, filter(None, joined)).values())
    return live[0] if len(live) == 1 else None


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
        "match": score == _CERTAIN,
    }
