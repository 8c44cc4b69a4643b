"""From a block to mapped records. Every record ends as a row, a known hash, a skip or a reject."""

from collections import Counter
from collections.abc import Callable, Sequence

from msgspec import Struct, field
from xxhash import xxh3_64_intdigest

from mappings.errors import RecordError
from mappings.keys import public_key
from mappings.marc_record import MarcRecord
from mappings.model import Record, Skip
from mappings.rules import Rules
from producers import registry
from producers.blocks import Block
from producers.errors import DamageError
from producers.format import Format
from producers.limits import MAX_RECORD, MIB
from producers.reject import Reject

Known = Callable[[Sequence[int]], Sequence[bool]]

_MAX_REASON = 500


class Row(Struct, frozen=True, gc=False):
    record: Record
    hash: int
    format: str
    raw: bytes
    """All that `reparse` needs."""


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


def parse(block: Block, rules: Rules, source: str = "", known: Known | None = None) -> Parsed:
    """Map the records of a block. `known` is asked once which of their hashes need no work."""
    format_ = registry.named(block.format)
    frames = list(format_.split(block.data))
    seed = xxh3_64_intdigest(source.encode()) if source else 0
    hashes = [xxh3_64_intdigest(raw, seed) for _, raw, _ in frames]
    seen = known(hashes) if known else [False] * len(hashes)
    parsed = Parsed()
    for (offset, raw, repair), hash_, is_known in zip(frames, hashes, seen, strict=True):
        if is_known:
            parsed.known.append(hash_)
            continue
        repairs = {repair} if repair else set()
        try:
            result = map_raw(format_, raw, rules, source, repairs)
        except Exception as error:
            key, kind, reason = diagnosis(error, format_, raw)
            parsed.rejects.append(Reject(block.origin, block.first + offset, key, kind, reason, block.format, raw))
            continue
        if isinstance(result, Skip):
            parsed.skipped[result.reason] += 1
        else:
            parsed.rows.append(Row(result, hash_, block.format, raw))
        if repairs:
            _count_repairs(parsed, repairs, f"{block.origin}, record {block.first + offset:,}", result)
    if not source:
        parsed.unsourced = sum(row.record.key.startswith("marc:") for row in parsed.rows)
    return parsed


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


def map_raw(format_: Format, raw: bytes, rules: Rules, source: str, repairs: set[str]) -> Record | Skip:
    if len(raw) > MAX_RECORD:
        raise DamageError("too large", f"the record has {len(raw):,} bytes, and the limit is {MAX_RECORD // MIB} MiB")
    reading = format_.read(raw, repairs)
    if isinstance(reading, MarcRecord):
        return rules.map_marc(reading, source)
    if isinstance(reading, dict):
        return rules.map_openlibrary(reading, source)
    return reading


def diagnosis(error: Exception, format_: Format, raw: bytes) -> tuple[str, str, str]:
    """The key, kind and reason of a reject."""
    key = error.key if isinstance(error, RecordError) else ""
    if isinstance(error, RecordError):
        kind, reason = "unmappable", str(error)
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
