"""The pages of one entity: its facts, its sources and its history. None of them needs Solr."""

from collections.abc import Callable
from contextlib import suppress
from http import HTTPStatus
from typing import Any

from pipeline import review
from pipeline.decisions.database import has_log, log_path
from pipeline.entity import Entity
from pipeline.lookup.entities import NotFoundError
from pipeline.review.views.inspection import is_outdated
from pipeline.search import own_place
from pipeline.web.finding import gone, published
from pipeline.web.pages.reading.facts import described, identifier_lines
from pipeline.web.pages.reading.holdings import holdings_table
from pipeline.web.pages.reading.json_ld import json_ld
from pipeline.web.pages.reading.linked import linked_to
from pipeline.web.pages.reading.sources import sources_of
from pipeline.web.pages.rendering import Page, error_page, page, redirect
from pipeline.web.pages.rows import row_of_entity
from pipeline.web.routing import Reference, Visiting, route
from pipeline.web.visit import Visit

_MOST_DECISIONS = 200


@route("/entity/{reference:str}")
def about(visit: Visiting, reference: Reference) -> Page:
    with visit.site.turn(visit.workspace):
        return _entity_page(visit, reference, "", _about)


@route("/entity/{reference:str}/sources")
def sources(visit: Visiting, reference: Reference) -> Page:
    return _entity_page(visit, reference, "/sources", sources_of)


@route("/entity/{reference:str}/history")
def history(visit: Visiting, reference: Reference) -> Page:
    return _entity_page(visit, reference, "/history", _history)


def _about(visit: Visit, entity: Entity) -> dict[str, Any]:
    return {
        "holdings": holdings_table(entity.facts.holdings),
        "identifiers": identifier_lines(entity),
        "linked": linked_to(visit, entity),
        "json_ld": json_ld(visit, entity),
    }


def _history(visit: Visit, entity: Entity) -> dict[str, Any]:
    decisions = review.history(visit.settings, entity.bbid, limit=_MOST_DECISIONS) if has_log(visit.settings) else []
    return {"decisions": decisions[::-1]}


def _entity_page(visit: Visit, reference: str, part: str, content: Callable[[Visit, Entity], dict[str, Any]]) -> Page:
    bbid, entity = published(visit, reference)
    if bbid != reference:
        status = HTTPStatus.SEE_OTHER if ":" in reference else HTTPStatus.MOVED_PERMANENTLY
        return redirect(visit, f"/entity/{bbid}{part}", status)
    state = _state(visit, bbid, entity)
    entity = state.entity if state else entity
    if not entity or (state and state.discarded):
        return error_page(visit, gone(), discarded=state)
    values = content(visit, entity) | {"entity": entity, "row": row_of_entity(entity), "state": state, "part": part}
    values |= {"described": described(visit, entity), "has_shelf": bool(own_place(entity))}
    return page(visit, f"entity/{part.lstrip('/') or 'about'}.html", **values)


def _state(visit: Visit, bbid: str, entity: Entity | None) -> review.Inspection | None:
    """Readers are spared the work, unless the log may be ahead of what is published."""
    settings = visit.settings
    is_needed = visit.is_editor or not entity or is_outdated(settings, visit.workspace.manifest, entity)
    if is_needed and log_path(settings):
        with suppress(NotFoundError):
            return review.inspect(settings, bbid)
    return None
