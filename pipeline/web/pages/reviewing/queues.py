"""The lists under /review: what waits for editors, and what they have decided. Readers may look at them."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

from mappings.model import ENTITY_TYPES
from pipeline import review
from pipeline.errors import BibmillError
from pipeline.normalize.gate import records_by_source
from pipeline.web.pages.paging import SIZE, changed_url
from pipeline.web.pages.rendering import Page, page
from pipeline.web.pages.rows import row_of_entity
from pipeline.web.routing import BATCHES, Visiting, route
from pipeline.web.visit import Visit

_MOST_DECISIONS = 10**10 - 1


@route("/review", threads=BATCHES)
def imports(visit: Visiting) -> Page:
    return _queue(visit, "review/imports.html", review.recent_imports)


@route("/review/updates", threads=BATCHES)
def updates(visit: Visiting) -> Page:
    return _queue(visit, "review/updates.html", review.pending_updates)


@route("/review/decisions", threads=BATCHES)
def decisions(visit: Visiting) -> Page:
    asked, before = visit.query.text, visit.query.number("after", 0, 0, _MOST_DECISIONS)
    filters = {"action": asked("action"), "by": asked("by"), "type_": asked("type"), "name": asked("name")}
    found = review.decisions(visit.settings, before=before, limit=SIZE, **filters)
    return page(
        visit,
        "review/decisions.html",
        entries=[(each, _discarded_by(visit, each)) for each in found.entries],
        next=str(found.next or ""),
        is_filtered=any(filters.values()),
        types=ENTITY_TYPES,
        changed=partial(changed_url, visit),
    )


def _discarded_by(visit: Visit, decision: review.Decision) -> review.Inspection | None:
    """The entity that an editor could restore from this decision."""
    if visit.is_editor and decision.action == "discard" and decision.stands:
        with suppress(BibmillError):
            return state if (state := review.inspect(visit.settings, decision.bbid)).discarded else None
    return None


def _queue(visit: Visit, template: str, read: Callable[..., review.Queue]) -> Page:
    asked = visit.query.text
    queue = read(visit.settings, source=asked("source"), type_=asked("type"), after=asked("after"), limit=SIZE)
    return page(
        visit,
        template,
        entries=[(entry, row_of_entity(entry.entity)) for entry in queue.entries],
        next=queue.next,
        sources=list(records_by_source(visit.workspace.manifest.fill)),
        types=ENTITY_TYPES,
        changed=partial(changed_url, visit),
    )
