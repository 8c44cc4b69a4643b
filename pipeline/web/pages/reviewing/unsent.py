"""Keeps a form that could not be recorded: through a login, and through any other error."""

from contextlib import suppress
from dataclasses import replace
from http import HTTPStatus
from urllib.parse import unquote, urlencode

from pipeline import review
from pipeline.errors import BibmillError
from pipeline.web.guards.access import OutdatedFormError, own_pages
from pipeline.web.identity import COOKIE
from pipeline.web.pages.rendering import Page, error_page, page, redirect
from pipeline.web.pages.reviewing.deciding import edit_page
from pipeline.web.pages.reviewing.edit_form import changed_texts
from pipeline.web.refusal import RefusalError
from pipeline.web.visit import Visit

_NOT_YET = "You are logged in again, and this is not saved yet."


def refused_page(visit: Visit, refusal: RefusalError) -> Page:
    """The page for any error. That of an editor's form loses nothing of the form."""
    if not _is_editors_form(visit):
        return error_page(visit, refusal)
    if refusal.status == HTTPStatus.UNAUTHORIZED:
        return page(visit, "login.html", refusal.status, next=visit.path, unsent=urlencode(visit.sent))
    if isinstance(refusal, OutdatedFormError) or refusal.status == HTTPStatus.SERVICE_UNAVAILABLE:
        return _offered_again(visit, refusal)
    return error_page(visit, refusal, typed=_typed(visit))


def after_login(visit: Visit, session: str) -> Page:
    """The form that a login has carried, to be sent once more. Only the editor's own click records it."""
    path, body = visit.back_to(visit.form.get("next")), visit.form.get("unsent").encode()
    resumed = replace(visit, path=path, body=body, headers=visit.headers | {"cookie": f"{COOKIE}={session}"})
    if not (resumed.is_editor and _is_editors_form(resumed)):
        return redirect(visit, "/")
    return _offered_again(resumed, RefusalError(HTTPStatus.OK, _NOT_YET))


def _is_editors_form(visit: Visit) -> bool:
    """Another site's form must not come to be offered as the editor's own."""
    is_deciding = visit.method == "POST" and visit.path.startswith(("/entity/", "/review/"))
    with suppress(RefusalError, BibmillError):
        own_pages(visit)
        return is_deciding and bool(visit.served and visit.sent)
    return False


def _offered_again(visit: Visit, refusal: RefusalError) -> Page:
    reference, state = unquote(visit.path.split("/")[2]), None
    with suppress(RefusalError, BibmillError):  # The catalogue may be what is away.
        if not visit.is_editor:
            return error_page(visit, refusal, typed=_typed(visit))
        if visit.path.endswith("/edit"):
            return edit_page(visit, reference, refusal)
        state = review.inspect(visit.settings, visit.form.get("first", reference))
    shown = page(visit, "review/unsent.html", refusal.status, refusal=refusal, state=state, typed=_typed(visit))
    shown.headers.update(refusal.headers)
    return shown


def _typed(visit: Visit) -> dict[str, tuple[str, ...]]:
    return changed_texts(visit.form) | {name: (text,) for name in ("target", "note") if (text := visit.form.get(name))}
