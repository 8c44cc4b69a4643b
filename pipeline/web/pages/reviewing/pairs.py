"""Two entities side by side: the likely duplicates, and the form that merges."""

from functools import partial
from http import HTTPStatus

from mappings.model import ENTITY_TYPES
from pipeline import review
from pipeline.errors import BibmillError, UsageError
from pipeline.web import limits
from pipeline.web.guards.access import editors
from pipeline.web.pages.reading.linked import examples
from pipeline.web.pages.rendering import Page, page, redirect
from pipeline.web.pages.reviewing.deciding import mendable, pressed
from pipeline.web.pages.rows import Row
from pipeline.web.refusal import RefusalError
from pipeline.web.routing import BATCHES, DECIDING, Visiting, route
from pipeline.web.visit import Decide, Visit


@route("/review/duplicates", threads=BATCHES)
def duplicates(visit: Visiting) -> Page:
    skipped, type_ = visit.query.number("skip", 0, 0, limits.DEPTH), visit.query.text("type")
    pairs = review.duplicates(visit.settings, types=[type_] if type_ else (), offset=skipped, limit=1)
    comparison = review.compare(visit.settings, pairs[0].first.bbid, pairs[0].second.bbid) if pairs else None
    values: dict[str, object] = {"comparison": comparison, "skipped": skipped, "types": ENTITY_TYPES}
    values["linking"] = _linking(visit, comparison) if comparison else []
    return page(visit, "review/duplicates.html", pair=pairs[0] if pairs else None, **values)


@route("/review/merge", access=editors)
def merge_form(visit: Visiting) -> Page:
    first, second, refusal = visit.query.text("first"), visit.query.text("second"), None
    if second:
        try:
            return _merge_page(visit, first, second)
        except BibmillError as error:
            refusal = mendable(error)
    entity = review.inspect(visit.settings, first).entity
    return page(visit, "review/choose.html", _status(refusal), entity=entity, refusal=refusal)


@route("/review/merge", "POST", access=editors, threads=DECIDING)
def decide_on_pair(visit: Visiting) -> Page:
    settings, form = visit.settings, visit.form
    first, second, choose = form.text("first"), form.text("second"), form.under("choose.")
    actions: dict[str, Decide] = {
        "merge": partial(review.merge_by_field, settings, first, second, choose),
        "split": partial(review.split, settings, first, second),
    }
    if (action := form.get("action")) not in actions:
        raise UsageError("The action must be merge or split.")
    has_chosen = bool(choose or form.get("by_field"))
    if action == "merge" and not has_chosen and review.compare(settings, first, second).both_edited:
        return redirect(visit, "/review/merge", first=first, second=second, next=form.get("next"))
    versions = {first: form.get("first_version"), second: form.get("second_version")}
    try:
        return pressed(visit, versions, actions[action], visit.back_to(f"/entity/{first}", "/review"))
    except BibmillError as error:
        if not has_chosen:
            raise
        return _merge_page(visit, first, second, mendable(error))


def _merge_page(visit: Visit, first: str, second: str, refusal: RefusalError | None = None) -> Page:
    comparison = review.compare(visit.settings, first, second)
    values = {"comparison": comparison, "linking": _linking(visit, comparison), "refusal": refusal}
    return page(visit, "review/merge.html", _status(refusal), **values)


def _status(refusal: RefusalError | None) -> int:
    return refusal.status if refusal else HTTPStatus.OK


def _linking(visit: Visit, comparison: review.Comparison) -> list[list[Row]]:
    return [examples(visit, side.entity) for side in (comparison.first, comparison.second)]
