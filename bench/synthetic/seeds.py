"""The real records that made-up ones are modelled on: the corpus if BIBMILL_CORPUS names it, or else the samples."""

import gzip
import io
import json
import os
from functools import cache
from pathlib import Path
from typing import Any

import pymarc

from pipeline.bundled import SAMPLES


def folder() -> Path:
    corpus = os.environ.get("BIBMILL_CORPUS")
    return Path(corpus).resolve() / "dumps" if corpus else SAMPLES


def files() -> list[Path]:
    return [*_marc_files(), *(path for kind in ("author", "edition", "work") for path in _open_library_files(kind))]


@cache
def marc_books() -> list[pymarc.Record]:
    """LOC's and DNB's monographs, each once."""
    books = {}
    for path in _marc_files():
        for record in _marc_records(_content(path)):
            if str(record.leader)[5:8] in ("nam", "cam", "pam") and "245" in record:
                books[record["001"].data] = record
    return list(books.values())


@cache
def open_library(kind: str) -> list[dict[str, Any]]:
    """The first thousand records of each file of editions, works or authors."""
    rows = [line.split(b"\t") for path in _open_library_files(kind) for line in _content(path).splitlines()[:1000]]
    return [json.loads(row[4]) for row in rows if row[0].decode() == f"/type/{kind}"]


def _marc_files() -> list[Path]:
    return sorted([*folder().glob("loc/*"), *folder().glob("dnb/*")])


def _open_library_files(kind: str) -> list[Path]:
    return sorted(folder().glob(f"openlibrary/ol_dump_{kind}s*"))


def _marc_records(content: bytes) -> list[pymarc.Record]:
    if content.startswith(b"<"):
        return list(pymarc.parse_xml_to_array(io.BytesIO(content)))  # type: ignore[no-untyped-call]
    return [record for record in pymarc.MARCReader(content) if record]


def _content(path: Path) -> bytes:
    return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
