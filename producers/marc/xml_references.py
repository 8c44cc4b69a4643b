"""The entities and character references in a plain MARCXML record, resolved as the XML parser would resolve them."""

import re
from functools import lru_cache

_REFERENCE = re.compile(rb"&(#?\w*;?)")
_NUMERIC = re.compile(rb"#(\d{1,7});|#x([0-9A-Fa-f]{1,6});")
_PREDEFINED = {b"amp;": b"&", b"lt;": b"<", b"gt;": b">", b"quot;": b'"', b"apos;": b"'"}
_ORDINARY = range(0x20, 0xD800), range(0xE000, 0xFFFE), range(0x10000, 0x10FFFD)
_NO_CHARACTERS = [character.encode() for character in "\ufffe\uffff\U0010fffd"]
_WELL_FORMED_START = re.compile(
    rb"""<[\w.:-]+(?:\s+([A-Za-z_][\w.-]*(?::[\w.-]+)?)=(?:"[^"']*"|'[^"']*')(?![^>]*\s\1=))*\s*>"""
)


def resolved(text: bytes, record: bytes) -> bytes | None:
    """The text of a record with its references resolved, or None if the parser has anything to mend or refuse.

    >>> resolved(b"M&#228;rchen &amp;lt; &#x41;", b"<record>").decode(), resolved(b"A & B", b"<record>")
    ('Märchen &lt; A', None)
    """
    parts = _REFERENCE.split(text)
    names = parts[1::2]
    parts[1::2] = characters = list(map(_character, names))
    if not all(characters) or not (_PREDEFINED.keys() >= set(names) or _is_well_formed(text, record)):
        return None
    return b"".join(parts)


@lru_cache(maxsize=16384)
def _character(name: bytes) -> bytes:
    """In UTF-8, or nothing if the name stands for no ordinary character."""
    if not (number := _NUMERIC.fullmatch(name)):
        return _PREDEFINED.get(name, b"")
    code = int(number[1]) if number[1] else int(number[2], 16)
    return chr(code).encode() if any(code in codes for codes in _ORDINARY) else b""


def _is_well_formed(text: bytes, record: bytes) -> bool:
    """What the patterns let pass, and the parser does not. It has the last word on a record with references."""
    return bool(_WELL_FORMED_START.match(record)) and (
        text.isascii() or not any(map(text.__contains__, _NO_CHARACTERS))
    )
