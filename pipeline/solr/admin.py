"""Collections, aliases and configsets of a SolrCloud."""

from typing import Any

from pipeline.errors import BibmillError
from pipeline.solr import configset
from pipeline.solr.connection import Answer, Connection
from pipeline.solr.faults import BadRequestError


def create_collection(connection: Connection, name: str, shards: int = 1, replicas: int = 1) -> None:
    """Create an empty collection with today's configset."""
    config = configset.name()
    # Uploaded every time, since an interrupted upload leaves a part of the files under the name.
    connection.admin("configs", {"action": "UPLOAD", "name": config, "overwrite": "true"}, configset.zipped())
    layout = {"numShards": shards, "replicationFactor": replicas, "collection.configName": config}
    try:
        _call(connection, "CREATE", name=name, waitForFinalState="true", **layout)
    except BadRequestError as error:
        raise BibmillError(f"Solr could not create the collection {name}: {error}") from None


def collections(connection: Connection) -> list[str]:
    return sorted(_call(connection, "LIST")["collections"])


def aliases(connection: Connection) -> dict[str, str]:
    return dict(_call(connection, "LISTALIASES").get("aliases", {}))


def delete_alias(connection: Connection, alias: str) -> None:
    _call(connection, "DELETEALIAS", name=alias)


def delete_collection(connection: Connection, name: str) -> None:
    _call(connection, "DELETE", name=name)


def _call(connection: Connection, action: str, **params: Any) -> Answer:
    return connection.admin("collections", {"action": action, **params})
