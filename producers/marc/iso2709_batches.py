"""The fast way through ISO 2709: the directories of many records are checked at once, as arrays."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from mappings.marc_record import MarcRecord
from producers.marc.batches import Bytes, Offsets, tags_at, windows
from producers.marc.directory import ENTRY, LEADER
from producers.marc.marc8 import MISLABELLED
from producers.marc.mending import finished_quickly

_RECORD_END, _FIELD_END, _SUBFIELD = 0x1D, 0x1E, 0x1F
_ALPHANUMERIC = np.array([bytes([byte]).isalnum() for byte in range(256)])


def read_many(raws: Sequence[bytes], repairs: Sequence[set[str]]) -> Iterator[MarcRecord | None]:
    """Each record whose structure is flawless and whose text is in UTF-8, and None for the others."""
    tags, counts, flawless = _directories(raws)
    end = 0
    for raw, its_repairs, count, is_flawless in zip(raws, repairs, counts, flawless, strict=True):
        start, end = end, end + count
        yield _record(raw, tags[start:end], its_repairs) if is_flawless else None


def _record(raw: bytes, tags: list[str], repairs: set[str]) -> MarcRecord | None:
    try:
        head, *contents, _ = raw.decode().split("\x1e")
    except UnicodeDecodeError:
        return None
    if not head.isascii():
        return None
    if head[9] != "a" and not raw.isascii():
        repairs.add(MISLABELLED)
    return finished_quickly(head[:LEADER], list(zip(tags, contents, strict=True)), raw, repairs)


def _directories(raws: Sequence[bytes]) -> tuple[list[str], list[int], list[bool]]:
    """All tags, how many of them are each record's, and whether its directory fits its fields to the byte."""
    # The padding lets the checks look beyond the end of a short record.
    data = np.frombuffer(b"".join([*raws, bytes(LEADER)]), np.uint8)
    lengths = np.array([len(raw) for raw in raws], np.intp)
    ends = lengths.cumsum()
    starts = ends - lengths
    # In a flawless record these are the terminators: the directory's, each field's and the record's.
    marks = np.flatnonzero(data < _SUBFIELD)
    first = marks.searchsorted(starts)
    counts = marks.searchsorted(ends) - first - 2
    bases = marks[first] + 1
    flawless = (
        (counts > 1)
        & (_numbers(windows(data, starts, 5)) == lengths)
        & (bases == starts + LEADER + ENTRY * counts + 1)
        & (data[bases - 1] == _FIELD_END)
        & (data[ends - 2] == _FIELD_END)
        & (data[ends - 1] == _RECORD_END)
    )
    counts *= flawless

    # From here on, the arrays have an item for each field.
    record = np.repeat(np.arange(len(raws)), counts)
    place = np.arange(len(record)) - (counts.cumsum() - counts)[record]
    entry_at = starts[record] + LEADER + ENTRY * place
    entries = windows(data, entry_at, ENTRY)
    start, end = marks[first[record] + place] + 1, marks[first[record] + place + 1]
    is_control = (entries[:, 0] == ord("0")) & (entries[:, 1] == ord("0"))
    fits = (
        (data[end] == _FIELD_END)
        & (_numbers(entries[:, 3:7]) == end + 1 - start)
        & (_numbers(entries[:, 7:]) == start - bases[record])
        & _ALPHANUMERIC[entries[:, 0]]
        & _ALPHANUMERIC[entries[:, 1]]
        & _ALPHANUMERIC[entries[:, 2]]
        & np.where(is_control, (place == 0) | np.roll(is_control, 1), _has_indicators(data, start))
    )
    flawless[record[~fits]] = False
    return tags_at(data, entry_at), counts.tolist(), flawless.tolist()


def _numbers(rows: Bytes) -> Offsets:
    """The number that each row's digits spell, or -1."""
    numbers = np.zeros(len(rows), np.intp)
    spelled = np.ones(len(rows), bool)
    for digits in np.ascontiguousarray(rows.T) - np.uint8(ord("0")):
        numbers = numbers * 10 + digits
        spelled &= digits <= 9
    return np.where(spelled, numbers, -1)


def _has_indicators(data: Bytes, starts: Offsets) -> NDArray[np.bool_]:
    signed = data.view(np.int8)  # Bytes beyond ASCII are negative.
    first, second, third = signed[starts], signed[starts + 1], signed[starts + 2]
    found: NDArray[np.bool_] = (first > _SUBFIELD) & (second > _SUBFIELD) & (third == _SUBFIELD)
    return found
