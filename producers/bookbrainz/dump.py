"""The dump as a format. Its records are not in the file, but are put together once all of that has been read."""

import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing
from typing import Any

import msgspec

from mappings.bookbrainz import records
from mappings.keys import BOOKBRAINZ_MARK
from producers.bookbrainz.code_lists import code_lists
from producers.bookbrainz.documents import documents
from producers.bookbrainz.masters import find_masters
from producers.bookbrainz.tables import load_tables
from producers.errors import DumpError, NotADumpError
from producers.format import Chunks, Format, Frame, Run
from producers.json_values import decode_object
from producers.lines import split_lines
from producers.streams import peek

_ARCHIVE = b"PGDMP"
_START = re.compile(rb"\s*(?:--|\\restrict |(?:SET|SELECT|BEGIN|CREATE|COPY)\b)")
_SIGN = re.compile(rb'^(?:-- PostgreSQL database dump|(?:COPY|CREATE \w+) "?(?:book|music)brainz\b)', re.MULTILINE)
_BBID = re.compile(rb'\{"bbid":"([^"]{36})"')
_CODE_LISTS = b'{"bookbrainz":'
_PRAGMAS = "temp_store = FILE", "journal_mode = OFF", "cache_size = -65536"
"""SQLite keeps 64 MiB in memory, however large the dump is."""

_encode = msgspec.json.Encoder().encode


def _recognizes(head: bytes) -> bool:
    return head.startswith(_ARCHIVE) or bool(_START.match(head) and _SIGN.search(head))


def _cut(chunks: Chunks, size: int) -> Iterator[Run]:
    head, chunks = peek(chunks, len(_ARCHIVE))
    if head == _ARCHIVE:
        raise NotADumpError("this is an archive of pg_dump's. Make plain text of it, with `pg_restore --file`.")
    lines = _lines(chunks)
    run, count = bytearray(next(lines)), 0
    for line in lines:
        run += line
        count += 1
        if len(run) >= size:
            yield bytes(run), count
            run, count = bytearray(), 0
    if run:
        yield bytes(run), count


def _lines(chunks: Chunks) -> Iterator[bytes]:
    """The code lists, and then the records."""
    # A database without a name is a temporary file, which goes even if the process is killed.
    with closing(sqlite3.connect("", check_same_thread=False)) as database:
        try:
            for pragma in _PRAGMAS:
                database.execute(f"PRAGMA {pragma}")
            load_tables(database, chunks)
            find_masters(database)
            yield _encode({records.BOOKBRAINZ.name: code_lists(database)}) + b"\n"
            yield from (_encode(document) + b"\n" for document in documents(database))
        except sqlite3.OperationalError as error:
            advice = "Make room there, or set TMPDIR to another folder."
            raise DumpError(f"its tables cannot be kept in the temporary folder: {error}. {advice}") from error


def _split(run: bytes) -> Iterator[Frame]:
    return split_lines(run.partition(b"\n")[2] if run.startswith(_CODE_LISTS) else run)


def _code_lists(run: bytes) -> dict[str, Any]:
    return msgspec.json.decode(run[: run.index(b"\n")], type=dict) if run.startswith(_CODE_LISTS) else {}


def _identify(raw: bytes) -> str:
    return BOOKBRAINZ_MARK + found[1].decode(errors="replace") if (found := _BBID.match(raw)) else ""


BOOKBRAINZ = Format(
    name="bookbrainz",
    recognizes=_recognizes,
    cut=_cut,
    split=_split,
    read=decode_object,
    identify=_identify,
    code_lists=_code_lists,
    source=records.BOOKBRAINZ,
)
