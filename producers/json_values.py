"""One JSON object, read as generously as its meaning allows."""

import json
import re
from typing import Any

import msgspec

from producers.charsets import decode_utf8
from producers.errors import DamageError

_decode = msgspec.json.Decoder().decode

_SURROGATES = re.compile("[\ud800-\udfff]")


def decode_object(raw: bytes, repairs: set[str]) -> dict[str, Any]:
    try:
        value = _value(raw, repairs)
    except RecursionError:
        raise DamageError("too deep", "the JSON is nested deeper than any record") from None
    if not isinstance(value, dict):
        raise DamageError("not a record", "the JSON value is not an object")
    return value


def _value(raw: bytes, repairs: set[str]) -> Any:
    try:
        return _decode(raw)
    except ValueError:
        text = decode_utf8(raw, repairs)
    try:
        return _decode(text)
    except ValueError:
        return _lenient(text, repairs)


def _lenient(text: str, repairs: set[str]) -> Any:
    """Python's own reader takes raw control characters, NaN and half a surrogate pair, as its writer gives them."""
    try:
        value = json.loads(text, strict=False, parse_constant=lambda name: None)
    except ValueError as error:
        raise DamageError("malformed JSON", f"the JSON is malformed: {error}") from None
    repairs.add("characters or numbers that JSON forbids")
    return json.loads(_SURROGATES.sub("\ufffd", json.dumps(value, ensure_ascii=False)))
