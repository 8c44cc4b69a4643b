"""Who may do what, and the defence against requests that another site has forged."""

import hmac
from http import HTTPStatus

from pipeline.web.identity import CHALLENGE
from pipeline.web.refusal import RefusalError
from pipeline.web.visit import Visit


class OutdatedFormError(RefusalError):
    """A form from our own origin lacks this login's token."""


def anyone(visit: Visit) -> None:
    """For what tells nothing of a catalogue."""


def readers(visit: Visit) -> None:
    if visit.settings.private:
        _require_member(visit, "This catalogue is private.")


def editors(visit: Visit) -> None:
    if not visit.identity and not visit.site.has_editors:
        raise RefusalError(HTTPStatus.FORBIDDEN, "This server is read-only, since it has no accounts.")
    _require_member(visit, "Only editors can do this.")
    if visit.method == "POST":
        own_forms(visit)


def own_forms(visit: Visit) -> None:
    """The request must come from one of our own pages, or from a script with a token.

    Litestar's CSRF token is bound to no login, so a neighbouring host that sets its cookie could forge a form.
    """
    if (identity := visit.identity) and not identity.is_ambient:
        return
    own_pages(visit)
    token = visit.headers.get("x-csrf-token") or visit.form.get("csrf")
    if identity and not hmac.compare_digest(token.encode(), identity.csrf_token.encode()):
        raise OutdatedFormError(HTTPStatus.FORBIDDEN, "This form is from an earlier login, and is not saved yet.")


def own_pages(visit: Visit) -> None:
    """Browsers say where a POST comes from. Before a login there is no token to ask for besides."""
    host, origin = visit.headers["host"], visit.headers.get("origin")
    is_own = origin in (None, visit.origin, f"http://{host}", f"https://{host}")
    if not is_own or visit.headers.get("sec-fetch-site", "none") not in ("same-origin", "none"):
        raise RefusalError(HTTPStatus.FORBIDDEN, "This request came from another site.")


def _require_member(visit: Visit, reason: str) -> None:
    tenant = visit.settings.tenant
    if not visit.identity:
        raise RefusalError(HTTPStatus.UNAUTHORIZED, f"{reason} Log in, or send a token.", CHALLENGE)
    if not visit.identity.user.belongs_to(tenant):
        raise RefusalError(HTTPStatus.FORBIDDEN, f"{reason} Your account is limited to other catalogues.")
