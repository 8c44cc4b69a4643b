"""The collection that a query goes to."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from pipeline.errors import UsageError
from pipeline.settings import Settings
from pipeline.solr.connection import Answer, Connection
from pipeline.solr.discovery import connect
from pipeline.solr.faults import NotFoundError

Params = dict[str, Any]
Document = dict[str, Any]
T = TypeVar("T")

# Today's /search reads `q` as a user's words. Where tenants of both kinds are searched together, it must not.
_SOLR_SYNTAX = {"defType": "lucene", "q.op": "OR", "bq": ""}


class NeedsRebuildError(UsageError):
    """The first release made the collection, and it lacks a field that the query needs."""

    def __init__(self, feature: str) -> None:
        super().__init__(f"This collection is too old for {feature}. `bibmill load --rebuild` makes a new one.")


@dataclass(frozen=True)
class Collection:
    connection: Connection
    name: str
    tenant: str | None = None
    is_first_release: bool = False
    """Whether only the fields and handlers of the first release's configset may be used."""

    @classmethod
    def of(cls, settings: Settings) -> "Collection":
        return cls(connect(settings), settings.collection, settings.tenant or None)

    def ask(self, handler: str, params: Params) -> Answer:
        return self.connection.query(self.name, handler, params)

    def find(self, params: Params) -> Answer:
        """Ask in Solr's own syntax, with the weights of a plain search."""
        return self.ask("search", params | _SOLR_SYNTAX) if self.is_first_release else self.ask("find", params)

    def documents(self, answer: Answer) -> list[Document]:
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


def of_any_release(collections: list[Collection], query: Callable[[list[Collection]], T]) -> T:
    """Query as today's configset allows, or else as the first release's does, which has no /find.

    Nothing is remembered, so a rebuild or a rollback shows at once.
    """
    try:
        return query(collections)
    except NotFoundError:
        return query([replace(collection, is_first_release=True) for collection in collections])
