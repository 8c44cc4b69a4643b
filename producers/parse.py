"""From a block to mapped records. Every record ends as a row, a known hash, a skip or a reject."""

from collections import Counter
from collections.abc import Callable, Container, Iterator, Sequence
from itertools import islice

from msgspec import Struct, field
from xxhash import xxh3_64_intdigest

from mappings.errors import RecordError, UnimarcError
from mappings.keys import is_holdings, public_key
from mappings.marc_record import MarcRecord
from mappings.model import Record, Skip
from mappings.rules import Rules
from producers import registry
from producers.blocks import Block
from producers.errors import UNIMARC, DamageError
from producers.format import Format, Frame, Header, Reading
from producers.limits import MAX_RECORD, MIB
from producers.reject import Reject

Known = Callable[[Sequence[int]], Sequence[bool]]

Diagnosis = tuple[str, str, str]
"""The key, kind and reason of a reject."""

_Outcome = tuple[Record | Skip | Diagnosis, set[str]]
"""What becomes of a record, and its repairs."""

_MAX_REASON = 500
# Enough records to share a step's overhead, and few enough for the processor's cache.
_READ_TOGETHER, _MAPPED_TOGETHER = 512, 128


class Row(Struct, frozen=True, gc=False):
    record: Record
    hash: int
    format: str
    raw: bytes
    """All that `reparse` needs."""
    header: Header | None = None
    offset: int = 0
    """Its position in its block."""


class Parsed(Struct, kw_only=True):
    rows: list[Row] = field(default_factory=list)
    known: list[int] = field(default_factory=list)
    """The hashes of the records that were dropped unread."""
    skipped: Counter[str] = field(default_factory=Counter)
    rejects: list[Reject] = field(default_factory=list)
    repairs: Counter[str] = field(default_factory=Counter)
    """How many records had each kind of repair."""
    examples: dict[str, str] = field(default_factory=dict)
    """Where each kind of repair was first made."""
    unsourced: int = 0
    """How many records went under `marc`, for want of a 003 and of --source."""


def parse(
    block: Block,
    rules: Rules,
    source: str = "",
    known: Known | None = None,
    take: Callable[[Row], None] | None = None,
    only: Container[int] | None = None,
) -> Parsed:
    """Map the records of a block. `known` is asked once which of their hashes need no work.

    With `take`, each row goes there as it is made, and not into the result. `only` chooses records by position.
    """
    format_ = registry.named(block.format)
    frames = list(format_.split(block.data))
    headers = format_.headers(block.data) or [None] * len(frames)
    seed = xxh3_64_intdigest(source.encode()) if source else 0
    waiting = [
        (frame, header, xxh3_64_intdigest(frame[1], _seed_with(header, seed) if header else seed))
        for frame, header in zip(frames, headers, strict=True)
        if only is None or frame[0] in only
    ]
    parsed = Parsed()
    if known:
        seen = list(zip(waiting, known([hash_ for _, _, hash_ in waiting]), strict=True))
        parsed.known = [hash_ for (_, _, hash_), is_known in seen if is_known]
        waiting = [each for each, is_known in seen if not is_known]
    outcomes, take = _map_all(format_, [frame for frame, _, _ in waiting], rules, source), take or parsed.rows.append
    for ((offset, raw, _), header, hash_), (result, repairs) in zip(waiting, outcomes, strict=True):
        if isinstance(result, Record):
            take(Row(result, hash_, block.format, raw, header, offset))
            if not source and result.key.startswith("marc:"):
                parsed.unsourced += not (is_holdings(result.key) or (header and header.alone))
        elif isinstance(result, Skip):
            parsed.skipped[result.reason] += 1
        else:
            place = block.origin, block.first + offset
            parsed.rejects.append(Reject(*place, *result, block.format, raw, source, format_.identify(raw)))
            continue
        if repairs:
            _count_repairs(parsed, repairs, f"{block.origin}, record {block.first + offset:,}", result)
    return parsed


def _seed_with(header: Header, seed: int) -> int:
    """The same bytes are news when a repository sends them again with a later datestamp."""
    return xxh3_64_intdigest(f"{header.identifier} {header.datestamp}".encode(), seed)


