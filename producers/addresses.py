"""Addresses, and how to show them without their credentials."""

import re
from urllib.parse import unquote

# The second branch is a password with an unescaped / ? or #, known by a colon that no port follows.
_LOGIN = re.compile(r"(\w+://)([^/?#]*|[^/?#:\[]*:(?!:|\d*[/?#])[^@]*)@")
_SECRET_PARAMETER = re.compile(r"(?i)([?&][\w.-]*(?:key|token|secret|password|pwd|sig|signature|credential)=)[^&\s]*")


def is_web(address: str) -> bool:
    return address.lower().startswith(("http://", "https://"))


def split_login(url: str) -> tuple[str, tuple[str, str] | None]:
    """The bare URL, and the user and password if it had them.

    >>> split_login("https://ann:p%40s/s@example.org/dumps@2/a.mrc")
    ('https://example.org/dumps@2/a.mrc', ('ann', 'p@s/s'))
    >>> split_login("https://example.org:8443/dumps@2/a.mrc")
    ('https://example.org:8443/dumps@2/a.mrc', None)
    """
    if not (found := _LOGIN.match(url)):
        return url, None
    user, _, password = found[2].partition(":")
    return found[1] + url[found.end() :], (unquote(user), unquote(password))


def printable(text: str) -> str:
    """The text without the logins and the secret parameters of any URL in it.

    >>> printable("zip://*.mrc::ftp://ann:secret@example.org/a.zip")
    'zip://*.mrc::ftp://example.org/a.zip'
    >>> printable("https://example.org/dump?part=2&api_key=secret")
    'https://example.org/dump?part=2&api_key=***'
    >>> printable("abfs://container@account.example.org/a.mrc")
    'abfs://container@account.example.org/a.mrc'
    """
    bare = _LOGIN.sub(lambda found: found[1] if ":" in found[2] or is_web(found[1]) else found[0], text)
    return _SECRET_PARAMETER.sub(r"\1***", bare)
