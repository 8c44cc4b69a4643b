"""What `load` is measured against: two curls that post the same documents, already serialized."""

import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Self

import click

from bench.scratch_solr import wait_until_idle
from bench.speed.commands import measure, module
from pipeline.solr.admin import create_collection, delete_collection
from pipeline.solr.connection import Connection
from pipeline.solr.local import Server

_COLLECTION = "curl"
_WARM_UP_LINES = 50_000


@dataclass(frozen=True)
class Documents:
    files: list[Path]
    """JSON arrays, with a document on each line."""
    count: int

    @classmethod
    def of(cls, workspace: Path, folder: Path) -> Self:
        files = [folder / "odd.json", folder / "even.json"]
        return cls(files, int(module("bench.speed.documents", workspace, *files).output))

    def first(self, lines: int) -> "Documents":
        files, count = [path.with_suffix(".first") for path in self.files], 0
        for whole, part in zip(self.files, files, strict=True):
            with whole.open("rb") as file:
                head = list(islice(file, lines))
            part.write_bytes(b"".join(head).rstrip(b",]\n") + b"]")
            count += len(head)
        return Documents(files, count)


def warm_up(solr: Server, documents: Documents) -> None:
    """Or whoever posts first would pay for the JVM's compiling."""
    post(solr, documents.first(_WARM_UP_LINES))


def post(solr: Server, documents: Documents) -> float:
    """Seconds from the first byte to the end of the commit, in a new collection."""
    connection = Connection(solr.url, timeout=3600, retries=0)
    create_collection(connection, _COLLECTION)
    wait_until_idle(solr)
    started = time.perf_counter()
    with ThreadPoolExecutor(len(documents.files)) as pool:
        list(pool.map(partial(_curl, f"{solr.url}/{_COLLECTION}/update"), documents.files))
    connection.commit(_COLLECTION)
    seconds = time.perf_counter() - started
    found = connection.query(_COLLECTION, "select", {"q": "*:*", "defType": "lucene", "rows": 0})["response"][
        "numFound"
    ]
    if found != documents.count:
        raise click.ClickException(f"curl posted {documents.count:,} documents, but Solr has {found:,}.")
    delete_collection(connection, _COLLECTION)
    return seconds


def _curl(url: str, file: Path) -> None:
    options = ["--silent", "--show-error", "--fail", "--noproxy", "*", "--header", "Content-Type: application/json"]
    measure(file.parent, ["curl", *options, "--request", "POST", "--upload-file", file, url])
