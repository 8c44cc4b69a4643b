"""Brings the entities up to date with the records and the editors' rulings."""

from collections import Counter
from collections.abc import Iterable
from functools import partial

from pipeline import matching
from pipeline.job import Job
from pipeline.normalize.assemble import Outcome, assemble
from pipeline.normalize.blocks import judge_blocks
from pipeline.normalize.claims import CREDIT_CHANGES, PHASES, WORKS
from pipeline.normalize.components import for_each_component
from pipeline.normalize.drafts import DRAFTS
from pipeline.normalize.gate import check_gate
from pipeline.normalize.identifiers import IDENTIFIER_CHANGES, store_identifiers
from pipeline.normalize.intake import take_everything, take_records, take_rulings
from pipeline.normalize.linking import ANSWERS, STALE, resolve_wires
from pipeline.normalize.node import Ruling
from pipeline.normalize.regroup import SEATINGS, regroup, store_seatings
from pipeline.normalize.update import REGROUPED, tell_creators, update_nodes
from pipeline.steps import Steps
from pipeline.workspace.table import Table
from pipeline.workspace.tables import ENTITIES


def normalize(job: Job, rulings: Iterable[tuple[str, Ruling | None]] = (), *, force: bool = False) -> None:
    manifest, steps = job.workspace.manifest, Steps(job)
    manifest.generation += 1

    turnover = take_records(steps, since=manifest.normalized)
    if not force:
        check_gate(turnover, manifest.fill, job.settings)
    take_rulings(steps, rulings)
    matcher = f"{matching.VERSION} {' '.join(job.settings.priority)}"
    if matcher != manifest.matching:
        take_everything(steps)

    while steps.rows(*PHASES, CREDIT_CHANGES, REGROUPED):
        for phase in PHASES:
            _group(steps, phase)
    resolve_wires(steps)
    outcomes = steps.run("Writing entities", assemble, DRAFTS, STALE, ANSWERS, rows=steps.rows(DRAFTS, STALE))
    steps.run("Indexing identifiers", store_identifiers, IDENTIFIER_CHANGES)

    manifest.fill, manifest.matching = turnover.applied_to(manifest.fill), matcher
    _account(job, outcomes)


def _group(steps: Steps, phase: Table) -> None:
    if phase is WORKS:
        steps.run("Crediting works", tell_creators, CREDIT_CHANGES, REGROUPED)
    steps.run("Updating nodes", partial(update_nodes, phase), phase)
    judge_blocks(steps)
    for_each_component(steps, partial(regroup, steps.job.settings.priority))
    steps.run("Storing groups", store_seatings, SEATINGS)


def _account(job: Job, outcomes: list[Outcome]) -> None:
    manifest, counts = job.workspace.manifest, job.run.summary.entities
    by_type = Counter(manifest.entities)
    for outcome in outcomes:
        counts.created += outcome.created
        counts.updated += outcome.updated
        counts.deleted += outcome.deleted
        by_type.update(outcome.growth)
        manifest.checksum += outcome.checksum
    manifest.entities = dict(sorted((+by_type).items()))
    job.run.changes = [part.path for part in job.workspace.parts(ENTITIES, since=manifest.normalized)]
    manifest.normalized = manifest.generation
