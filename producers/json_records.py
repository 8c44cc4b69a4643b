"""Records as JSON, in lines or in documents. Each is MARC-in-JSON or Open Library's, as its own members show."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from producers.errors import DamageError
from producers.format import Chunks, Format, Reading, Run
from producers.json_documents import cut_document, is_record, records_in
from producers.json_values import decode_object
from producers.lines import cut_lines, split_lines
from producers.marc.marc_json import from_json
from producers.streams import peek

_START = re.compile(rb'\s*(\{\s*["}]|\[\s*[\[{\]])')
_NUMBER = re.compile(rb'"001"\s*:\s*"([^"]{1,60})"')
_OWN_KEY = re.compile(rb'(?<!\{)(?<!\{ )"key"\s*:\s*"/\w+/(OL\d+[A-Z])"|^\{\s*"key"\s*:\s*"/\w+/(OL\d+[A-Z])"')


def _recognizes(head: bytes) -> bool:
    return bool(_START.match(head)) or _has_lines(head)


def _has_lines(head: bytes) -> bool:
    """Whether one of the first lines is a whole record, and neither a reply nor the last item of a list."""
    lines = [line for line in head.split(b"\n", 50)[:50] if line.strip()]
    if not lines or lines[0].lstrip().startswith(b"["):
        return False
    for line, following in pairwise([*lines, b""]):
        with suppress(DamageError):
            if line.startswith(b"{") and records_in(value := decode_object(line, set())):
                return is_record(value) and not following.lstrip().startswith((b"]", b","))
    return False


def _cut(chunks: Chunks, size: int) -> Iterator[Run]:
    head, chunks = peek(chunks)
    return cut_lines(chunks, size, decode_object) if _has_lines(head) else cut_document(chunks, size)


def _read(raw: bytes, repairs: set[str]) -> Reading:
    document = decode_object(raw, repairs)
    if "leader" in document or "fields" in document:
        return from_json(document, repairs)
    if "key" not in document:
        raise DamageError("not a record", "the object has neither MARC's leader and fields nor Open Library's key")
    return document


def _identify(raw: bytes) -> str:
    if found := _NUMBER.search(raw):
        return found[1].decode(errors="replace").strip()
    # A key that opens an inner object is a link to another record.
    return f"openlibrary:{(found[1] or found[2]).decode()}" if (found := _OWN_KEY.search(raw)) else ""


JSON = Format(name="json", recognizes=_recognizes, cut=_cut, split=split_lines, read=_read, identify=_identify)
