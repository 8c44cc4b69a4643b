"""The collection that a query goes to."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from pipeline.errors import UsageError
from pipeline.settings import Settings
from pipeline.solr.connection import Answer, Connection, connect

Params = dict[str, Any]


@dataclass(frozen=True)
class Collection:
    connection: Connection
    name: str
    tenant: str | None = None

    @classmethod
    def of(cls, settings: Settings) -> "Collection":
        return cls(connect(settings), settings.collection, settings.tenant or None)

    def ask(self, handler: str, params: Params) -> Answer:
        return self.connection.query(self.name, handler, params)

    def documents(self, answer: Answer) -> list[dict[str, Any]]:
        """The documents of an answer, each marked with whose it is."""
        return [document | {"tenant": self.tenant} for document in answer["response"]["docs"]]


def collections_of(settings: Settings, tenants: Sequence[str]) -> list[Collection]:
    """The tenants' collections, or without tenants the one that the settings name."""
    own = Collection.of(settings)
    for name in tenants:
        if name not in settings.tenants:
            raise UsageError(f"There is no tenant {name!r}. The config has: {', '.join(settings.tenants) or 'none'}.")
    theirs = [Collection(own.connection, settings.tenants[name].collection, name) for name in dict.fromkeys(tenants)]
    return theirs or [own]
