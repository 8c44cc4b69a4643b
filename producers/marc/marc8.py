"""MARC-8, and telling it from UTF-8 and Windows-1252 by the bytes.

The tables are pymarc's. Its decoder is not used, since it drops the non-sort marks and blanks out unknown bytes.
"""

import re
import unicodedata
from functools import cache

from pymarc.marc8_mapping import CODESETS, ODD_MAP

from producers.charsets import decode_utf8, is_utf8

MISLABELLED = "encoding other than the leader says"

_ASCII, _ANSEL, _EAST_ASIAN = 0x42, 0x45, 0x31
_UNKNOWN = "\ufffd"

_ESCAPE = re.compile(rb"\x1b(?:([gbps])|(\$?[(,)-]|\$)!?([1234BENQS]))")
_MARKS = "".join(sorted({chr(code) for table in CODESETS.values() for code, combines in table.values() if combines}))
_MARKS_FIRST = re.compile(f"([{_MARKS}]+)(&#x[0-9A-Fa-f]{{2,6}};|[^{_MARKS}\x1e\x1f])")
_WIDE = re.compile(rb"[\x21-\x7f][\x20-\x7f]{2}|.", re.DOTALL)

_UTF8_SEQUENCE = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}")
_HIGH = re.compile(rb"[\x80-\xff](?=(&#x|.?))", re.DOTALL)
_WESTERN_MARKS = b"\xe0\xe1\xe2\xe3\xe4\xe7\xe8\xe9\xea"


def decode(raw: bytes, repairs: set[str], *, labelled: bool) -> str:
    r"""The text of a record, in whichever encoding its bytes show. That it is `labelled` MARC-8 only settles a doubt.

    >>> spellings = b"M\xe8uller", b"M\xc3\xbcller", b"M\xfcller"
    >>> [unicodedata.normalize("NFC", decode(raw, set(), labelled=True)) for raw in spellings]
    ['Müller', 'Müller', 'Müller']
    """
    if not _is_marc8(raw, labelled):
        if labelled and not raw.isascii():
            repairs.add(MISLABELLED)
        return decode_utf8(raw, repairs)
    if not labelled:
        repairs.add(MISLABELLED)
    text = from_marc8(raw)
    if _UNKNOWN in text:
        repairs.add("bytes that are not MARC-8, shown as U+FFFD")
    return text


def _is_marc8(raw: bytes, labelled: bool) -> bool:
    escapes = b"\x1b" in raw and bool(_ESCAPE.search(raw))
    if is_utf8(raw):
        return escapes and raw.isascii()
    rest, sequences = _UTF8_SEQUENCE.subn(b"", raw)
    evidence = [_evidence(found[0], found[1]) for found in _HIGH.finditer(rest)]
    return sequences < len(evidence) and (escapes or sum(evidence) + labelled >= 2 * sequences)


@cache
def _evidence(byte: bytes, following: bytes) -> int:
    """How much sense a byte makes as MARC-8 before the next one, from -2 to 2."""
    if byte[0] not in CODESETS[_ANSEL]:
        return -2
    if byte < b"\xe0" or following >= b"\x80":
        return 0
    if following == b"&#x":  # A reference to a letter that MARC-8 lacks.
        return 2
    if not following.isalpha():
        return -2
    composes = len(unicodedata.normalize("NFC", from_marc8(byte + following))) == 1
    return 2 if composes or byte in b"\xeb\xec" else -(byte in _WESTERN_MARKS)


def from_marc8(raw: bytes) -> str:
    """Decode fields. The result is decomposed, with each mark moved behind its letter."""
    text = "\x1e".join(map(_field, raw.split(b"\x1e"))) if b"\x1b" in raw else _decoded(raw, _ASCII, _ANSEL)
    return marks_behind(text)


def marks_behind(text: str) -> str:
    return _MARKS_FIRST.sub(lambda found: found[2] + found[1], text)


def character(byte: int) -> str:
    """What a byte means in the default sets."""
    return _table(_ASCII, _ANSEL)[byte]


def _field(raw: bytes) -> str:
    """Each subfield starts in ASCII, while a set in the upper half holds to the end of the field."""
    sets = [_ASCII, _ANSEL]
    text = []
    for number, subfield in enumerate(raw.split(b"\x1f")):
        start = 1 if number else 0
        text.append("\x1f" * start + _decoded(subfield[:start], _ASCII, _ANSEL))
        for escape in _ESCAPE.finditer(subfield, start):
            text.append(_decoded(subfield[start : escape.start()], *sets))
            short, designator, final = escape.groups(b"")
            sets[designator.endswith((b")", b"-"))] = _ASCII if short == b"s" else ord(short or final)
            start = escape.end()
        text.append(_decoded(subfield[start:], *sets))
        sets[0] = _ASCII
    return "".join(text)


def _decoded(raw: bytes, low: int, high: int) -> str:
    if low != _EAST_ASIAN:
        return raw.decode("latin-1").translate(_table(low, high))
    return "".join(_wide(code) if len(code) == 3 else _table(_ASCII, high)[code[0]] for code in _WIDE.findall(raw))


def _wide(raw: bytes) -> str:
    code = int.from_bytes(raw)
    return chr(CODESETS[_EAST_ASIAN][code][0] if code in CODESETS[_EAST_ASIAN] else ODD_MAP.get(code, ord(_UNKNOWN)))


@cache
def _table(low: int, high: int) -> str:
    """The character for each byte, with these sets in the two halves. Any set can stand in either."""

    def meaning(byte: int) -> str:
        if byte <= 0x20:
            return chr(byte)
        codes = CODESETS[low if byte < 0x80 else _ANSEL if byte < 0xA0 else high]
        entry = codes.get(byte) or (codes.get(byte ^ 0x80) if byte & 0x7F > 0x20 else None)
        return chr(entry[0]) if entry else _UNKNOWN

    return "".join(map(meaning, range(256)))
