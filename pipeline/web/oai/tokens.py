"""Resumption tokens. Each says all that its list needs, so the server remembers nothing and none expires."""

import hmac
from base64 import urlsafe_b64decode, urlsafe_b64encode
from uuid import UUID

from msgspec import Struct, json

from pipeline.web.oai.protocol import OaiError
from pipeline.workspace.manifest import Manifest

_SIGNATURE_DIGITS = 20


class Place(Struct, frozen=True, array_like=True):
    """A list, and where its next page begins."""

    prefix: str
    set: str
    start: int | None
    end: int | None
    """With `start`, the first and the last second of its datestamps."""
    bbid: UUID = UUID(int=0)
    cursor: int = 0
    """How many items the earlier pages had."""


def token_of(place: Place, verb: str, manifest: Manifest) -> str:
    """It has no character that an address would have to escape, since some harvesters forget to."""
    content = urlsafe_b64encode(json.encode(place)).decode().rstrip("=")
    return f"{content}.{_signature(content, verb, manifest)}"


def place_of(token: str, verb: str, manifest: Manifest) -> Place:
    content, _, signature = token.rpartition(".")
    if not hmac.compare_digest(signature.encode(), _signature(content, verb, manifest).encode()):
        raise OaiError("badResumptionToken", f"That is no token of this catalogue for {verb}. Start the list again.")
    return json.decode(urlsafe_b64decode(content + "=="), type=Place)


def _signature(content: str, verb: str, manifest: Manifest) -> str:
    """The key is the workspace's id, which is random and lasts as long as the workspace does."""
    return hmac.new(manifest.id.encode(), f"{verb} {content}".encode(), "sha256").hexdigest()[:_SIGNATURE_DIGITS]
