"""Spreads inputs over the workers: this process decompresses and cuts blocks, and they parse and map them."""

import logging
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

import msgspec

from pipeline.produce.batches import failure
from pipeline.produce.gnd_deletions import may_name_idn, with_gnd_ids
from pipeline.produce.heads import DROPPED, note_seen
from pipeline.produce.known import KnownHashes
from pipeline.produce.parsed import write_parsed
from pipeline.produce.receipts import Receipt, Receipts
from pipeline.produce.rules import RuleFiles
from pipeline.progress import Advance, progress
from pipeline.steps import Bucket, Steps, without_collector
from pipeline.workspace.store import new_name
from pipeline.workspace.tables import KNOWN
from producers.blocks import Block, read_blocks
from producers.errors import DumpError
from producers.inputs import Input
from producers.parse import parse

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Task:
    input: Input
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
    """Parse the inputs into parsed/ and ARRIVALS, and count each one's records."""
    job, counts, unsourced = steps.job, InputCounts(), set()
    store, rules = job.workspace.store, RuleFiles.of(job.settings)
    known = KnownHashes(store, job.workspace.manifest.id, job.workspace.parts(KNOWN))

    def tasks(advance: Advance) -> Iterator[_Task]:
        for input_ in inputs:
            for block in read_blocks(input_, on_bytes=advance):
                path = f"scratch/blocks/{new_name()}"
                with store.create(path, durable=False) as file:
                    file.write(msgspec.msgpack.encode(block))
                yield _Task(input_, path, steps.bucket(), known, rules, source, snapshot)

    sizes = [input_.size for input_ in inputs]
    with progress("Reading", None if None in sizes else sum(filter(None, sizes)), "bytes") as advance:
        try:
            for task, receipt in job.cluster.map(_parse_block, tasks(advance)):
                store.remove([task.block_path])
                receipts.add(_completed(steps, receipt, source))
                counts.read[task.input.path] += receipt.read
                counts.unmapped[task.input.path] += receipt.read - receipt.stored - receipt.unchanged
                if receipt.unsourced_in:
                    unsourced.add(receipt.unsourced_in)
        except DumpError as error:
            raise failure(error) from error
    if unsourced:
        others = f" and {len(unsourced) - 1} more" if len(unsourced) > 1 else ""
        log.warning(
            "%s%s: records without a 003 go under the source `marc`, where two catalogues' numbers would collide. "
            "Name their source with --source.",
            min(unsourced),
            others,
        )
    return counts


def _completed(steps: Steps, receipt: Receipt, source: str) -> Receipt:
    if receipt.held:
        bucket = steps.bucket()
        receipt.files += write_parsed(bucket, with_gnd_ids(steps.job.workspace, receipt.held), source)
        receipt.written += bucket.written
    return receipt


@without_collector()
def _parse_block(task: _Task) -> Receipt:
    bucket = task.bucket
    block = msgspec.msgpack.decode(bucket.store.read(task.block_path), type=Block)
    parsed = parse(block, task.rules.load(), task.source, task.known if task.known.parts else None)
    files = write_parsed(bucket, [row for row in parsed.rows if not may_name_idn(row.record)], task.source)
    if task.snapshot:
        bucket.write(DROPPED, [(f"{known:016x}",) for known in parsed.known])
        # A record that is there but unreadable is not one that the source has dropped.
        note_seen(bucket, [reject.key for reject in parsed.rejects if reject.key])
    receipt = Receipt(
        files=files,
        written=bucket.written,
        stored=len(parsed.rows),
        held=[row for row in parsed.rows if may_name_idn(row.record)],
        unchanged=len(parsed.known),
        unsourced_in=block.origin if parsed.unsourced else "",
    )
    receipt.skips = {reason: (count, block.origin) for reason, count in parsed.skipped.items()}
    receipt.repairs = {kind: (count, parsed.examples.get(kind, "")) for kind, count in parsed.repairs.items()}
    receipt.reject(bucket.store, parsed.rejects)
    return receipt
