"""Spreads inputs over the workers: this process decompresses and cuts blocks, and they parse and map them."""

import logging
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import msgspec

from pipeline.produce.arrivals import ARRIVALS, Arrivals
from pipeline.produce.batches import failure
from pipeline.produce.gnd_deletions import may_name_idn, with_gnd_ids
from pipeline.produce.heads import DROPPED, note_seen
from pipeline.produce.known import KnownHashes
from pipeline.produce.receipts import Receipt, Receipts
from pipeline.produce.room import Room
from pipeline.produce.rules import RuleFiles
from pipeline.progress import progress
from pipeline.steps import FAN_IN, Steps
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


@dataclass(frozen=True)
class _Piece:
    """A block, where it came from, and where it waits for its worker."""

    block: Block
    input: Input
    input_bytes: int
    path: str = field(default_factory=lambda: f"scratch/blocks/{new_name()}")


@dataclass(frozen=True)
class _Task:
    block_path: str
    bucket: Bucket
    known: KnownHashes
    rules: RuleFiles
    source: str
    snapshot: bool


@dataclass
class InputCounts:
    read: Counter[str] = field(default_factory=Counter)
    unmapped: Counter[str] = field(default_factory=Counter)
    """Records that other rules might yet make something of."""


def read_inputs(steps: Steps, receipts: Receipts, inputs: Sequence[Input], source: str, snapshot: bool) -> InputCounts:
    """Parse the inputs into ARRIVALS, and count each one's records."""
    workspace, counts = steps.job.workspace, InputCounts()
    rules, known = RuleFiles.of(steps.job.settings), KnownHashes.of(workspace)
    sizes = [input_.size for input_ in inputs]
    total = None if None in sizes else sum(filter(None, sizes))
    room = Room(workspace.store, total)

    def prepare(piece: _Piece) -> _Task:
        with workspace.store.create(piece.path, durable=False) as file:
            file.write(msgspec.msgpack.encode(piece.block))
        return _Task(piece.path, steps.bucket(), known, rules, source, snapshot)

    def done(piece: _Piece, receipt: Receipt) -> None:
        workspace.store.remove([piece.path])
        advance(piece.input_bytes)
        receipts.add(receipt)
        room.note(piece.input_bytes, receipt.stored, sum(each.part.size for each in receipt.written))
        counts.read[piece.input.path] += receipt.read
        counts.unmapped[piece.input.path] += receipt.read - receipt.stored - receipt.unchanged

    with progress("Reading", total, "bytes") as advance:
        try:
            pieces, small = _pieces(inputs, _block_bytes(total)), total is not None and total < _SMALL_INPUT
            found = steps.perform(_parse_block, Receipt, pieces, small=small, prepare=prepare, done=done)
        except DumpError as error:
            raise failure(error) from error
    bucket, arrivals = steps.bucket(), Arrivals()
    if held := [row for receipt in found for row in receipt.held]:
        for row in with_gnd_ids(workspace, held):
            arrivals.add(row)
        bucket.write(ARRIVALS, arrivals.frame(source))
    steps.add([*(each for receipt in found for each in receipt.written), *bucket.close()])
    _warn_of_unsourced({receipt.unsourced_in for receipt in found} - {""})
    return counts


def _block_bytes(total: int | None) -> int:
    return min(max(BLOCK_BYTES, int((total or 0) * 1.1 / FAN_IN)), BLOCK_BYTES * _LARGEST_BLOCK)


def _pieces(inputs: Sequence[Input], block_bytes: int) -> Iterator[_Piece]:
    unassigned = 0

    def count(amount: int) -> None:
        nonlocal unassigned
        unassigned += amount

    for input_ in inputs:
        for block in read_blocks(input_, block_bytes, count):
            piece, unassigned = _Piece(block, input_, unassigned), 0
            yield piece


def _warn_of_unsourced(files: set[str]) -> None:
    if files:
        log.warning(
            "%s%s: records without a 003 go under the source `marc`, where two catalogues' numbers would collide. "
            "Name their source with --source.",
            min(files),
            f" and {len(files) - 1} more" if len(files) > 1 else "",
        )


def _parse_block(task: _Task) -> Receipt:
    bucket = task.bucket
    block = msgspec.msgpack.decode(bucket.store.read(task.block_path), type=Block)
    arrivals, held = Arrivals(), list[Row]()

    def take(row: Row) -> None:
        if may_name_idn(row.record):
            held.append(row)
        else:
            arrivals.add(row)

    parsed = parse(block, task.rules.load(), task.source, task.known if task.known.layers else None, take)
    bucket.write(ARRIVALS, arrivals.frame(task.source))
    if task.snapshot:
        bucket.write(DROPPED, [(known.to_bytes(8),) for known in parsed.known])
        # A record that is there but unreadable is not one that the source has dropped.
        note_seen(bucket, [reject.key for reject in parsed.rejects if reject.key])
    receipt = Receipt(
        written=bucket.close(),
        stored=len(arrivals) + len(held),
        held=held,
        unchanged=len(parsed.known),
        unsourced_in=block.origin if parsed.unsourced else "",
        skips={reason: (count, block.origin) for reason, count in parsed.skipped.items()},
        repairs={kind: (count, parsed.examples.get(kind, "")) for kind, count in parsed.repairs.items()},
    )
    receipt.reject(bucket.store, parsed.rejects)
    return receipt
