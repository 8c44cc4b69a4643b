"""Brings the entities up to date with the records and the editors' rulings."""

from collections import Counter
from collections.abc import Iterable

from mappings.model import ENTITY_TYPES
from pipeline import matching
from pipeline.normalize.assemble import index_entities, write_entities
from pipeline.normalize.bare_credits import (
    BARE_CREDIT_CHANGES,
    RECREDITED,
    SETTLEMENT_CHANGES,
    list_works,
    settle_credits,
)
from pipeline.normalize.blocks import judge_blocks
from pipeline.normalize.claims import CREDIT_CHANGES
from pipeline.normalize.credits import REGROUPED, credit_works
from pipeline.normalize.former_ids import LogPlace
from pipeline.normalize.gate import check_gate
from pipeline.normalize.linking import RELABELLED, find_stale, resolve_links
from pipeline.normalize.node import Ruling
from pipeline.normalize.phases import NAMES, PHASES, WORKS, Phase
from pipeline.normalize.regroup import regroup
from pipeline.normalize.rulings import take_rulings
from pipeline.normalize.update import take_claims, take_records
from pipeline.normalize.writings import NAME_CHANGES, WRITING_CHANGES, key_writings
from pipeline.tasks.job import Job
from pipeline.tasks.progress import begin_step
from pipeline.tasks.steps import Steps, steps_of
from pipeline.workspace.tables import ENTITIES, MEMBERS

_NO_LOG = LogPlace()
_WAITING = (
    *(table for phase in PHASES for table in phase.tables),
    CREDIT_CHANGES,
    REGROUPED,
    WRITING_CHANGES,
    NAME_CHANGES,
    BARE_CREDIT_CHANGES,
    SETTLEMENT_CHANGES,
    RECREDITED,
)


def normalize(
    job: Job, rulings: Iterable[tuple[str, Ruling | None]] = (), *, force: bool = False, log: LogPlace = _NO_LOG
) -> None:
    """Take the changed records and rulings, run the phases until no work waits, and write the entities."""
    manifest = job.workspace.manifest
    matcher = f"{matching.VERSION} {' '.join(job.settings.priority)}"
    off = tuple(sorted(set(job.settings.matching_off)))
    with steps_of(job, "normalize", matcher, off, log) as steps:
        manifest.generation += 1
        begin_step("Taking records")
        rematch = (matcher, off) != (manifest.matching, manifest.matching_off) and steps.rows(MEMBERS) > 0
        turnover = take_records(steps, manifest.normalized, rematch=rematch)
        if not force:
            check_gate(turnover, manifest.fill, job.settings)
        take_rulings(steps, rulings)

        while steps.rows(*_WAITING, RELABELLED):
            for phase in PHASES:
                _group(steps, phase, log)
            if not steps.rows(*_WAITING):
                find_stale(steps)

        begin_step("Writing entities")
        resolve_links(steps)
        outcome = write_entities(steps)
        index_entities(steps)
    manifest.fill, manifest.matching, manifest.matching_off = turnover.applied_to(manifest.fill), matcher, off
    _account(job, outcome)


def _group(steps: Steps, phase: Phase, log: LogPlace) -> None:
    """Run one phase: apply its claims, compare its blocks, and regroup."""
    begin_step(f"Matching {phase.name}")
    if phase is NAMES:
        list_works(steps)
    if phase is WORKS:
        credit_works(steps)
        settle_credits(steps)
    take_claims(steps, phase)
    if phase is NAMES:
        key_writings(steps)
    judge_blocks(steps, phase)
    regroup(steps, phase, log)


def _account(job: Job, outcome: Counter[str]) -> None:
    """Enter the stage's counts and files in the manifest and the run."""
    manifest, counts = job.workspace.manifest, job.run.summary.entities
    counts.created += outcome["created"]
    counts.updated += outcome["updated"]
    counts.deleted += outcome["deleted"]
    by_type = {type_: manifest.entities.get(type_, 0) + outcome[type_] for type_ in sorted(ENTITY_TYPES)}
    manifest.entities = {type_: count for type_, count in by_type.items() if count}
    manifest.checksum += outcome["checksum"]
    job.run.changes = [part.path for part in job.workspace.parts(ENTITIES, since=manifest.normalized)]
    manifest.normalized = manifest.generation
