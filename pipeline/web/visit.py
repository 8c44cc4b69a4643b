"""One request, as handlers see it: whose it is, for which catalogue, and with what parameters."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from http import HTTPStatus
from urllib.parse import parse_qsl, quote, urlencode

from pipeline import review
from pipeline.errors import UsageError
from pipeline.migration import open_workspace
from pipeline.settings import Settings
from pipeline.web import limits
from pipeline.web.identity import Identity, identify
from pipeline.web.refusal import RefusalError
from pipeline.web.site import Catalogue, Site
from pipeline.workspace.workspace import Workspace

Parameters = Mapping[str, str | int | Iterable[str] | None]
Decide = Callable[..., list[review.Decision]]
"""A function of `review` that lacks only `by` and `note`."""

_LOCAL_PATH = re.compile(r"/(?!/)[!-\[\]-~]*")


class Fields:
    """Of a query string or a form. Litestar's parser takes any number, and caches whole forms with their passwords."""

    def __init__(self, encoded: bytes) -> None:
        try:
            self.pairs = parse_qsl(encoded.decode(errors="replace"), True, max_num_fields=limits.FIELDS)
        except ValueError:
            raise UsageError(f"A request may have {limits.FIELDS:,} parameters at most.") from None

    def all(self, name: str) -> list[str]:
        return [value for key, value in self.pairs if key == name]

    def get(self, name: str, default: str = "") -> str:
        return next(iter(self.all(name)), default)

    def text(self, name: str) -> str:
        if len(value := self.get(name).strip()) > limits.QUERY_CHARACTERS:
            raise UsageError(f"{name} may have {limits.QUERY_CHARACTERS:,} characters at most.")
        return value

    def number(self, name: str, default: int, least: int, most: int) -> int:
        if not (value := self.get(name).strip()):
            return default
        if not (re.fullmatch("-?[0-9]{1,10}", value) and least <= int(value) <= most):
            raise UsageError(f"{name} must be a whole number from {least:,} to {most:,}.")
        return int(value)

    def under(self, prefix: str) -> dict[str, str]:
        return {key.removeprefix(prefix): value for key, value in self.pairs if key.startswith(prefix)}


@dataclass
class Visit:
    site: Site
    served: Catalogue | None
    """None at the root of a site that has only tenants."""
    method: str
    path: str
    """Below the catalogue's own, as it was sent."""
    query_string: bytes
    headers: dict[str, str]
    peer: str
    """The other end of the connection, which may be a proxy."""
    body: bytes = b""

    @property
    def catalogue(self) -> Catalogue:
        if not self.served:
            raise RefusalError(HTTPStatus.NOT_FOUND, "There is nothing at this address. Choose a catalogue first.")
        return self.served

    @property
    def settings(self) -> Settings:
        return self.catalogue.settings

    @cached_property
    def workspace(self) -> Workspace:
        return open_workspace(self.settings)

    @cached_property
    def query(self) -> Fields:
        return Fields(self.query_string)

    @cached_property
    def form(self) -> Fields:
        return Fields(self.body if "x-www-form-urlencoded" in self.headers.get("content-type", "") else b"")

    @cached_property
    def identity(self) -> Identity | None:
        return identify(self.site, self.headers, self.peer)

    @property
    def is_editor(self) -> bool:
        return bool(self.served and self.identity and self.identity.user.belongs_to(self.settings.tenant))

    @cached_property
    def shows_pending(self) -> bool:
        """Where nobody has reviewed anything, it tells a reader nothing that a row is pending."""
        return self.is_editor or self.workspace.manifest.decisions > 0

    @property
    def sent(self) -> list[tuple[str, str]]:
        """The form's fields, but for the token that belongs to the login."""
        return [pair for pair in self.form.pairs if pair[0] != "csrf"]

    def decide(self, versions: Mapping[str, str], decide: Decide, note: str) -> list[review.Decision]:
        """Decide in the editor's name if the versions still hold, and publish. It is safe to ask for that twice."""
        if not self.identity:
            raise ValueError("the route lets others than editors in")
        by, request = self.identity.user.name, (self.path, self.sent or self.body)
        decisions = review.once(self.settings, versions, partial(decide, by=by, note=note), by=by, request=request)
        self.site.publisher.wake(self.settings)
        return decisions

    @property
    def came_from(self) -> str:
        """The page that a form or a link has named as the one to return to, if any."""
        with suppress(UsageError):  # Too many fields may be the very error that is being shown.
            return self.back_to(self.form.get("next") or self.query.get("next"), "")
        return ""

    @property
    def origin(self) -> str:
        return self.site.origin or f"http://{self.headers['host']}"

    @property
    def here(self) -> str:
        """This page, in the form that `back_to` takes, and without its note of what was just done."""
        kept = b"&".join(pair for pair in self.query_string.split(b"&") if not pair.startswith(b"done="))
        return self.path + ("?" + quote(kept, safe="%&=+") if kept else "")

    def url(self, path: str = "/", parameters: Parameters | None = None, **more: str | int | None) -> str:
        """A path of this catalogue, as a browser must ask for it. Empty parameters are left out."""
        given = {name: value for name, value in {**(parameters or {}), **more}.items() if value not in ("", None)}
        query = urlencode(given, doseq=True) if given else ""
        base = self.site.prefix + (self.served.path if self.served else "")
        return base + path + (query and ("&" if "?" in path else "?") + query)

    def full_url(self, path: str = "/") -> str:
        return self.origin + self.url(path)

    def back_to(self, path: str, default: str = "/") -> str:
        """A path that the client named, unless it could lead to another site."""
        return path if _LOCAL_PATH.fullmatch(path) else default
