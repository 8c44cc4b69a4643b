"""JSON arrays, API replies and indented records, streamed through ijson and passed on as one record a line."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import ijson
import msgspec

from producers.errors import DOWNLOAD_AGAIN, DumpError, NotADumpError
from producers.format import Chunks, Run
from producers.limits import MAX_DEPTH, MAX_STRETCH
from producers.streams import cut_at, too_long

_STEP = 2048
_LISTS = ("entries", "records", "items", "results", "data")

_encode = msgspec.json.Encoder(decimal_format="number").encode


def is_record(value: Any) -> bool:
    return isinstance(value, dict) and (
        ("leader" in value and "fields" in value) or ("key" in value and "type" in value)
    )


def cut_document(head: bytes, chunks: Chunks, size: int) -> Iterator[Run]:
    lines = (_encode(record) + b"\n" for record in _records(_values(chunks, _list_path(head))))
    for data, last in cut_at(lines, size, lambda data: data.rfind(b"\n") + 1):
        if not last:
            yield data, data.count(b"\n")


def _list_path(head: bytes) -> str:
    """Where the records are, in ijson's terms. A list that is known by its name is streamed, whatever its length."""
    if head.lstrip().startswith(b"["):
        return "item"
    with suppress(ijson.JSONError, UnicodeError):
        for path, event, _ in ijson.parse(head[:_STEP]):
            if event == "start_array" and path in _LISTS:
                return f"{path}.item"
    return ""


def _records(values: Iterator[Any]) -> Iterator[Any]:
    """The records in each value. One that has none is passed on to be rejected, unless the file has none at all."""
    strays: list[Any] = []
    found = False
    for value in values:
        records = list(_within(value))
        found = found or bool(records)
        strays += records or [value]
        if found:
            yield from strays
            strays.clear()
        elif len(strays) > 100:
            break
    if strays:
        raise _refusal(strays[0])


def _within(value: Any, depth: int = 0) -> Iterator[Any]:
    if is_record(value):
        yield value
    elif isinstance(value, dict | list) and depth < 3:
        for member in value.values() if isinstance(value, dict) else value:
            yield from _within(member, depth + 1)


def _refusal(value: Any) -> DumpError:
    if isinstance(value, dict) and "error" in value:
        return DumpError(f"this is an API's error reply ({str(value['error'])[:200]!r}). Check the request.")
    if isinstance(value, dict) and "docs" in value:
        return NotADumpError("this is a search result, which only sums up records. Fetch the records themselves.")
    return NotADumpError("the JSON holds neither MARC nor Open Library records. Check that it is the right file.")


def _values(chunks: Chunks, path: str) -> Iterator[Any]:
    values = ijson.sendable_list()
    parser = ijson.items_coro(values, path, multiple_values=True)
    length = depth = 0
    steps = (chunk[start : start + _STEP] for chunk in chunks for start in range(0, len(chunk), _STEP))
    for step in steps:
        # ijson has no limits of its own, and its memory grows with the square of the depth.
        length += len(step)
        depth += step.count(b"[") + step.count(b"{") - step.count(b"]") - step.count(b"}")
        if length > MAX_STRETCH:
            raise too_long()
        if depth > MAX_DEPTH:
            raise DumpError("the JSON is nested deeper than any record. Check that it is the right file.")
        try:
            parser.send(step)
        except (ijson.JSONError, UnicodeError) as error:
            yield from values
            raise DumpError(
                f"the JSON is malformed ({_first_line(error)}). Mend it, or save it as JSON Lines in UTF-8."
            ) from error
        if values:
            yield from values
            values.clear()
            length = depth = 0
    try:
        parser.close()
    except ijson.JSONError as error:
        raise DumpError(f"the JSON ends early. {DOWNLOAD_AGAIN}") from error
    yield from values


def _first_line(error: Exception) -> str:
    message = error.args[0]
    return str(message.decode(errors="replace") if isinstance(message, bytes) else error).partition("\n")[0].rstrip(".")
