"""Text that should be UTF-8 and is not quite."""

import codecs
import re

STRAY_BYTES = "bytes that are not UTF-8, read as Windows-1252"

# Bare 0x98 and 0x9C are DNB's non-sort marks, and far likelier than the tilde and the ligature of the code page.
_NON_SORT = (0x98, 0x9C)
_WINDOWS = [chr(byte) if byte in _NON_SORT else bytes([byte]).decode("cp1252", "replace") for byte in range(256)]

_LEAD_BYTES = "ÂÃÄÅÊÌÍÎÐÑâ"
"""How the commonest characters start, when their UTF-8 is read as Latin-1."""
_ENCODED_AGAIN = re.compile(f"[{_LEAD_BYTES}][\x80-\xbf]")
# The search starts at the second character, which is the rarer.
_ENCODED_AGAIN_IN_UTF8 = re.compile(rb"\xc2(?<=\xc3[%b]\xc2)" % _LEAD_BYTES.encode()[1::2])


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return _WINDOWS[error.object[error.start]], error.start + 1


codecs.register_error("bibmill-windows", _as_windows)


def is_utf8(raw: bytes) -> bool:
    try:
        raw.decode()
    except UnicodeDecodeError:
        return False
    return True


def decode_utf8(raw: bytes, repairs: set[str]) -> str:
    r"""Decode, dropping no byte.

    >>> decode_utf8(b"Caf\xe9 M\xc3\xbcller", set())
    'Café Müller'
    """
    try:
        return raw.decode()
    except UnicodeDecodeError:
        repairs.add(STRAY_BYTES)
        return raw.decode(errors="bibmill-windows")


def encoded_once(text: str) -> str:
    """Undo the reading of UTF-8 as Latin-1, as often as it happened, if all of the text bears that out.

    >>> encoded_once("MÃ¼ller"), encoded_once("«IRMÃ»")
    ('Müller', '«IRMÃ»')
    """
    while _ENCODED_AGAIN.search(text):
        try:
            text = text.encode("latin-1").decode()
        except UnicodeError:
            break
    return text


def may_be_encoded_again(text: str) -> bool:
    """A quick test of a whole record, which spares nearly all of them `encoded_once`."""
    return not text.isascii() and any(map(text.__contains__, _LEAD_BYTES))


def seems_encoded_again(utf8: bytes) -> bool:
    """Whether `encoded_once` would try to undo anything in this text.

    >>> seems_encoded_again("MÃ¼ller".encode()), seems_encoded_again("© SÃO".encode())
    (True, False)
    """
    return 0xC2 in utf8 and bool(_ENCODED_AGAIN_IN_UTF8.search(utf8, utf8.find(0xC2)))
