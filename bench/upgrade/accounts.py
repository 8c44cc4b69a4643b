"""Accounts that the earlier commit makes, and whether today's server honours them."""

from collections.abc import Iterator
from http import HTTPStatus
from typing import NamedTuple

import requests

from bench.speed.commands import measure
from bench.upgrade.catalogue import Catalogue

_PASSWORD = "a password of the release"


class Tokens(NamedTuple):
    editor: str
    script: str
    limited: str
    """Of an account that may decide only in another tenant's catalogue."""
    removed: str


def add_accounts(catalogue: Catalogue) -> Tokens:
    def token(*arguments: str) -> str:
        return catalogue.ask("user", *arguments).split()[-1]

    with_password = ["sh", "-c", f'echo "{_PASSWORD}" | "$0" user add ann', catalogue.version.program]
    measure(catalogue.folder, with_password, catalogue.version.variables)
    tenants = 'accounts = "workspace/accounts.sqlite"\n[tenants.other]\nworkspace = "other"\ncollection = "other"\n'
    (catalogue.folder / "tenants.toml").write_text(tenants)
    tokens = Tokens(
        editor=token("token", "ann"),
        script=token("add", "script", "--token"),
        limited=token("add", "guest", "--token", "--tenant", "other", "-c", "tenants.toml"),
        removed=token("add", "leaver", "--token"),
    )
    catalogue.ask("user", "remove", "leaver")
    return tokens


def broken_accounts(server: str, tokens: Tokens) -> Iterator[str]:
    """A decision on an entity that does not exist shows who is let in, and records nothing."""
    with requests.Session() as client:
        client.trust_env = False
        expected = HTTPStatus.NOT_FOUND, HTTPStatus.NOT_FOUND, HTTPStatus.FORBIDDEN, HTTPStatus.UNAUTHORIZED
        for name, token, status in zip(Tokens._fields, tokens, expected, strict=True):
            headers = {"Authorization": f"Bearer {token}"}
            answer = client.post(f"http://{server}/api/entities/no:such/accept", headers=headers, json={})
            if answer.status_code != status:
                yield f"the {name} token gets {answer.status_code}, not {status}"
        client.post(f"http://{server}/login", {"name": "ann", "password": _PASSWORD}, allow_redirects=False)
        if not client.cookies:
            yield "the password does not log in"
