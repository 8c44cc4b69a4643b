"""Spreads inputs over the workers: this process decompresses and cuts blocks, and they parse and map them."""

import logging
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from operator import itemgetter

import msgspec
from msgspec.structs import replace
from xxhash import xxh3_64

from mappings.keys import is_holdings, source_of
from pipeline.errors import BibmillError
from pipeline.produce.arrivals import PLACES_AN_INPUT, Arrivals
from pipeline.produce.batches import Batch, total_size
from pipeline.produce.deliveries import Delivery
from pipeline.produce.disk_space import DiskEstimate
from pipeline.produce.error_budget import RejectForecast
from pipeline.produce.gnd_deletions import may_name_idn, with_gnd_ids
from pipeline.produce.known import DROPPED, SEEN, KnownHashes
from pipeline.produce.mended import Mending
from pipeline.produce.receipts import Receipt, warn_of_rejects
from pipeline.produce.rules import RuleFiles
from pipeline.produce.snapshots import StoredSources, note_unreadable
from pipeline.produce.times import TIME
from pipeline.produce.unread_items import TitleSample, warn_of_unread_items
from pipeline.tasks.progress import progress
from pipeline.tasks.steps import FAN_IN, Steps
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.store import new_name
from pipeline.workspace.summary import Finding
from producers import registry
from producers.blocks import Block, read_blocks
from producers.errors import DumpError
from producers.inputs import Input
from producers.parse import Row, parse
from producers.reject import Reject

log = logging.getLogger(__name__)

BLOCK_BYTES = 8 << 20
_LARGEST_BLOCK = 3
"""Larger blocks can spare a large input one round of merging."""
_SMALL_INPUT = 2 << 20
_NO_SYSTEM_ID = "this source goes by 999 $c or 907 $a, and the deletion has only a 001. Use `bibmill remove`."


@dataclass(eq=False)
class InputRead:
    input: Input
    delivery: Delivery
    number: int
    """In the order of the paths."""
    receipts: list[Receipt] = field(default_factory=list)
    content: str = ""
    members: list[tuple[int, str]] = field(default_factory=list)
    """The first place and the name of the file, or of each file in an archive."""

    @property
    def records(self) -> int:
        return sum(receipt.read for receipt in self.receipts)

    @property
    def mappings(self) -> set[tuple[str, str]]:
        return {each for receipt in self.receipts for each in receipt.mappings}

    @property
    def sources(self) -> set[str]:
        return {source for receipt in self.receipts for source in receipt.sources}


@dataclass(frozen=True)
class _Share:
    """Which records of a block a task takes, and as whose."""

    first_place: int
    source: str
    only: frozenset[int] | None
    path: str = field(default_factory=lambda: f"scratch/blocks/{new_name()}")


@dataclass(frozen=True)
class _Piece:
    block: Block
    share: _Share
    input_bytes: int
    read: InputRead


@dataclass(frozen=True)
class _Task:
    share: _Share
    bucket: Bucket
    known: KnownHashes
    rules: RuleFiles
    run: int
    allowed_rejects: float
    system_ids: list[str]
    snapshot: StoredSources | None


def read_inputs(
    steps: Steps,
    batch: Batch,
    inputs: Sequence[Input],
    mendings: dict[str, Mending],
    room: DiskEstimate,
    *,
    snapshot: bool,
) -> list[InputRead]:
    """Parse the inputs. An input that cannot be read fails its source. The receipts are yet to be entered."""
    job, reads = steps.job, [InputRead(each, batch.delivery_of(each), number) for number, each in enumerate(inputs)]
    workspace, rules, warned = job.workspace, RuleFiles.of(job.settings, job.workspace.manifest), set(job.run.rejects)
    known, sources = KnownHashes.of(workspace), StoredSources.of(workspace.manifest) if snapshot else None
    total, owners = total_size(inputs), list[InputRead]()
    forecast = RejectForecast(job.settings.error_budget, total)

    def pieces() -> Iterator[_Piece]:
        for read in reads:
            try:
                for piece in _pieces(read, _block_bytes(total), batch.source, mendings.get(read.input.path)):
                    forecast.note_input(piece.block.count, piece.input_bytes)
                    owners.append(read)
                    yield piece
            except DumpError as error:
                read.delivery.fail(error)
                steps.journal.abandon()

    def prepare(piece: _Piece) -> _Task:
        # Sent with its task it is no quicker, and the scheduler would hold the blocks of all workers in its memory.
        workspace.store.write(piece.share.path, [msgspec.msgpack.encode(piece.block)], durable=False)
        system_ids = workspace.manifest.system_ids
        return _Task(piece.share, steps.bucket(), known, rules, job.run.number, forecast.allowed, system_ids, sources)

    def done(piece: _Piece, receipt: Receipt) -> None:
        workspace.store.remove([piece.share.path])
        advance(piece.input_bytes)
        warn_of_rejects(receipt, warned)
        room.note(piece.read.input, piece.input_bytes, sum(each.part.size for each in receipt.written))
        if forecast.is_hopeless(piece.read.delivery.key, receipt):
            piece.read.delivery.is_cut_short = True
            steps.journal.abandon()

    with progress("Reading", total, "bytes") as advance:
        small = total is not None and total < _SMALL_INPUT
        try:
            receipts = steps.perform(_parse_block, Receipt, pieces(), small=small, prepare=prepare, done=done)
        except DumpError as error:  # A worker lacks the format.
            raise BibmillError(f"{error} Nothing was published.") from error
    for read, receipt in zip(owners, receipts, strict=True):
        read.receipts.append(receipt)
    for read in reads:
        _release_held(steps, read, batch.source)
    _warn_of_unsourced({receipt.unsourced_in for receipt in receipts} - {""})
    warn_of_unread_items(each for receipt in receipts for each in receipt.sightings)
    return reads


