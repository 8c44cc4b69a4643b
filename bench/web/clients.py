"""The server as a process of its own on loopback, and clients that ask it without a pause."""

import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

import click

from pipeline.settings import Settings

_PATIENCE = 60


class Timed(NamedTuple):
    milliseconds: list[float]
    errors: int
    seconds: float


@contextmanager
def serving(settings: Settings, folder: Path) -> Iterator[str]:
    """Gives the server's host and port."""
    command = [str(Path(sys.executable).with_name("bibmill")), "serve", "--host", "127.0.0.1", "--port", "0"]
    command += ["-w", settings.workspace, "--solr", settings.solr, "--collection", settings.collection]
    command += ["--no-load"] if settings.no_load else []
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=folder) as process:
        try:
            if not (process.stdout and (line := process.stdout.readline())):
                raise click.ClickException("The server did not start.")
            yield urlsplit(line.split()[-1]).netloc
        finally:
            process.terminate()


def ask(server: str, paths: Sequence[str], clients: int) -> Timed:
    """Each client keeps one connection, and asks for the next path as soon as it has an answer."""
    waiting = iter(paths)

    def client(_: int) -> list[tuple[float, bool]]:
        with closing(HTTPConnection(server, timeout=_PATIENCE)) as connection:
            return [_timed(connection, path) for path in waiting]

    started = time.perf_counter()
    with ThreadPoolExecutor(clients) as pool:
        answers = [answer for own in pool.map(client, range(clients)) for answer in own]
    return Timed([took for took, _ in answers], sum(not ok for _, ok in answers), time.perf_counter() - started)


def _timed(connection: HTTPConnection, path: str) -> tuple[float, bool]:
    started = time.perf_counter()
    try:
        connection.request("GET", path)
        response = connection.getresponse()
        ok = b"</html>" in response.read() and response.status == HTTPStatus.OK
    except (OSError, HTTPException):
        connection.close()
        ok = False
    if not ok:
        print(f"Failed: {path}", file=sys.stderr)
    return (time.perf_counter() - started) * 1000, ok
