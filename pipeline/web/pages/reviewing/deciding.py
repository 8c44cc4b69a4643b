"""The forms that decide on one entity, and the one that takes a decision back."""

from collections.abc import Mapping
from functools import partial
from http import HTTPStatus

from pipeline import review
from pipeline.errors import BibmillError, SweptFileError, UsageError
from pipeline.review.cases.values import TARGET_TYPES
from pipeline.web.guards.access import editors
from pipeline.web.pages.rendering import Page, error_page, page, redirect
from pipeline.web.pages.reviewing.edit_form import (
    added_links,
    as_values,
    changed_meanwhile,
    changed_texts,
    inputs_of,
    links_of,
    removed_links,
)
from pipeline.web.pages.rows import row_of_entity
from pipeline.web.refusal import RefusalError, refusal_of
from pipeline.web.routing import DECIDING, Reference, Visiting, route
from pipeline.web.visit import Decide, Visit

_MOST_REVISIONS = 10**9
_MENDABLE = HTTPStatus.BAD_REQUEST, HTTPStatus.NOT_FOUND, HTTPStatus.CONFLICT


@route("/entity/{reference:str}/update")
def update(visit: Visiting, reference: Reference) -> Page:
    state = review.inspect(visit.settings, reference)
    return page(visit, "review/update.html", state=state, row=row_of_entity(state.entity))


@route("/entity/{reference:str}/decide", "POST", access=editors, threads=DECIDING)
def decide(visit: Visiting, reference: Reference) -> Page:
    settings, form = visit.settings, visit.form
    actions: dict[str, Decide] = {
        "accept": partial(review.accept, settings, reference),
        "discard": partial(review.discard, settings, reference),
        "restore": partial(review.restore, settings, reference),
        "approve": partial(review.approve, settings, reference, keep=form.under("keep.")),
        "decline": partial(review.decline, settings, reference),
        "revert": partial(review.revert, settings, reference, form.number("revision", 0, 0, _MOST_REVISIONS)),
        "split": partial(review.split, settings, form.text("record")),
    }
    if form.get("action") not in actions:
        raise UsageError(f"The action must be one of: {', '.join(actions)}.")
    versions = {reference: form.get("version")}
    return pressed(visit, versions, actions[form.get("action")], visit.path.removesuffix("/decide"))


@route("/review/undo", "POST", access=editors, threads=DECIDING)
def undo(visit: Visiting) -> Page:
    """The form names its decision, so a second click finds that taken back, and goes no further."""
    try:
        visit.decide({}, partial(review.undo, visit.settings, visit.form.text("decision")), visit.form.text("note"))
    except review.InTheWayError as error:
        return error_page(visit, refusal_of(error), later=error.later)
    return redirect(visit, visit.back_to(visit.form.get("next"), "/review/decisions"), done="undo")


def pressed(visit: Visit, versions: Mapping[str, str], decide: Decide, default: str) -> Page:
    """Decide as a button says. If another button of its page was first, tell what that one did."""
    try:
        return _confirmed(visit, visit.decide(versions, decide, visit.form.text("note")), default)
    except review.AnsweredError as answered:
        return _confirmed(visit, answered.decisions, default, "first")


def _confirmed(visit: Visit, decisions: list[review.Decision], default: str, *remarks: str) -> Page:
    """Back to where the form was, which then says what was done, and offers to undo it."""
    done = [decisions[0].action, decisions[0].id, *remarks] if decisions else ["nothing"]
    return redirect(visit, visit.back_to(visit.form.get("next"), default), done=done)


def mendable(error: BibmillError) -> RefusalError:
    """The refusal to show above a form that the editor can send again. Any other error is raised."""
    if isinstance(error, SweptFileError):  # The route then starts afresh.
        raise error
    if (refusal := refusal_of(error)).status not in _MENDABLE:
        raise refusal from error
    return refusal


@route("/entity/{reference:str}/edit", access=editors)
def edit_form(visit: Visiting, reference: Reference) -> Page:
    return edit_page(visit, reference)


@route("/entity/{reference:str}/edit", "POST", access=editors, threads=DECIDING)
def edit(visit: Visiting, reference: Reference) -> Page:
    settings, form = visit.settings, visit.form

    def save(by: str, note: str) -> list[review.Decision]:
        values = as_values(changed_texts(form), review.inspect(settings, reference).entity)
        add, remove = added_links(form), removed_links(form)
        if values or add or remove:
            return review.edit(settings, reference, values, add=add, remove=remove, by=by, note=note)
        return review.accept(settings, reference, by=by, note=note)

    try:
        decisions = visit.decide({reference: form.get("version")}, save, form.text("note"))
    except BibmillError as error:
        return edit_page(visit, reference, mendable(error))
    return _confirmed(visit, decisions, visit.path.removesuffix("/edit"))


def edit_page(visit: Visit, reference: str, refusal: RefusalError | None = None) -> Page:
    """After a refusal it has the entity as it is now, merged with what the editor typed."""
    state = review.inspect(visit.settings, reference)
    return page(
        visit,
        "review/edit.html",
        refusal.status if refusal else HTTPStatus.OK,
        state=state,
        inputs=inputs_of(state.entity, visit.form),
        links=links_of(state.entity),
        roles=TARGET_TYPES,
        refusal=refusal,
        meanwhile=changed_meanwhile(state.entity, visit.form),
    )
