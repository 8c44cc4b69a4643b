"""From a block to mapped records. Every record ends as a row, a known hash, a skip or a reject."""

from collections import Counter, deque
from collections.abc import Callable, Container, Iterator, Sequence
from itertools import islice, repeat

from msgspec import Struct, field
from xxhash import xxh3_64_intdigest

from mappings.batches import Outcome
from mappings.errors import RecordError, UnimarcError
from mappings.keys import is_authority, is_holdings, public_key, source_of
from mappings.marc.carried import fingerprint
from mappings.marc.records import MARC
from mappings.marc_record import MarcRecord
from mappings.model import Record, Skip
from mappings.rules import Rules
from mappings.rules.rules import ANY_SOURCE
from producers import registry
from producers.blocks import Block
from producers.errors import UNIMARC, DamageError
from producers.format import Format, Frame, Header, Reading
from producers.limits import MAX_RECORD, MIB
from producers.reject import Reject

Known = Callable[[Sequence[int]], Sequence[bool]]

_Hashed = tuple[Frame, Header | None, int]

_MAX_REASON = 500
# Enough records to share a step's overhead, and few enough for the processor's cache.
_MAPPED_TOGETHER = 128
_HELD_TOGETHER = 16_384
"""A block of short bad lines has millions of records."""


class Fault(Struct, frozen=True, gc=False):
    """Why a record is rejected."""

    key: str
    kind: str
    reason: str


class Mapped(Struct, frozen=True, gc=False):
    result: Record | Skip | Fault
    repairs: set[str]
    mapping: str
    """`marc` or the name of a source in JSON. Empty if no rules have seen the record."""
    fingerprint: int = 0


class Row(Struct, frozen=True, gc=False):
    record: Record
    hash: int
    format: str
    raw: bytes
    """All that a backfill needs."""
    header: Header | None = None
    offset: int = 0
    """Its position in its block."""
    fingerprint: int = 0


class Parsed(Struct, kw_only=True):
    rows: list[Row] = field(default_factory=list)
    known: list[tuple[int, int]] = field(default_factory=list)
    """The hash and the offset of each record that was dropped unread."""
    skipped: Counter[str] = field(default_factory=Counter)
    rejects: list[Reject] = field(default_factory=list)
    repairs: Counter[str] = field(default_factory=Counter)
    """How many records had each kind of repair."""
    examples: dict[str, str] = field(default_factory=dict)
    """Where each kind of repair was first made."""
    unsourced: int = 0
    """How many records went under `marc`, for want of a 003 and of --source."""
    mappings: set[tuple[str, str]] = field(default_factory=set)
    """Each source that was met, with each mapping that its records took."""


def parse(
    block: Block,
    rules: Rules,
    source: str = "",
    known: Known | None = None,
    take: Callable[[Row], None] | None = None,
    only: Container[int] | None = None,
    take_rejects: Callable[[list[Reject]], bool] | None = None,
) -> Parsed:
    """Map the records of a block. `known` tells which of their hashes need no work, and `only` chooses by offset.

    With `take` and `take_rejects`, rows and rejects go there as they are made. The second says whether to go on.
    """
    parsed, records = Parsed(), _hashed(block, source, only)
    while waiting := list(islice(records, _HELD_TOGETHER)):
        if known:
            seen = list(zip(waiting, known([hash_ for _, _, hash_ in waiting]), strict=True))
            parsed.known += [(hash_, frame[0]) for (frame, _, hash_), is_known in seen if is_known]
            waiting = [each for each, is_known in seen if not is_known]
        _map_into(parsed, block, waiting, rules, source, take or parsed.rows.append)
        if take_rejects and parsed.rejects:
            rejects, parsed.rejects = parsed.rejects, []
            if not take_rejects(rejects):
                break
    return parsed


def _hashed(block: Block, source: str, only: Container[int] | None) -> Iterator[_Hashed]:
    format_, seed = registry.named(block.format), xxh3_64_intdigest(source.encode()) if source else 0
    for frame, header in zip(format_.split(block.data), format_.headers(block.data) or repeat(None), strict=False):
        if only is None or frame[0] in only:
            yield frame, header, xxh3_64_intdigest(frame[1], _seed_with(header, seed) if header else seed)


