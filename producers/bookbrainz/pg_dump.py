"""Finds the COPY blocks in the plain text that pg_dump writes. No SQL is run."""

import re
from collections.abc import Iterator

from msgspec import Struct

from producers.errors import DOWNLOAD_AGAIN, DumpError
from producers.format import Chunks
from producers.limits import MIB
from producers.streams import cut_at

NULL = r"\N"

_STATEMENT = re.compile(
    rb"^(?:COPY (?P<table>\S+) \((?P<columns>.*)\) FROM stdin;"
    rb"|SET client_encoding = '(?P<encoding>\w+)';"
    rb"|-- PostgreSQL database dump(?P<complete> complete)?)\n",
    re.MULTILINE,
)
_END = b"\\.\n"
_ESCAPE = re.compile(rb"\\(?:([0-7]{1,3})|x([0-9A-Fa-f]{1,2})|(.))", re.DOTALL)
_CONTROLS = {b"b": b"\b", b"f": b"\f", b"n": b"\n", b"r": b"\r", b"t": b"\t", b"v": b"\v"}


class Copy(Struct, frozen=True):
    """The header of a COPY block."""

    table: str
    """With its schema."""
    columns: tuple[str, ...]


def copied_rows(chunks: Chunks) -> Iterator[tuple[Copy, bytes]]:
    """Each block's lines, in one piece or more. Raises `DumpError` if the dump is cut off."""
    copy, open_dumps = None, 0
    for data in _whole_lines(chunks):
        at = 0
        while at < len(data):
            if copy:
                end = at if data.startswith(_END, at) else data.find(b"\n" + _END, at) + 1 or len(data)
                yield copy, data[at:end]
                copy, at = copy if end == len(data) else None, end + len(_END)
                continue
            if not (found := _STATEMENT.search(data, at)):
                break
            at = found.end()
            if found["table"]:
                copy = Copy(_name(found["table"]), tuple(map(_name, found["columns"].split(b","))))
            elif found["encoding"]:
                _check_encoding(found["encoding"].decode())
            else:  # One file may be the output of several runs.
                open_dumps += -1 if found["complete"] else 1
    if copy:
        raise DumpError(f"the dump is cut off in the table {copy.table}. {DOWNLOAD_AGAIN}")
    if open_dumps > 0:
        raise DumpError(f"the dump is cut off: it lacks pg_dump's closing line. {DOWNLOAD_AGAIN}")


def unescaped(field: str) -> str | None:
    r"""The value that a field of a row stands for.

    >>> unescaped(r"a\tb\\N \303\xa9"), unescaped(r"\N")
    ('a\tb\\N é', None)
    """
    return None if field == NULL else _ESCAPE.sub(_escaped_byte, field.encode()).decode(errors="replace")


def _escaped_byte(found: re.Match[bytes]) -> bytes:
    octal, hexadecimal, other = found.groups()
    return _CONTROLS.get(other, other) if other else bytes([(int(octal, 8) if octal else int(hexadecimal, 16)) % 256])


def _whole_lines(chunks: Chunks) -> Iterator[bytes]:
    """COPY escapes a value's own carriage returns. A last line without its end counts only if it closes something."""
    for data, is_last in cut_at(chunks, MIB, lambda data: data.rfind(b"\n") + 1):
        if not is_last:
            yield data.replace(b"\r\n", b"\n")
        elif data.rstrip().endswith((_END.rstrip(), b"dump complete")):
            yield data.rstrip() + b"\n"


def _name(written: bytes) -> str:
    return written.decode(errors="replace").strip().replace('"', "")


def _check_encoding(name: str) -> None:
    if name.upper() not in ("UTF8", "SQL_ASCII"):
        raise DumpError(f"the dump is encoded in {name}. Write it with `pg_dump --encoding=UTF8`.")