def locator(reads: Sequence[InputRead]) -> Callable[[int], tuple[str, int]]:
    """A function that gives the file and the position of a place."""
    return partial(_locate, [member for read in reads for member in read.members])


def _locate(members: list[tuple[int, str]], place: int) -> tuple[str, int]:
    first_place, origin = members[bisect_right(members, place, key=itemgetter(0)) - 1]
    return origin, place - first_place + 1


def _block_bytes(total: int | None) -> int:
    return min(max(BLOCK_BYTES, int((total or 0) * 1.1 / FAN_IN)), BLOCK_BYTES * _LARGEST_BLOCK)


def _pieces(read: InputRead, block_bytes: int, source: str, mending: Mending | None) -> Iterator[_Piece]:
    amounts, content, place = list[int](), xxh3_64(), read.number * PLACES_AN_INPUT
    blocks = read_blocks(read.input, block_bytes, amounts.append)
    while not (read.delivery.is_left_out or read.delivery.is_cut_short) and (block := next(blocks, None)):
        content.update(block.data)
        if block.first == 1:
            read.members.append((place, block.origin))
        for own_source, only in mending.shares_of(block) if mending else [(source, None)]:
            piece = _Piece(block, _Share(place, own_source, only), sum(amounts), read)
            amounts.clear()
            yield piece
        place += block.count
    read.content = content.hexdigest()


def _release_held(steps: Steps, read: InputRead, source: str) -> None:
    if held := [row for receipt in read.receipts for row in receipt.held]:
        bucket, arrivals = steps.bucket(), Arrivals()
        for row in with_gnd_ids(steps.job.workspace, held):
            arrivals.add(row, steps.job.run.number)
        arrivals.write(bucket, source)
        read.receipts.append(Receipt(written=bucket.close()))


def _warn_of_unsourced(files: set[str]) -> None:
    if files:
        log.warning(
            "%s%s: records without a 003 go under the source `marc`, where two catalogues' numbers would collide. "
            "Name their source with --source.",
            min(files),
            f" and {len(files) - 1} more" if len(files) > 1 else "",
        )


def _deletes_by_001(row: Row, system_ids: list[str]) -> bool:
    """In a source that goes by its library system's ids, that number may be another book's key."""
    record = row.record
    if record.description or source_of(record.key) not in system_ids:
        return False
    is_title = record.type == "Edition" and not is_holdings(record.key)
    return is_title and not (record.has_system_id or record.suppressed or row.header)


def _parse_block(task: _Task) -> Receipt:
    bucket, share = task.bucket, task.share
    block = msgspec.msgpack.decode(bucket.store.read(share.path), type=Block)
    arrivals, receipt, misnumbered = Arrivals(), Receipt(), list[Reject]()
    rules, sample = task.rules.load(), TitleSample()

    def take(row: Row) -> None:
        sample.offer(row)
        if may_name_idn(row.record):
            receipt.held.append(replace(row, offset=share.first_place + row.offset))
        elif _deletes_by_001(row, task.system_ids):
            place, why = (block.origin, block.first + row.offset), ("unmappable", _NO_SYSTEM_ID)
            misnumbered.append(Reject(*place, row.record.key, *why, row.format, row.raw, share.source))
        else:
            arrivals.add(row, task.run)

    def take_rejects(rejects: list[Reject]) -> bool:
        receipt.reject(bucket.store, rejects)
        if task.snapshot:
            note_unreadable(bucket, rejects, task.snapshot, share.first_place)
        receipt.is_cut_short = receipt.rejected > task.allowed_rejects
        return not receipt.is_cut_short

    known = task.known if task.known.layers else None
    parsed = parse(block, rules, share.source, known, take, share.only, take_rejects)
    receipt.reject(bucket.store, misnumbered)
    rows = arrivals.write(bucket, share.source, share.first_place)
    bucket.write(DROPPED, [(hash_.to_bytes(8), share.first_place + offset) for hash_, offset in parsed.known])
    if task.snapshot:
        bucket.write(SEEN, rows.with_columns(time=TIME))
    return replace(
        receipt,
        written=[*bucket.close(), *receipt.written],
        stored=len(arrivals) + len(receipt.held),
        unchanged=len(parsed.known),
        with_system_ids=sorted(rows.filter("has_system_id", state="live")["source"].unique()),
        sources=sorted(rows["source"].unique()),
        mappings=parsed.mappings,
        code_lists=registry.named(block.format).code_lists(block.data),
        unsourced_in=block.origin if parsed.unsourced else "",
        sightings=sample.sightings(rules),
        skips={reason: Finding(count, block.origin) for reason, count in parsed.skipped.items()},
        repairs={kind: Finding(count, parsed.examples.get(kind, "")) for kind, count in parsed.repairs.items()},
    )
