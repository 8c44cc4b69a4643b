"""The directory of an ISO 2709 record that is not as it should be: which bytes belong to which tag."""

import re
from itertools import accumulate, pairwise

from producers.errors import DamageError

FIELD_END = b"\x1e"
LEADER, ENTRY, LONGEST = 24, 12, 99_999

_FIRST_ENTRY = re.compile(rb"00[1-9]\d{4}00000")


def read_directory(head: bytes, body: bytes) -> tuple[bytes, list[bytes]]:
    """The leader and the directory's entries."""
    if not body:
        raise DamageError("not a record", "the bytes have no leader, directory and fields")
    if len(body) > LONGEST - len(head) and head[:6].isdigit():
        head = head[1:]  # The record's length has taken a sixth digit.
    if len(body) > 9_999 and (entries := _overflowed(head[LEADER:], body)):
        return head[:LEADER], entries
    # Whole entries are counted from the end, in case the leader is too short or too long.
    start = LEADER - 6 + (len(head) - LEADER + 6) % ENTRY
    entries = [head[at : at + ENTRY] for at in range(start, len(head), ENTRY)]
    aligned = start == LEADER or _FIRST_ENTRY.match(head, start)
    if not (entries and aligned and all(entry[:3].isalnum() for entry in entries)):
        raise DamageError("bad directory", "the directory is not a list of tags, lengths and offsets")
    return head[:start], entries


def _overflowed(directory: bytes, body: bytes) -> list[bytes]:
    """The entries, if the writer gave each large length or offset the extra digits that it needs."""
    entries = []
    at = offset = 0
    for content in body.split(FIELD_END)[:-1]:
        numbers = b"%04d%05d" % (len(content) + 1, offset)
        if not directory.startswith(numbers, at + 3) or not directory[at : at + 3].isalnum():
            return []
        entries.append(directory[at : at + 3] + numbers)
        at, offset = at + len(entries[-1]), offset + len(content) + 1
    return entries if at == len(directory) else []


def field_contents(entries: list[bytes], body: bytes, repairs: set[str]) -> list[bytes]:
    """The content of each entry: by the directory if it fits the terminators, and else by their order."""
    pieces = body.removesuffix(FIELD_END).split(FIELD_END)
    offsets = accumulate((len(piece) + 1 for piece in pieces), initial=0)
    placed = {b"%04d%05d" % (len(piece) + 1, offset): piece for piece, offset in zip(pieces, offsets, strict=False)}
    if {entry[3:] for entry in entries} == placed.keys():
        return [placed[entry[3:]] for entry in entries]
    repairs.add("wrong directory")
    starts = [int(entry[7:]) for entry in entries if entry[7:].isdigit()]
    if len(pieces) > len(entries):
        if len(joined := _rejoined(pieces, entries)) == len(entries):
            return joined
        if listed := _listed(pieces, entries):
            repairs.add("fields that the directory lacks, left out")
            return listed
    if len(pieces) != len(entries):
        raise DamageError(
            "bad directory", f"the directory lists {len(entries)} fields, but the record has {len(pieces)}"
        )
    if len(body) <= LONGEST and starts != sorted(starts) and any(entry[3:] in placed for entry in entries):
        return _by_remainder(entries, placed)
    return pieces


def _rejoined(pieces: list[bytes], entries: list[bytes]) -> list[bytes]:
    """Join what a stray terminator has parted: a piece after the control fields that does not start like a field."""
    controls = sum(entry < b"010" for entry in entries)
    joined = pieces[: controls + 1]
    for piece in pieces[controls + 1 :]:
        if piece[2:3] == b"\x1f":
            joined.append(piece)
        else:
            joined[-1] += piece
    return joined


def _listed(pieces: list[bytes], entries: list[bytes]) -> list[bytes]:
    """If each entry's length spans whole pieces, the piece of each span that has the $a. The others have no tag."""
    for size in (len, _characters):
        ends = {end: number for number, end in enumerate(accumulate(size(piece) + 1 for piece in pieces), 1)}
        stated = list(accumulate(int(entry[3:7]) if entry[3:7].isdigit() else 0 for entry in entries))
        if stated[-1] == max(ends) and len(ends.keys() & stated) == len(entries):
            spans = (pieces[start:end] for start, end in pairwise([0, *map(ends.__getitem__, stated)]))
            return [next((piece for piece in reversed(span) if piece[2:4] == b"\x1fa"), span[0]) for span in spans]
    return []


def _characters(piece: bytes) -> int:
    """Some writers count these in place of bytes."""
    return len(piece.decode(errors="replace"))


def _by_remainder(entries: list[bytes], placed: dict[bytes, bytes]) -> list[bytes]:
    """The fields may be out of order, so entries that fit keep their fields, and the others share the rest in order."""
    left = dict(placed)
    fitting = [left.pop(entry[3:], None) for entry in entries]
    rest = iter(left.values())
    return [next(rest) if piece is None else piece for piece in fitting]
