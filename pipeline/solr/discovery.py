"""Which Solr a command talks to."""

import os
from pathlib import Path
from urllib.parse import unquote, urlsplit

from pipeline.errors import TryLaterError, UsageError
from pipeline.settings import Settings
from pipeline.solr.connection import Connection
from pipeline.solr.local import LocalSolr, warn_if_unguarded
from pipeline.solr.privacy import close_private
from pipeline.solr.processes import Server, own_server

# Finding a local server means reading every process's arguments, which takes longer than a search.
_local_servers: dict[Path, Server] = {}


def connect(settings: Settings, *, start: bool = False) -> Connection:
    """The Solr that the settings name, or else the local one, which is started if `start`.

    A local Solr of this user's learns which catalogues are private, however it was named.
    """
    if not settings.solr:
        server = _local_server(settings, start)
        return _to_local(server, server.url, settings)
    url, user, password = _split_credentials(settings.solr)
    if named := own_server(url, look_again=start):
        if start and not named.is_guarded:
            named = LocalSolr(named.home).start_for(settings)
        return _to_local(named, url, settings)
    user, password = user or settings.solr_user, password or settings.solr_password
    credentials = (user, password) if user or password else None
    return Connection(url, credentials, _checked_ca(settings.solr_ca), settings.solr_timeout, settings.retries)


def local_home(settings: Settings) -> Path | None:
    """The folder of the Solr that `connect` gives, if that is a local one."""
    if not settings.solr:
        return LocalSolr.of(settings).home
    server = own_server(_split_credentials(settings.solr)[0])
    return server.home if server else None


def _to_local(server: Server, url: str, settings: Settings) -> Connection:
    warn_if_unguarded(server)
    if server.is_own:
        close_private(server.home, settings)
    return Connection(url, timeout=settings.solr_timeout, retries=settings.retries, is_own=server.is_own)


def _local_server(settings: Settings, start: bool) -> Server:
    local = LocalSolr.of(settings)
    if start:
        return local.start_for(settings)
    known = _local_servers.get(local.home)
    if server := known if known and known.alive() else local.running():
        _local_servers[local.home] = server
        return server
    raise TryLaterError(f"The local Solr is not running. Start it with `{local.command('start')}`, or give --solr.")


def _split_credentials(address: str) -> tuple[str, str, str]:
    """The bare URL, the user and the password. The password may hold any character, escaped or not, so no error has it.

    >>> _split_credentials("https://ann:p%40s/s@solr.example.org/solr/")
    ('https://solr.example.org/solr', 'ann', 'p@s/s')
    >>> _split_credentials("http://127.0.0.1:8983/solr/#/")
    ('http://127.0.0.1:8983/solr', '', '')
    """
    scheme, _, rest = address.strip().partition("://")
    userinfo, _, location = rest.rpartition("@")
    user, _, password = userinfo.partition(":")
    try:
        parts = urlsplit(f"{scheme}://{location}")
        valid = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        valid = False
    if not valid:
        raise UsageError("--solr needs a base URL such as http://127.0.0.1:8983/solr.")
    return f"{parts.scheme}://{parts.netloc}{parts.path.rstrip('/')}", unquote(user), unquote(password)


def _checked_ca(path: str) -> str:
    """Absolute, since workers have their own working folders."""
    if path and not os.path.exists(path):
        raise UsageError(f"{path}: the file that `solr_ca` names does not exist.")
    return path and os.path.abspath(path)
