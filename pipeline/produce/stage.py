"""Reads dumps into parsed/."""

import logging
import time
from collections.abc import Sequence

from msgspec.structs import replace

from mappings.rules import Rules
from mappings.rules.rules import ANY_SOURCE
from pipeline.errors import RefusedError
from pipeline.produce.arrivals import ARRIVALS
from pipeline.produce.batches import Batch, batches_of
from pipeline.produce.deliveries import Delivery, collect_deliveries, raise_failures
from pipeline.produce.disk_space import DiskEstimate
from pipeline.produce.error_budget import FEW_REJECTS, over_budget, refusal
from pipeline.produce.exports import superseded_exports
from pipeline.produce.heads import admit
from pipeline.produce.known import DROPPED, SEEN, identify_dropped
from pipeline.produce.mended import Mending, mendings_in
from pipeline.produce.other_books import reject_other_books
from pipeline.produce.reading import InputRead, locator, read_inputs
from pipeline.produce.receipts import Receipt, count_receipts, enter_receipts, warn_of_rejects
from pipeline.produce.rules import (
    RuleFiles,
    backfill_advice,
    note_facets,
    outdated_sources,
    stamps_of,
    warn_of_misspelt_sources,
)
from pipeline.produce.snapshots import apply_snapshot
from pipeline.produce.versions import Circumstances
from pipeline.tasks.job import Job
from pipeline.tasks.steps import Steps, steps_of
from pipeline.wording import counted
from pipeline.workspace.manifest import ReadInput
from pipeline.workspace.store import new_name
from producers.addresses import is_web
from producers.inputs import Input, shown

log = logging.getLogger(__name__)


def produce(job: Job, arguments: Sequence[str], only: Sequence[str] = (), *, force: bool = False) -> list[Delivery]:
    """Read the inputs or, with none, whatever is new in the config's sources. Some of those may have failed."""
    manifest, rules = job.workspace.manifest, RuleFiles.of(job.settings, job.workspace.manifest).load()
    if outdated := outdated_sources(manifest, job.settings):
        log.warning("%s", backfill_advice(outdated))
    warn_of_misspelt_sources(job.settings, manifest.rules)
    deliveries = collect_deliveries(job, arguments, only)
    batches = batches_of(job, deliveries)
    mendings = {path: each for batch in batches for path, each in mendings_in(job.workspace, batch, rules).items()}
    inputs = [
        (batch.source, batch.snapshot, batch.is_new_snapshot, batch.inputs, len(batch.missing)) for batch in batches
    ]
    # What comes through a pipe may be something else the next time.
    repeatable = all(input_.stamp for batch in batches for input_ in batch.inputs)
    room = DiskEstimate.of(job, (input_ for batch in batches for input_ in batch.unread(rules)))
    with steps_of(job, "produce", rules.digest, inputs, mendings, manifest.inputs, repeatable or new_name()) as steps:
        for batch in batches:
            _produce_batch(steps, batch, rules, mendings, room, force=force)
    note_facets(manifest, rules)
    if all(each.is_left_out for each in deliveries) and not manifest.parsed:
        raise_failures(deliveries)
    for kind, repair in sorted(job.run.repairs.items()):
        log.info("Repaired in %s: %s (such as %s)", counted(repair.count, "record"), kind, repair.example)
    return deliveries


def _produce_batch(
    steps: Steps, batch: Batch, rules: Rules, mendings: dict[str, Mending], room: DiskEstimate, *, force: bool
) -> None:
    job = steps.job
    manifest, unread, snapshot = job.workspace.manifest, batch.unread(rules), batch.is_new_snapshot
    before = job.run.summary.records.read
    _count_unopened(job, batch, set(batch.inputs).difference(unread))
    reads: list[InputRead] = []
    if unread:
        manifest.generation += 1
        reads = read_inputs(steps, batch, unread, mendings, room, snapshot=snapshot)
        if snapshot and not force:
            _refuse_fewer_parts(batch, reads)
        reads = _sound(steps, batch, reads)
        _store(steps, batch, reads, rules, snapshot=snapshot)
    # A harvest that finds nothing new is a quiet night, and no mistake.
    if reads and job.run.summary.records.read == before and (batch.deliveries[0].is_argument or batch.snapshot):
        _warn_of_no_records(batch)
    for read in reads:
        if not read.delivery.is_fetched:
            unmapped = " ".join(stamps_of(rules, ANY_SOURCE, read.mappings))
            entry = ReadInput("", read.records, unmapped, sources=tuple(read.sources))
            entry = replace(entry, content=read.content, superseded=read.input not in read.delivery.inputs)
            batch.enter(read.input, job.run.number, entry)
        if mending := mendings.get(read.input.path):
            manifest.mended.update(dict.fromkeys(mending.rejects, job.run.number))
    for delivery in batch.deliveries:
        _remember(job, batch, delivery, [read for read in reads if read.delivery is delivery], snapshot)


