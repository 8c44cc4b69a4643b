"""The stages in their order, with what each publishes and says."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, nullcontext
from itertools import islice

from mappings.spelling import did_you_mean
from pipeline.decisions.rulings import rulings_due
from pipeline.errors import RefusedError, UsageError
from pipeline.lookup.changes import events
from pipeline.matching import RULE_NAMES
from pipeline.migration import upgrade
from pipeline.normalize.stage import normalize
from pipeline.produce.backfill import Selection, backfill
from pipeline.produce.deliveries import Delivery
from pipeline.produce.removal import remove_records, remove_source
from pipeline.produce.stage import produce
from pipeline.recovery.rebuilding import rebuilt
from pipeline.recovery.undo import undone
from pipeline.recovery.undo_points import trim_points, undoable
from pipeline.runs.compaction import compact
from pipeline.settings import Settings
from pipeline.tasks.job import Job, open_job
from pipeline.tasks.progress import Plan, begin_step, following
from pipeline.wording import counted

log = logging.getLogger(__name__)

_EXAMPLES = 10

# The shares are thousandths of the time that a first load of MARC records takes without Solr.
READING: Plan = {"Reading": {"Reading": 380}, "Storing records": {"Storing records": 60}}
MAPPING_AGAIN: Plan = {"Mapping again": {"Mapping again": 380}, "Storing records": {"Storing records": 60}}
_MATCHING = {"Finding candidates": 10, "Fetching candidates": 10, "Comparing candidates": 20, "Grouping": 20}
NORMALIZING: Plan = {
    "Taking records": {"Taking records": 170},
    "Matching editions": _MATCHING,
    "Matching names": {"Taking claims": 50, **_MATCHING},
    "Matching works": {"Taking claims": 50, **_MATCHING},
    "Writing entities": {"Resolving links": 25, "Noting entries": 20, "Writing entities": 60, "Indexing": 15},
}
LOADING: Plan = {"Loading": {"load": 1000}}


def whole(first: Plan, settings: Settings) -> Plan:
    return {**first, **NORMALIZING, **({} if settings.no_load else LOADING)}


@contextmanager
def started(settings: Settings, command: str, plan: Plan | None = None, **options: bool) -> Iterator[Job]:
    """A job on the workspace in today's format, with one display for the steps of its plan."""
    _check_rule_names(settings.matching_off)
    upgrade(settings)
    with open_job(settings, command, **options) as job, following(plan) if plan else nullcontext():
        if plan and LOADING.keys() <= plan.keys() and not job.dry_run:
            from pipeline.load.ownership import refuse_a_copy

            refuse_a_copy(job)
        yield job


def _check_rule_names(names: Sequence[str]) -> None:
    for name in names:
        if name not in RULE_NAMES:
            hint = did_you_mean(name, RULE_NAMES)
            raise UsageError(f"`matching_off` names `{name}`, which is no rule.{hint} See `bibmill manual matching`.")


def produce_stage(job: Job, inputs: Sequence[str], only: Sequence[str] = (), *, force: bool = False) -> list[Delivery]:
    with _changing_records(job, "Read"):
        return produce(job, inputs, only, force=force)


def backfill_stage(job: Job, selection: Selection) -> None:
    with _changing_records(job, "Mapped"):
        backfill(job, selection)


def remove_stage(job: Job, keys: Sequence[str], source: str) -> None:
    with _changing_records(job, "Found"):
        if source:
            remove_source(job, source)
        else:
            remove_records(job, keys)


def normalize_stage(job: Job, *, force: bool = False, undo: int | None = None) -> None:
    """With `undo`, it starts from the state before so many runs. After a repair, it starts from no entities at all."""
    manifest = job.workspace.manifest
    with job.timed("normalize"):
        with ExitStack() as start:
            if undo is not None:
                start.enter_context(undone(job, undo))
            published = manifest.decisions
            if manifest.damaged:
                start.enter_context(rebuilt(job, force=force))
            with rulings_due(job.settings, manifest, published) as (rulings, place):
                normalize(job, rulings, force=force or undo is not None, log=place)
        while place.goes_on:
            changes = job.run.changes
            with rulings_due(job.settings, manifest, manifest.decisions) as (rulings, place):
                normalize(job, rulings, log=place)
            job.run.changes = changes + job.run.changes
        trim_points(job)
        job.publish()
    counts = job.run.summary.entities
    changed = counts.created + counts.updated + counts.deleted
    log.info(
        "Normalized in %.1f s: %s changed.", job.run.stage_seconds["normalize"], counted(changed, "entity", "entities")
    )
    if job.dry_run:
        for event in islice(events(job.workspace.store, job.run, ""), _EXAMPLES):
            entity = event.new or event.old or {}
            log.info("Would %s %s %s: %s", event.type.lower(), entity["type"], entity["bbid"], entity["name"])


def load_stage(job: Job, *, rebuild: bool = False) -> None:
    from pipeline.load.stage import load  # A run without Solr need not wait for its client to be imported.

    begin_step("Loading")
    with job.timed("load"):
        job.run.summary.solr = counts = load(job, rebuild=rebuild)
    if not job.dry_run:
        log.info("Loaded in %.1f s: %s posted.", job.run.stage_seconds["load"], counted(counts.posted, "document"))


def last_stages(job: Job, *, rebuild: bool = False) -> None:
    if not job.settings.no_load:
        load_stage(job, rebuild=rebuild)
    compact_stage(job)


def compact_stage(job: Job) -> None:
    """It comes last, so that readers never wait for it."""
    if not job.dry_run:
        with job.timed("compact"):
            compact(job)
            job.publish()


@contextmanager
def all_or_nothing(job: Job) -> Iterator[None]:
    """If the gate refuses the entities, withdraw the records too, or they would block every later run."""
    before = job.workspace.manifest.copy()
    try:
        yield
    except RefusedError as error:
        job.revert(before)
        job.publish()
        if job.workspace.needs_normalize:
            error.args = (f"{error} If not, `bibmill undo` drops the records that wait for normalize.",)
        raise


@contextmanager
def _changing_records(job: Job, verb: str) -> Iterator[None]:
    with job.timed("produce"):
        with undoable(job):
            yield
        job.publish()
    log.info(
        "%s %s in %.1f s.", verb, counted(job.run.summary.records.read, "record"), job.run.stage_seconds["produce"]
    )
    if job.run.absent:
        log.info("Deleted %s that the source no longer has.", counted(job.run.absent, "stored record"))
