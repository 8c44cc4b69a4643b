"""Which Solr a command talks to."""

from pathlib import Path

from pipeline.errors import TryLaterError
from pipeline.settings import Settings
from pipeline.solr.address import checked_ca, split_credentials
from pipeline.solr.connection import Connection
from pipeline.solr.local import LocalSolr, Server

# Finding a local server means reading every process's arguments, which takes longer than a search.
_local_servers: dict[Path, Server] = {}


def connect(settings: Settings, *, start: bool = False) -> Connection:
    """The Solr that the settings name, or else the local one, which is started if `start`."""
    if not settings.solr:
        return Connection(_local_url(settings, start), timeout=settings.solr_timeout, retries=settings.retries)
    url, user, password = split_credentials(settings.solr)
    user, password = user or settings.solr_user, password or settings.solr_password
    credentials = (user, password) if user or password else None
    return Connection(url, credentials, checked_ca(settings.solr_ca), settings.solr_timeout, settings.retries)


def _local_url(settings: Settings, start: bool) -> str:
    local = LocalSolr.of(settings)
    if start:
        return local.start(settings.solr_port, settings.solr_heap).url
    known = _local_servers.get(local.home)
    if server := known if known and known.alive() else local.running():
        _local_servers[local.home] = server
        return server.url
    raise TryLaterError(f"The local Solr is not running. Start it with `{local.command('start')}`, or give --solr.")
