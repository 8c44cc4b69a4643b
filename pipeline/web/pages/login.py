"""Logging in and out."""

from http import HTTPStatus
from typing import Any

from litestar import Request

from pipeline.web.accounts import sessions
from pipeline.web.guards.access import anyone, own_forms, own_pages
from pipeline.web.identity import COOKIE
from pipeline.web.pages.rendering import Page, page, redirect
from pipeline.web.pages.reviewing.unsent import after_login
from pipeline.web.routing import HASHING, Visiting, route
from pipeline.web.visit import Visit


@route("/login", access=anyone)
def login_form(visit: Visiting) -> Page:
    return page(visit, "login.html", next=visit.query.get("next"), unsent="")


@route("/login", "POST", access=own_pages, threads=HASHING)
def log_in(visit: Visiting, request: Request[Any, Any, Any]) -> Page:
    name, following, unsent = visit.form.text("name"), visit.form.get("next"), visit.form.get("unsent")
    address = request.client.host if request.client else ""  # Behind trusted proxies, the one that they saw.
    if not (key := sessions.log_in(visit.site.settings, name, visit.form.get("password"), address)):
        return page(visit, "login.html", HTTPStatus.UNAUTHORIZED, next=following, unsent=unsent, failed=name)
    response = after_login(visit, key) if unsent else redirect(visit, visit.back_to(following))
    return _with_cookie(visit, response, key, sessions.SESSION_SECONDS)


@route("/logout", "POST", access=own_forms)
def log_out(visit: Visiting) -> Page:
    if visit.identity:
        sessions.log_out(visit.site.settings, visit.identity.session)
    response = redirect(visit, "/")
    response.headers["Clear-Site-Data"] = '"cache"'  # Chromium keeps pages for Back even if they are no-store.
    return _with_cookie(visit, response, "", 0)


def _with_cookie(visit: Visit, response: Page, key: str, seconds: int) -> Page:
    path, is_secure = visit.site.prefix or "/", visit.origin.startswith("https:")
    response.set_cookie(COOKIE, key, max_age=seconds, path=path, secure=is_secure, httponly=True, samesite="lax")
    return response
