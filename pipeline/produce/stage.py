"""Reads dumps into parsed/."""

import logging
from collections.abc import Sequence

from pipeline.job import Job
from pipeline.produce.batches import Batch, is_download, plan_batches
from pipeline.produce.heads import admit
from pipeline.produce.reading import read_inputs
from pipeline.produce.receipts import Receipts
from pipeline.produce.rules import backfill_advice, outdated_sources, rules_digest
from pipeline.steps import Steps, steps_of
from pipeline.wording import counted
from pipeline.workspace.store import new_name
from producers.inputs import shown

log = logging.getLogger(__name__)


def produce(job: Job, arguments: Sequence[str]) -> None:
    """Read the inputs or, with none, whatever is new in the config's sources."""
    rules = rules_digest(job.settings)
    if outdated := outdated_sources(job.workspace.manifest, rules):
        log.warning("%s", backfill_advice(outdated))
    batches, manifest = plan_batches(job, arguments), job.workspace.manifest
    inputs = [(batch.source, batch.snapshot, batch.forced, batch.inputs) for batch in batches]
    # What comes through a pipe may be something else the next time.
    repeatable = all(input_.stamp for batch in batches for input_ in batch.inputs)
    with steps_of(job, "produce", rules, inputs, manifest.inputs, repeatable or new_name()) as steps:
        for batch in batches:
            before = job.run.summary.records.read
            _produce_batch(steps, batch, rules)
            # A harvest that finds nothing new is a quiet night, and no mistake.
            if job.run.summary.records.read == before and (arguments or batch.snapshot) and batch.inputs:
                _warn_of_no_records(batch)
    for kind, repair in sorted(job.run.repairs.items()):
        log.info("Repaired in %s: %s (such as %s)", counted(repair.count, "record"), kind, repair.example)


def _produce_batch(steps: Steps, batch: Batch, rules: str) -> None:
    job = steps.job
    manifest, totals = job.workspace.manifest, job.run.summary.records
    unread, snapshot = batch.unread(manifest, rules), batch.is_new_snapshot(manifest)
    for input_ in set(batch.inputs).difference(unread):
        if earlier := batch.earlier(input_, manifest):
            totals.read += earlier.records
            totals.unchanged += earlier.records
    if not unread:
        return

    manifest.generation += 1
    receipts = Receipts(job)
    counts = read_inputs(steps, receipts, unread, batch.source, snapshot)
    receipts.check_budget()
    for source in admit(steps, snapshot=snapshot):
        manifest.rules[source] = sorted({*manifest.rules.get(source, ()), rules})
    manifest.inputs.update(
        batch.entry(input_, counts.read[input_.path], rules if counts.unmapped[input_.path] else "")
        for input_ in unread
        if not is_download(job, input_)
    )


def _warn_of_no_records(batch: Batch) -> None:
    others = f" and {len(batch.inputs) - 1:,} more" if len(batch.inputs) > 1 else ""
    outcome = "An empty snapshot deletes nothing." if batch.snapshot else "Check the inputs."
    log.warning("There are no records in %s%s. %s", shown(batch.inputs[0].path), others, outcome)