def _map_into(
    parsed: Parsed, block: Block, records: list[_Hashed], rules: Rules, source: str, take: Callable[[Row], None]
) -> None:
    format_ = registry.named(block.format)
    outcomes = map_frames(format_, [frame for frame, _, _ in records], rules, source)
    for ((offset, raw, _), header, hash_), mapped in zip(records, outcomes, strict=True):
        result = mapped.result
        parsed.mappings.add((source_of(result.key) if isinstance(result, Record) else ANY_SOURCE, mapped.mapping))
        if isinstance(result, Record):
            take(Row(result, hash_, block.format, raw, header, offset, mapped.fingerprint))
            if not source and result.key.startswith("marc:"):
                parsed.unsourced += not (is_holdings(result.key) or (header and header.alone))
        elif isinstance(result, Skip):
            parsed.skipped[result.reason] += 1
        else:
            fault = block.origin, block.first + offset, result.key, result.kind, result.reason
            parsed.rejects.append(Reject(*fault, block.format, raw, source, format_.identify(raw)))
            continue
        if mapped.repairs:
            _count_repairs(parsed, mapped.repairs, f"{block.origin}, record {block.first + offset:,}", result)


def _seed_with(header: Header, seed: int) -> int:
    """The same bytes are news when a repository sends them again with a later datestamp."""
    return xxh3_64_intdigest(f"{header.identifier} {header.datestamp}".encode(), seed)


def map_frames(format_: Format, frames: Sequence[Frame], rules: Rules, source: str) -> Iterator[Mapped]:
    """What becomes of each record. `source` is the user's name for whose they are."""
    for start in range(0, len(frames), _MAPPED_TOGETHER):
        waiting = _outcomes(format_, frames[start : start + _MAPPED_TOGETHER], rules, source)
        while waiting:  # Each record is let go while it is still in the processor's cache.
            raw, repairs, reading, outcome = waiting.popleft()
            result = _fault(outcome, format_, raw) if isinstance(outcome, Exception) else outcome
            is_title = isinstance(result, Record) and result.description and not is_authority(result.key)
            carried = fingerprint(reading) if is_title and isinstance(reading, MarcRecord) else 0
            yield Mapped(result, repairs, _mapping_of(reading, format_), carried)


def _outcomes(
    format_: Format, batch: Sequence[Frame], rules: Rules, source: str
) -> deque[tuple[bytes, set[str], Reading | Exception, Outcome]]:
    """Each record's bytes, its repairs, what was read, and what the rules made of that."""
    raws, repairs = [raw for _, raw, _ in batch], [{repair} if repair else set() for _, _, repair in batch]
    fast = format_.read_many(raws, repairs) if max(map(len, raws)) <= MAX_RECORD else [None] * len(raws)
    readings = [read or _read(format_, raw, own) for read, raw, own in zip(fast, raws, repairs, strict=True)]
    return deque(zip(raws, repairs, readings, rules.map_many(readings, source, format_.source), strict=True))


def _mapping_of(reading: Reading | Exception, format_: Format) -> str:
    if isinstance(reading, MarcRecord):
        return MARC
    return format_.source.name if isinstance(reading, dict) else ""


def _read(format_: Format, raw: bytes, repairs: set[str]) -> Reading | Exception:
    if len(raw) > MAX_RECORD:
        return DamageError("too large", f"the record has {len(raw):,} bytes, and the limit is {MAX_RECORD // MIB} MiB")
    try:
        return format_.read(raw, repairs)
    except Exception as error:
        return error


def _fault(error: Exception, format_: Format, raw: bytes) -> Fault:
    key = error.key if isinstance(error, RecordError) else ""
    if isinstance(error, RecordError):
        kind, reason = UNIMARC if isinstance(error, UnimarcError) else "unmappable", str(error)
    elif isinstance(error, DamageError):
        kind, reason = error.kind, str(error)
    else:
        kind, reason = "unexpected error", f"{type(error).__name__}: {error}"
    return Fault(key or format_.identify(raw), kind, reason[:_MAX_REASON].encode(errors="replace").decode())


def _count_repairs(parsed: Parsed, repairs: set[str], place: str, result: Record | Skip) -> None:
    for kind in sorted(repairs):
        parsed.repairs[kind] += 1
        if kind not in parsed.examples:
            parsed.examples[kind] = f"{place} ({public_key(result.key)})" if isinstance(result, Record) else place