def _map_all(format_: Format, frames: list[Frame], rules: Rules, source: str) -> Iterator[_Outcome]:
    """What the fast way leaves over is mapped alone."""
    repairs = [{repair} if repair else set() for _, _, repair in frames]
    raws = [raw for _, raw, _ in frames]
    readings = _read_all(format_, raws, repairs)
    place = 0
    while batch := list(islice(readings, _MAPPED_TOGETHER)):
        for reading, mapped in zip(batch, rules.map_many(batch, source), strict=True):
            result: Record | Skip | Diagnosis
            try:
                result = mapped or _mapped(reading, rules, source)
            except Exception as error:
                result = diagnosis(error, format_, raws[place])
            yield result, repairs[place]
            place += 1


def _read_all(format_: Format, raws: list[bytes], repairs: list[set[str]]) -> Iterator[Reading | Exception]:
    """What the fast way leaves over is read alone."""
    for start in range(0, len(raws), _READ_TOGETHER):
        some, their_repairs = raws[start : start + _READ_TOGETHER], repairs[start : start + _READ_TOGETHER]
        fast = format_.read_many(some, their_repairs) if max(map(len, some)) <= MAX_RECORD else [None] * len(some)
        for reading, raw, its_repairs in zip(fast, some, their_repairs, strict=True):
            try:
                yield reading or _read(format_, raw, its_repairs)
            except Exception as error:
                yield error


def reparse(format: str, raw: bytes, rules: Rules, source: str) -> Record | Skip:
    """Map a stored record again, or raise `RecordError`. `source` is the override that it was first read with."""
    format_ = registry.named(format)
    try:
        return map_raw(format_, raw, rules, source, set())
    except RecordError:
        raise
    except Exception as error:
        key, _, reason = diagnosis(error, format_, raw)
        raise RecordError(reason, key=key) from error


def reparse_many(
    format: str, raws: Sequence[bytes], rules: Rules, source: str
) -> Iterator[Record | Skip | RecordError]:
    """Like `reparse` for each record, but faster, and with each error in its record's place."""
    for result, _ in _map_all(registry.named(format), [(0, raw, "") for raw in raws], rules, source):
        yield result if isinstance(result, (Record, Skip)) else RecordError(result[2], key=result[0])


def map_raw(format_: Format, raw: bytes, rules: Rules, source: str, repairs: set[str]) -> Record | Skip:
    return _mapped(_read(format_, raw, repairs), rules, source)


def _read(format_: Format, raw: bytes, repairs: set[str]) -> Reading:
    if len(raw) > MAX_RECORD:
        raise DamageError("too large", f"the record has {len(raw):,} bytes, and the limit is {MAX_RECORD // MIB} MiB")
    return format_.read(raw, repairs)


def _mapped(reading: Reading | Exception, rules: Rules, source: str) -> Record | Skip:
    if isinstance(reading, Exception):
        raise reading
    if isinstance(reading, MarcRecord):
        return rules.map_marc(reading, source)
    if isinstance(reading, dict):
        return rules.map_openlibrary(reading, source)
    return reading


def diagnosis(error: Exception, format_: Format, raw: bytes) -> Diagnosis:
    key = error.key if isinstance(error, RecordError) else ""
    if isinstance(error, RecordError):
        kind, reason = UNIMARC if isinstance(error, UnimarcError) else "unmappable", str(error)
    elif isinstance(error, DamageError):
        kind, reason = error.kind, str(error)
    else:
        kind, reason = "unexpected error", f"{type(error).__name__}: {error}"
    return key or format_.identify(raw), kind, reason[:_MAX_REASON].encode(errors="replace").decode()


def _count_repairs(parsed: Parsed, repairs: set[str], place: str, result: Record | Skip) -> None:
    for kind in sorted(repairs):
        parsed.repairs[kind] += 1
        if kind not in parsed.examples:
            parsed.examples[kind] = f"{place} ({public_key(result.key)})" if isinstance(result, Record) else place
