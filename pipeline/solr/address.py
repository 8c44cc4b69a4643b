"""Checks on the address of a user's own Solr. No message repeats the address, which may hold a password."""

import os
from urllib.parse import unquote, urlsplit

from pipeline.errors import UsageError


def split_credentials(address: str) -> tuple[str, str, str]:
    """The bare URL, the user and the password. The password may hold any character, escaped or not.

    >>> split_credentials("https://ann:p%40s/s@solr.example.org/solr/")
    ('https://solr.example.org/solr', 'ann', 'p@s/s')
    >>> split_credentials("http://127.0.0.1:8983/solr/#/")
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


def checked_ca(path: str) -> str:
    """Absolute, since workers have their own working folders."""
    if path and not os.path.exists(path):
        raise UsageError(f"{path}: the file that `solr_ca` names does not exist.")
    return path and os.path.abspath(path)