def _store(steps: Steps, batch: Batch, reads: list[InputRead], rules: Rules, *, snapshot: bool) -> None:
    """Admit what was read, and with `snapshot` delete what it lacks."""
    job, manifest = steps.job, steps.job.workspace.manifest
    repeats = [read.number for read in reads if batch.is_repeat(read.input, read.content)]
    if snapshot or steps.rows(ARRIVALS):
        identify_dropped(steps)
    superseded = superseded_exports(steps, batch, reads, repeats) if snapshot else []
    batch.pass_over(read.input for read in superseded)
    mappings = {each for read in reads for each in read.mappings}
    given = Circumstances(manifest.normalized, manifest.damaged, repeats, [read.number for read in superseded])
    for source in admit(steps, given):
        manifest.rules[source] = sorted({*manifest.rules.get(source, ()), *stamps_of(rules, source, mappings)})
    if others := reject_other_books(steps, locator(reads)):
        warn_of_rejects(others[0], set(job.run.rejects))
        count_receipts(job.run, others)
        receipts = [*others, *(receipt for read in reads for receipt in read.receipts)]
        if refused := over_budget(receipts, job.settings, "Nothing was published"):
            raise refused
    if snapshot:
        parts = [read.number for read in reads if read not in superseded]
        apply_snapshot(steps, parts, batch.missing, was_applied=all(_seems_a_repeat(batch, read) for read in reads))
    steps.drop(DROPPED, SEEN)


def _count_unopened(job: Job, batch: Batch, inputs: set[Input]) -> None:
    totals = job.run.summary.records
    for input_ in sorted(inputs, key=lambda input_: input_.path):
        if (earlier := batch.earlier(input_)) and not earlier.withdrawn:
            totals.read += earlier.records
            totals.unchanged += earlier.records
        elif earlier and earlier.name:
            log.info("%s was taken back, and is passed over until it changes or is named as an input.", earlier.name)


def _seems_a_repeat(batch: Batch, read: InputRead) -> bool:
    """Whether a file whose last content is not known has as many records as then, and no new one."""
    entry = batch.entry(read.input)
    is_unknown = bool(entry.stamp) and not (entry.content or entry.withdrawn)
    return is_unknown and entry.records == read.records and not any(receipt.stored for receipt in read.receipts)


def _refuse_fewer_parts(batch: Batch, reads: list[InputRead]) -> None:
    for each in batch.deliveries:
        parts = sum(bool(read.records) for read in reads if read.delivery is each)
        if not (each.is_argument or each.is_left_out or each.is_cut_short) and 0 < parts < each.state.parts:
            fault = f"its snapshot had {each.state.parts:,} files of records, and now has {parts:,}."
            each.fail(RefusedError(f"{fault} If none is missing, add --force."))


def _sound(steps: Steps, batch: Batch, reads: list[InputRead]) -> list[InputRead]:
    """Take up what the sources that have not failed brought. Past the error budget, those to blame fail too."""

    def of(deliveries: Sequence[Delivery]) -> list[InputRead]:
        return [read for read in reads if read.delivery in deliveries]

    def receipts(deliveries: Sequence[Delivery]) -> list[Receipt]:
        return [receipt for read in of(deliveries) for receipt in read.receipts]

    def fail(delivery: Delivery, error: RefusedError) -> None:
        enter_receipts(steps, [receipt.rejects_alone() for receipt in receipts([delivery])])
        delivery.fail(error)

    settings = steps.job.settings
    for each in batch.deliveries:
        if each.is_cut_short and not each.is_left_out:
            fail(each, refusal(receipts([each]), settings, "The rest was not read, and none of them was published"))
    healthy = [each for each in batch.deliveries if not each.is_left_out]
    if refused := over_budget(receipts(healthy), settings, "Nothing was published"):
        if healthy[0].is_argument:
            enter_receipts(steps, receipts(healthy))
            raise refused
        # What is allowed to any input, however small, is not allowed to each of many small sources.
        for few in FEW_REJECTS, 0:
            for each in healthy:
                if own := over_budget(receipts([each]), settings, "None of them was published", few):
                    fail(each, own)
            healthy = [each for each in healthy if not each.is_left_out]
            if not over_budget(receipts(healthy), settings, ""):
                break
    healthy = [each for each in healthy if not each.is_left_out]
    if len(of(healthy)) < len(reads):
        steps.journal.abandon()
    enter_receipts(steps, receipts(healthy))
    return of(healthy)


def _remember(job: Job, batch: Batch, delivery: Delivery, reads: list[InputRead], snapshot: bool) -> None:
    manifest = job.workspace.manifest
    if delivery.is_left_out or (delivery.is_argument and not delivery.is_fetched):
        return
    if delivery.mark:
        manifest.marks[delivery.key] = delivery.mark
    state = replace(manifest.source_states.get(delivery.key, delivery.state), name=delivery.name)
    if not delivery.error:
        state = replace(state, succeeded=round(time.time(), 3))
    if reads:
        sources = {*state.sources, *(source for read in reads for source in read.sources)}
        state = replace(state, sources=tuple(sorted(sources)), withdrawn=False)
    if reads and is_web(delivery.source.path):
        state = replace(state, content=reads[0].content)
    if batch.snapshot and delivery.inputs:
        parts = sum(bool(read and read.records) for read in map(batch.earlier, delivery.inputs))
        unapplied = bool(batch.missing) if snapshot else state.unapplied
        state = replace(state, files=len(delivery.inputs), parts=parts or state.parts, unapplied=unapplied)
    manifest.source_states[delivery.key] = state


def _warn_of_no_records(batch: Batch) -> None:
    others = f" and {len(batch.inputs) - 1:,} more" if len(batch.inputs) > 1 else ""
    outcome = "An empty snapshot deletes nothing." if batch.snapshot else "Check the inputs."
    log.warning("There are no records in %s%s. %s", shown(batch.inputs[0].path), others, outcome)
