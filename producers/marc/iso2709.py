"""ISO 2709, read by its delimiters. The lengths and the directory are only checked, as they are so often wrong."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache
from struct import Struct

from mappings.marc_record import MarcRecord
from producers.errors import DamageError, DumpError
from producers.format import Chunks, Format, Frame, Run
from producers.marc import marc8
from producers.marc.directory import ENTRY, FIELD_END, LEADER, LONGEST, field_contents, read_directory
from producers.marc.mending import Fields, finished, mended
from producers.streams import BLANKS, CUT_OFF, cut_at

_END = b"\x1d"

_START = re.compile(rb"[\d ]{5}[ -~]{5}(?:22|  )[\d ]{5}[ -~]{7}(?:\w{3}\d{9})+\x1e")
_REMAINS = re.compile(rb"\x1e|\d{5}[a-z]")
_NO_INDICATORS = re.compile(r"\x1e(?![^\x1e\x1f][^\x1e\x1f]\x1f)")
_CONTROLS = bytes(set(range(0x1D)) - {9})


class _Tags(dict[bytes, str]):
    """One string for each tag, which all records share, so it is hashed only once. It is empty for a bad tag."""

    def __missing__(self, tag: bytes) -> str:
        return self.setdefault(tag, tag.decode()) if tag.isalnum() else ""


_TAGS = _Tags()


def _recognizes(head: bytes) -> bool:
    if FIELD_END not in head:
        return bool(re.fullmatch(rb"\s*\d{5}[a-z]{2}[ -~]{3}22\d{5}[ -~]{3}45[ -~]{2}\d*", head))
    return bool(re.search(rb"\w{3}\d{9}\x1e", head)) and not head.lstrip().startswith((b"<?xml", b"{", b"="))


def _cut(chunks: Chunks, size: int) -> Iterator[Run]:
    for data, last in cut_at(chunks, size, lambda data: data.rfind(_END) + 1):
        if not last:
            yield data, data.count(_END)
        elif data.strip(BLANKS):
            raise DumpError(CUT_OFF)


def _split(data: bytes) -> Iterator[Frame]:
    start = offset = 0
    while end := data.find(_END, start) + 1:
        raw = data[start:end]
        if raw[:5] == b"%05d" % (end - start) and raw[20:22] == b"45":
            yield offset, raw, ""
        else:
            yield from ((offset, *found) for found in _untangled(raw))
        start, offset = end, offset + 1


def _untangled(raw: bytes) -> Iterator[tuple[bytes, str]]:
    """The records in what precedes a terminator: there may be stray bytes, or records that lost their own."""
    trimmed = raw.lstrip(b"\r\n\0\x1a")
    repair = "line ends between records" if len(trimmed) < len(raw) else ""
    if trimmed[:5] == b"%05d" % len(trimmed) and _START.match(trimmed):
        yield trimmed, repair
        return
    starts = [found.start() for found in _START.finditer(trimmed)]
    if not starts or _REMAINS.search(trimmed, 0, starts[0]):
        starts.insert(0, len(trimmed) - len(trimmed.lstrip(BLANKS)))
    if starts[0]:
        repair = "stray bytes between records"
    for start, end in zip(starts, [*starts[1:], len(trimmed)], strict=True):
        if trimmed[start:end] != _END:
            yield trimmed[start:end].rstrip(b"\r\n"), repair
        repair = ""


def _read(raw: bytes, repairs: set[str]) -> MarcRecord:
    leader, fields = _sound(raw, repairs) or _damaged(raw, repairs)
    return finished(leader, fields, repairs)


def _sound(raw: bytes, repairs: set[str]) -> tuple[str, Fields] | None:
    """The short way, for a record whose fields lie in the directory's order and fill its length.

    This second reader is kept because the whole transform takes 6% longer without it.
    """
    if len(raw.translate(None, _CONTROLS)) != len(raw):
        return None
    try:
        text = raw.decode()
    except UnicodeDecodeError:
        return None
    head, *contents = text.split("\x1e")
    count = len(contents) - 1
    if count < 2 or len(head) != LEADER + ENTRY * count or not head.isascii() or contents.pop() != "\x1d":
        return None
    entries = _directory(count).unpack_from(raw, LEADER)
    tags, starts = [*map(_TAGS.__getitem__, entries[::2])], entries[1::2]
    last_length = len(raw) - 2 - raw.rfind(FIELD_END, 0, -2)
    if (
        head[:5] != f"{len(raw):05}"
        or head[-9:] != f"{last_length:04}{len(raw) - len(head) - last_length - 2:05}"
        or list(starts) != sorted(starts)
        or not all(tags)
        # Only the control fields, and the end of the record, come without indicators.
        or len(_NO_INDICATORS.findall(text)) != bisect_left(tags, "010") + 1
    ):
        return None
    if head[9] != "a" and not text.isascii():
        repairs.add(marc8.MISLABELLED)
    return head[:LEADER], list(zip(tags, contents, strict=True))


@lru_cache(maxsize=256)
def _directory(count: int) -> Struct:
    """The layout that cuts the tag and the offset out of each entry in one call."""
    return Struct("3s4x5s" * count)


def _damaged(raw: bytes, repairs: set[str]) -> tuple[str, Fields]:
    head, _, body = raw.partition(FIELD_END)
    if not raw.endswith(_END):
        if not raw.endswith(FIELD_END):
            raise DamageError("cut off", "the record breaks off in the middle, and the next one begins")
        repairs.add("missing terminator")
    elif len(raw) > LONGEST:
        repairs.add("record over 99,999 bytes")
    elif raw[:5] != b"%05d" % len(raw):
        repairs.add("wrong record length")
    leader, entries = read_directory(head.translate(None, b"\r\n"), body)
    contents = field_contents(entries, body.removesuffix(_END), repairs)
    texts = marc8.decode(FIELD_END.join(contents), repairs, labelled=leader[9:10] != b"a").split("\x1e")
    fields = [(entry[:3].decode(), text) for entry, text in zip(entries, texts, strict=True)]
    return leader.decode("latin-1"), mended(fields, repairs)


def _identify(raw: bytes) -> str:
    head, _, rest = raw.partition(FIELD_END)
    return rest.partition(FIELD_END)[0][:60].decode(errors="replace").strip() if head[24:27] == b"001" else ""


ISO_2709 = Format(name="iso2709", recognizes=_recognizes, cut=_cut, split=_split, read=_read, identify=_identify)
