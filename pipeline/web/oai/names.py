"""The names that harvesters keep: the identifiers of items, and the specs of sets."""

import re
from contextlib import suppress
from functools import lru_cache
from urllib.parse import quote, urlsplit
from uuid import UUID

from xxhash import xxh3_64_hexdigest

from mappings.text import fold
from pipeline.settings import DOMAIN_NAME, Settings

_NO_DOMAIN = "bibmill.localhost"
_PLAIN = re.compile(r"[A-Za-z0-9_.-]{1,100}")


def domain(settings: Settings) -> str:
    """The server's own, by its settings. The name in a request may differ from one harvester to the next."""
    host = urlsplit(settings.public_url).hostname or ""
    return host if re.fullmatch(DOMAIN_NAME, host) else _NO_DOMAIN


def identifier_start(settings: Settings) -> str:
    """What stands before the bbid. Two tenants may have the same bbid."""
    tenant = f"{quote(settings.tenant, safe='')}:" if settings.tenant else ""
    return f"oai:{settings.oai_namespace or domain(settings)}:{tenant}"


def bbid_in(identifier: str, settings: Settings) -> UUID | None:
    with suppress(ValueError):
        bbid = UUID(identifier.rpartition(":")[2])
        return bbid if identifier == f"{identifier_start(settings)}{bbid}" else None
    return None


@lru_cache(4096)
def set_spec(library: str) -> str:
    """A library's name, if a spec can hold it. Otherwise its Latin words, and a hash that tells it from all others.

    >>> set_spec("DE-101"), set_spec("Bibliothèque: Nord")[:18], len(set_spec("مكتبة"))
    ('DE-101', 'bibliotheque-nord~', 13)
    """
    if _PLAIN.fullmatch(library):
        return library
    words = "-".join(re.findall("[a-z0-9]+", fold(library)))
    return f"{words[:60]}~{xxh3_64_hexdigest(library.encode())[:12]}"
