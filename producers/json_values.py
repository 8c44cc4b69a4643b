"""One JSON object, read as generously as its meaning allows."""

import json
import re
from contextlib import suppress
from typing import Any

import msgspec

from producers.charsets import decode_utf8
from producers.errors import DamageError
from producers.marc.garbling import restored, seems_garbled

_decode = msgspec.json.Decoder().decode

_ESCAPE = re.compile(rb"u(?<=[\\{]u)")  # JSON's or Sierra's. It is found fastest by its letter.
_SURROGATES = re.compile("[\ud800-\udfff]")


def decode_object(raw: bytes, repairs: set[str]) -> dict[str, Any]:
    try:
        try:
            value = _decode(raw)
        except ValueError:
            value = _lenient(decode_utf8(raw, repairs), repairs)
        is_plain = raw.isascii() and not _ESCAPE.search(raw)
        if not is_plain and seems_garbled(msgspec.json.encode(value).decode()):
            value = _restored(value, repairs)
    except RecursionError:
        raise DamageError("too deep", "the JSON is nested deeper than any record") from None
    if type(value) is not dict:
        raise DamageError("not a record", "the JSON value is not an object")
    return value


def _restored(value: Any, repairs: set[str]) -> Any:
    if isinstance(value, dict):
        return {name: _restored(member, repairs) for name, member in value.items()}
    if isinstance(value, list):
        return [_restored(item, repairs) for item in value]
    return restored(value, repairs) if isinstance(value, str) else value


def _lenient(text: str, repairs: set[str]) -> Any:
    """Python's own reader takes raw control characters, NaN and half a surrogate pair, as its writer gives them."""
    with suppress(ValueError):
        return _decode(text)
    try:
        value = json.loads(text, strict=False, parse_constant=lambda name: None)
    except ValueError as error:
        raise DamageError("malformed JSON", f"the JSON is malformed: {error}") from None
    repairs.add("characters or numbers that JSON forbids")
    return json.loads(_SURROGATES.sub("\ufffd", json.dumps(value, ensure_ascii=False)))
