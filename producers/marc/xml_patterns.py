"""The fast way through MARCXML, for records that are laid out as writers lay them out.

A pattern accounts for every byte of a record. Then each tag, code and text is at a known distance from a bracket,
and those of many records are cut out at once. A record that does not fit is left to the XML parser.
"""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from operator import itemgetter

import numpy as np
import pyarrow as pa
from msgspec import Struct

from mappings.marc_record import MarcRecord
from producers.marc.batches import Bytes, Offsets, tags_at
from producers.marc.mending import Fields, finished_quickly
from producers.marc.xml_framing import PREFIX
from producers.marc.xml_references import resolved

_RECORD_START, _FIELD_START, _SUBFIELD = b"\x1d\x1e\x1f"

_START = re.compile(rb"<(%b)record(?: [\t\r\n -%%'-;=?-~]*+)?>" % PREFIX)
_BLANKS = r"[ \t\r\n]*+"
_TEXT = r"[\t -;=?-\xff]*+"
_LEADER = r"[\t -%'-;=?-\xff]*+"
_TAG = 'tag="(?!00)[0-9A-Za-z]{3}"'
_INDICATORS = r'ind1="[\w #|]" ind2="[\w #|]"'
_CODE = "[!#-%'-;=?-~]"


class _Layout(Struct, frozen=True):
    prefix: int
    """The length of the namespace prefix with its colon."""
    body: re.Pattern[bytes]
    """All that follows the start tag."""
    attributes: tuple[int, int, int]
    """How far a data field's tag and its two indicators are from the element's name."""


def read_many(raws: Sequence[bytes], repairs: Sequence[set[str]]) -> Iterator[MarcRecord | None]:
    """Each record that is plain, and None for the others."""
    for plain, its_repairs in zip(_read_all(raws), repairs, strict=True):
        yield plain and finished_quickly(*plain, its_repairs)


def read_plain(raw: bytes) -> tuple[str, Fields] | None:
    """The leader and the fields, or None if anything about the record is out of the ordinary."""
    [plain] = _read_all([raw])
    return plain and plain[:2]


def _read_all(raws: Sequence[bytes]) -> Iterator[tuple[str, Fields, bytes] | None]:
    """The leader, the fields, and all their text in UTF-8."""
    for layout, run in groupby(zip(map(_layout_of, raws), raws, strict=True), key=itemgetter(0)):
        alike = [raw for _, raw in run]
        if layout is None:
            yield from [None] * len(alike)
            continue
        tags, texts = _without_markup(alike, layout)
        end = 0
        for raw, (count, text) in zip(alike, texts, strict=True):
            start, end = end, end + count
            yield _decoded(raw, tags[start:end], text)


def _decoded(raw: bytes, tags: list[str], text: bytes) -> tuple[str, Fields, bytes] | None:
    whole = resolved(text, raw) if ord("&") in text else text
    if whole is None:
        return None
    try:
        contents = whole.decode().split("\x1e")
    except UnicodeDecodeError:
        return None
    return contents.pop(0), list(zip(tags, contents, strict=True)), whole


def _layout_of(raw: bytes) -> _Layout | None:
    if not (start := _START.match(raw)):
        return None
    layout = _layout(start[1], raw.startswith(b"tag", raw.find(b"datafield ") + 10))
    return layout if layout.body.fullmatch(raw, start.end()) else None


@lru_cache(maxsize=32)
def _layout(prefix: bytes, tag_first: bool) -> _Layout:
    def element(name: str, attributes: str, content: str) -> str:
        name = re.escape(prefix.decode()) + name
        return f"<{name}{attributes}>{content}</{name}>{_BLANKS}"

    leader = element("leader", "", _LEADER)
    control_field = element("controlfield", r' tag="00\d"', _TEXT)
    subfield = element("subfield", f' code="{_CODE}"', _TEXT)
    attributes = f" {_TAG} {_INDICATORS}" if tag_first else f" {_INDICATORS} {_TAG}"
    data_field = element("datafield", attributes, f"{_BLANKS}(?:{subfield})++")
    body = f"{_BLANKS}{leader}(?:{control_field})*+(?:{data_field})*+</{re.escape(prefix.decode())}record>"
    sample = 'datafield tag="TTT" ind1="A" ind2="B"' if tag_first else 'datafield ind1="A" ind2="B" tag="TTT"'
    return _Layout(len(prefix), re.compile(body.encode()), (sample.index("T"), sample.index("A"), sample.index("B")))


def _without_markup(raws: list[bytes], layout: _Layout) -> tuple[list[str], Iterator[tuple[int, bytes]]]:
    """All tags, and for each record how many are its own, and its leader and fields with ISO 2709's delimiters."""
    data = np.frombuffer(bytearray().join(raws), np.uint8)
    brackets = np.flatnonzero(data == ord("<"))
    # An end tag has its slash or its colon where a start tag has the initial of its name.
    names = brackets + 1 + layout.prefix
    initials = data[names]
    leaders, controls, fields, subfields = (np.flatnonzero(initials == initial) for initial in b"lcds")
    tag, first, second = layout.attributes
    tagged = np.flatnonzero((initials == ord("c")) | (initials == ord("d")))
    tags = tags_at(data, names[tagged] + np.where(initials[tagged] == ord("d"), tag, len('controlfield tag="')))

    # The delimiters overwrite the end of each start tag, so that an element leaves one stretch of bytes.
    starts, ends = np.zeros_like(brackets), np.append(brackets[1:], 0)
    starts[leaders] = at = names[leaders] + len("leader")
    data[at] = _RECORD_START
    starts[controls] = at = names[controls] + len('controlfield tag="001"')
    data[at] = _FIELD_START
    starts[fields] = at = names[fields]
    data[at], data[at + 1], data[at + 2] = _FIELD_START, data[at + first], data[at + second]
    ends[fields] = at + 3
    starts[subfields] = at = names[subfields] + len('subfield code="a')
    data[at], data[at + 1] = _SUBFIELD, data[at - 1]

    kept = np.flatnonzero(starts > 0)
    texts = _joined(data, starts[kept], ends[kept]).split(bytes([_RECORD_START]))[1:]
    counts = np.diff(tagged.searchsorted(leaders), append=len(tagged))
    return tags, zip(counts.tolist(), texts, strict=True)


def _joined(data: Bytes, starts: Offsets, ends: Offsets) -> bytes:
    """These stretches of the bytes, which are in order. Arrow copies them, as NumPy would go byte by byte."""
    bounds = np.column_stack([starts, ends]).astype(np.int64, copy=False)
    pieces = pa.Array.from_buffers(pa.large_binary(), bounds.size - 1, [None, pa.py_buffer(bounds), pa.py_buffer(data)])
    every_other = pa.Array.from_buffers(
        pa.int64(), len(bounds), [None, pa.py_buffer(np.arange(len(bounds), dtype=np.int64) * 2)]
    )
    joined: bytes = pieces.take(every_other).buffers()[2][: int((ends - starts).sum())].to_pybytes()
    return joined
