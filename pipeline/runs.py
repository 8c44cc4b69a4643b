"""The stages in their order, with what each publishes and says."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from itertools import islice

from pipeline.errors import RefusedError
from pipeline.job import Job, open_job
from pipeline.lookup.changes import events
from pipeline.migration import upgrade
from pipeline.normalize.stage import normalize
from pipeline.produce.backfill import Selection, backfill
from pipeline.produce.batches import discard_downloads
from pipeline.produce.stage import produce
from pipeline.progress import Plan, begin_step, following
from pipeline.review.publishing import rulings_due
from pipeline.settings import Settings
from pipeline.upkeep import compact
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
    "Writing entities": {"Resolving links": 25, "Writing entities": 70, "Indexing": 15},
}
LOADING: Plan = {"Loading": {"load": 2200}}


def whole(first: Plan, settings: Settings) -> Plan:
    return {**first, **NORMALIZING, **({} if settings.no_load else LOADING)}


@contextmanager
def started(settings: Settings, command: str, plan: Plan | None = None, **options: bool) -> Iterator[Job]:
    """A job on the workspace in today's format, with one display for the steps of its plan."""
    upgrade(settings)
    with open_job(settings, command, **options) as job, following(plan) if plan else nullcontext():
        yield job


def produce_stage(job: Job, inputs: Sequence[str]) -> None:
    with job.timed("produce"):
        produce(job, inputs)
        job.publish()
    if not job.dry_run:
        discard_downloads(job)
    _log_records(job, "Read")


def backfill_stage(job: Job, selection: Selection) -> None:
    with job.timed("produce"):
        backfill(job, selection)
        job.publish()
    _log_records(job, "Mapped")


def normalize_stage(job: Job, *, force: bool = False) -> None:
    with job.timed("normalize"):
        with rulings_due(job.settings, job.workspace.manifest) as (rulings, last):
            normalize(job, rulings, force=force, last_decision=last)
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
    except RefusedError:
        job.revert(before)
        job.publish()
        raise


def _log_records(job: Job, verb: str) -> None:
    log.info(
        "%s %s in %.1f s.", verb, counted(job.run.summary.records.read, "record"), job.run.stage_seconds["produce"]
    )
    if job.run.absent:
        log.info("Deleted %s that the source no longer has.", counted(job.run.absent, "stored record"))
