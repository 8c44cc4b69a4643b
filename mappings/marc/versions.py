"""What tells one version of a MARC record from another."""

import re
from hashlib import sha1

from mappings.marc.fields import clean_field
from mappings.marc_record import MarcRecord

_TIMESTAMP = re.compile(r" *[12]\d{3}(?:0[1-9]|1[0-2])[0-3]\d(?:\d{6}\.?\d|\d{0,6})", re.A)


def version_of(timestamp: str) -> tuple[int, str]:
    """A 005 as a number, and its day."""
    found = _TIMESTAMP.match(timestamp)
    if not found:
        return 0, ""
    digits = found[0].replace(".", "").lstrip()
    return int(digits.ljust(15, "0")), f"{digits[:4]}-{digits[4:6]}-{digits[6:8]}"


def text_digest(record: MarcRecord) -> str:
    """An id for a record that has no number: the same text gives the same id in any encoding."""
    text = "\x1e".join(tag + clean_field(content) for tag, content in record.fields if tag != "005")
    return "sha1-" + sha1(text.encode(errors="replace"), usedforsecurity=False).hexdigest()[:20]
