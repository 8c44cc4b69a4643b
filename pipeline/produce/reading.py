"""Spreads inputs over the workers: this process decompresses and cuts blocks, and they parse and map them."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count

import msgspec
from xxhash import xxh3_64

from pipeline.errors import BibmillError
from pipeline.produce.arrivals import Arrivals
from pipeline.produce.batches import Batch
from pipeline.produce.deliveries import Delivery
from pipeline.produce.disk_space import DiskEstimate
from pipeline.produce.gnd_deletions import may_name_idn, with_gnd_ids
from pipeline.produce.known import KnownHashes
from pipeline.produce.mended import Mending
from pipeline.produce.receipts import Receipt, warn_of_rejects
from pipeline.produce.rules import RuleFiles
from pipeline.produce.snapshots import note_unmapped
from pipeline.tasks.progress import progress
from pipeline.tasks.steps import FAN_IN, Steps
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.store import new_name
from producers.blocks import Block, read_blocks
from producers.errors import DumpError
from producers.inputs import Input
from producers.parse import Row, parse

log = logging.getLogger(__name__)

BLOCK_BYTES = 8 << 20
_LARGEST_BLOCK = 3
"""Larger blocks can spare a large input one round of merging."""
_SMALL_INPUT = 2 << 20


@dataclass
class InputRead:
    input: Input
    delivery: Delivery
    receipts: list[Receipt] = field(default_factory=list)
    content: str = ""

    @property
    def records(self) -> int:
        return sum(receipt.read for receipt in self.receipts)

    @property
    def unmapped(self) -> int:
        """Records that other rules might yet make something of."""
        return sum(receipt.read - receipt.stored - receipt.unchanged for receipt in self.receipts)

    @property
    def sources(self) -> set[str]:
        return {source for receipt in self.receipts for source in receipt.sources}


@dataclass(frozen=True)
class _Share:
    """Which records of a block a task takes, and as whose."""

    number: int
    """Of the block, in the order of the paths."""
    source: str
    only: frozenset[int] | None
    path: str = field(default_factory=lambda: f"scratch/blocks/{new_name()}")


@dataclass(frozen=True)
class _Piece:
    block: Block
    share: _Share
    input_bytes: int


@dataclass(frozen=True)
class _Task:
    share: _Share
    bucket: Bucket
    known: KnownHashes
    rules: RuleFiles
    run: int
    stored_sources: tuple[str, ...] | None
    """Given for a snapshot."""


def read_inputs(
    steps: Steps, batch: Batch, inputs: Sequence[Input], mendings: dict[str, Mending], *, snapshot: bool
) -> list[InputRead]:
    """Parse the inputs. An input that cannot be read fails its source. The receipts are yet to be entered."""
    job, reads = steps.job, [InputRead(input_, batch.delivery_of(input_)) for input_ in inputs]
    workspace, rules, told = job.workspace, RuleFiles.of(job.settings), set(job.run.rejects)
    known, stored_sources = KnownHashes.of(workspace), tuple(workspace.manifest.rules) if snapshot else None
    sizes = [input_.size for input_ in inputs]
    total = None if None in sizes else sum(filter(None, sizes))
    room, owners = DiskEstimate(workspace.store, total), list[InputRead]()

    def pieces() -> Iterator[_Piece]:
        numbers = count()
        for read in reads:
            if read.delivery.is_left_out:
                continue
            try:
                for piece in _pieces(read, _block_bytes(total), numbers, batch.source, mendings.get(read.input.path)):
                    owners.append(read)
                    yield piece
            except DumpError as error:
                read.delivery.fail(error)
                steps.journal.abandon()

    def prepare(piece: _Piece) -> _Task:
        workspace.store.write(piece.share.path, [msgspec.msgpack.encode(piece.block)], durable=False)
        return _Task(piece.share, steps.bucket(), known, rules, job.run.number, stored_sources)

    def done(piece: _Piece, receipt: Receipt) -> None:
        workspace.store.remove([piece.share.path])
        advance(piece.input_bytes)
        warn_of_rejects(receipt, told)
        room.note(piece.input_bytes, receipt.stored, sum(each.part.size for each in receipt.written))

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
    return reads


def _block_bytes(total: int | None) -> int:
    return min(max(BLOCK_BYTES, int((total or 0) * 1.1 / FAN_IN)), BLOCK_BYTES * _LARGEST_BLOCK)


def _pieces(
    read: InputRead, block_bytes: int, numbers: Iterator[int], source: str, mending: Mending | None
) -> Iterator[_Piece]:
    amounts, content = list[int](), xxh3_64()
    for block in read_blocks(read.input, block_bytes, amounts.append):
        content.update(block.data)
        number = next(numbers)
        for own_source, only in mending.shares_of(block) if mending else [(source, None)]:
            piece = _Piece(block, _Share(number, own_source, only), sum(amounts))
            amounts.clear()
            yield piece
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


def _parse_block(task: _Task) -> Receipt:
    bucket, share = task.bucket, task.share
    block = msgspec.msgpack.decode(bucket.store.read(share.path), type=Block)
    arrivals, held = Arrivals(), list[Row]()

    def take(row: Row) -> None:
        if may_name_idn(row.record):
            held.append(row)
        else:
            arrivals.add(row, task.run)

    parsed = parse(block, task.rules.load(), share.source, task.known if task.known.layers else None, take, share.only)
    sources = arrivals.write(bucket, share.source, share.number)
    if task.stored_sources is not None:
        note_unmapped(bucket, parsed, task.stored_sources)
    receipt = Receipt(
        written=bucket.close(),
        stored=len(arrivals) + len(held),
        held=held,
        unchanged=len(parsed.known),
        sources=sources,
        unsourced_in=block.origin if parsed.unsourced else "",
        skips={reason: (count, block.origin) for reason, count in parsed.skipped.items()},
        repairs={kind: (count, parsed.examples.get(kind, "")) for kind, count in parsed.repairs.items()},
    )
    receipt.reject(bucket.store, parsed.rejects)
    return receipt
