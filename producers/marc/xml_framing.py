"""Finding the records in XML by their tags alone, so that damage to one cannot spread to the others."""

import re
from collections.abc import Iterator

from producers.format import Frame
from producers.limits import MIB

PREFIX = rb"(?:[A-Za-z_][\w.-]*:)?"
END_TAG = re.compile(rb"</%brecord\s*>" % PREFIX)
MARC_ELEMENT = re.compile(rb"(?:<|&lt;)%b(?:leader|controlfield|datafield|subfield)\b" % PREFIX)
DELETED = re.compile(rb"""<%bheader\s[^<>]*status\s*=\s*["']deleted["']""" % PREFIX)

# The search starts at the name, which is rare, and not at the bracket, which is everywhere.
_NAME = re.compile(rb"record(?<=[<:/]record)(?:\s[^<>]*)?/?>")
_BEFORE_NAME = re.compile(rb"<(/?)%b" % PREFIX)
_OPAQUE = re.compile(rb"<!--(?:[^-]++|-(?!-))*+-->|<!\[CDATA\[(?:(?!<!\[CDATA\[).)*?\]\]>", re.DOTALL)
_OPENING = re.compile(rb"<!--|<!\[CDATA\[")


def has(data: bytes, pair: bytes, at: int = 0) -> bool:
    """Whether a bracket and a rare character follow each other. Far faster than `in`, which stops at each tag."""
    while at := data.find(pair[1:], at) + 1:
        if data[at - 2 : at] == pair:
            return True
    return False


def masked(data: bytes) -> bytes:
    """The bytes with comments and CDATA blanked out, as tags in those are only text."""
    return _OPAQUE.sub(lambda found: b" " * len(found[0]), data) if has(data, b"<!") else data


def last_end(data: bytes) -> int:
    """The offset behind the last end tag of a record, or 0."""
    data = masked(data)
    end = len(data)
    # A comment that is still open may hold the tags that follow.
    tail = max(0, end - MIB)
    if has(data, b"<!", tail) and (opening := _OPENING.search(data, tail)):
        end = opening.start()
    while (end := data.rfind(b"record", 0, end)) > 0:
        if found := END_TAG.match(data, max(0, data.rfind(b"<", max(0, end - 100), end))):
            return found.end()
    return 0


def split(data: bytes) -> Iterator[Frame]:
    """The MARC records, and those of an envelope's records that have no MARC record in them."""
    return ((offset, raw, "") for offset, raw, _ in with_envelopes(data))


def with_envelopes(data: bytes) -> Iterator[tuple[int, bytes, bytes]]:
    """Each record's position and bytes, and what its envelope says before it."""
    view = masked(data)
    offset = 0
    after, start, deleted, envelope = 0, None, None, b""
    for tag_start, tag_end, closes in _record_tags(view):
        since = after if start is None else start
        if closes:
            if start is not None or MARC_ELEMENT.search(view, since, tag_start):
                yield offset, data[since if deleted is None else deleted : tag_end].lstrip(), envelope
                offset += 1
            after, start, deleted, envelope = tag_end, None, None, b""
            continue
        if tag_start - since > 10 and (element := MARC_ELEMENT.search(view, since, tag_start)):
            # This record has lost a tag. It shares the next one's position, as end tags are what is counted.
            yield offset, data[element.start() if start is None else start : tag_start].rstrip(), envelope
            envelope = b""
        elif start is not None:
            envelope = data[start:tag_start]
            if DELETED.search(view, start, tag_start):
                deleted = start
        start = tag_start
    if element := MARC_ELEMENT.search(view, after):
        yield offset, data[element.start() if start is None else start :].rstrip(), envelope


def _record_tags(view: bytes) -> Iterator[tuple[int, int, bool]]:
    """Where each tag of a record starts and ends, and whether it is an end tag."""
    for name in _NAME.finditer(view):
        at, end = name.span()
        start = view.rfind(b"<", max(0, at - 100), at)
        if start >= 0 and (before := _BEFORE_NAME.fullmatch(view, start, at)):
            yield start, end, bool(before[1])
            if view[end - 2] == ord("/"):
                yield end, end, True
