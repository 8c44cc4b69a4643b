"""The state of a workspace and its collection, and what to do about it."""

from collections.abc import Iterator

from msgspec import Struct
from msgspec.structs import replace

from pipeline.errors import BibmillError
from pipeline.load.pending import OLD_CONFIGSET, Pending, pending
from pipeline.produce.rules import backfill_advice, outdated_sources, rules_digest
from pipeline.report.fill import FillRate, compare_fill, fill_before, records_by_source
from pipeline.report.history import PastRun, open_with_history
from pipeline.review.backlog import unpublished
from pipeline.settings import Settings
from pipeline.wording import counted
from pipeline.workspace.manifest import Manifest
from pipeline.workspace.tables import HEADS
from pipeline.workspace.workspace import Workspace


class Status(Struct, frozen=True, kw_only=True):
    workspace: str
    collection: str
    records: dict[str, dict[str, int]]
    """Live records by source and type, as of the last normalize."""
    entities: dict[str, int]
    fill: list[FillRate]
    runs: list[PastRun]
    """Newest first."""
    needs_normalize: bool
    outdated_sources: list[str]
    """Those whose records were mapped with other rules than today's."""
    unpublished_decisions: int | None
    """None if the decision log is missing or is another workspace's."""
    solr: Pending | None
    """None with `no_load`."""
    advice: tuple[str, ...] = ()


def status(settings: Settings) -> Status:
    """Reads the manifest and asks Solr. It changes nothing, waits for no run, and starts no server."""
    return status_of(*open_with_history(settings.workspace), settings)


def status_of(workspace: Workspace, runs: list[PastRun], settings: Settings) -> Status:
    manifest = workspace.manifest
    normalized = next((run.number for run in runs if "normalize" in run.stage_seconds), 0)
    decisions, log_faults = _decisions(settings, manifest)
    found = Status(
        workspace=str(workspace.store),
        collection=settings.collection,
        records=records_by_source(manifest.fill),
        entities=manifest.entities,
        fill=compare_fill(manifest.fill, fill_before(manifest, normalized)[1]),
        runs=runs,
        needs_normalize=bool(workspace.parts(HEADS, since=manifest.normalized)),
        outdated_sources=outdated_sources(manifest, rules_digest(settings)),
        unpublished_decisions=decisions,
        solr=None if settings.no_load else pending(workspace, settings),
    )
    return replace(found, advice=(*log_faults, *_advice(found)))


def _decisions(settings: Settings, manifest: Manifest) -> tuple[int | None, list[str]]:
    try:
        return unpublished(settings, manifest), []
    except BibmillError as error:
        return None, [str(error)]


def _advice(found: Status) -> Iterator[str]:
    if found.runs and found.runs[0].outcome == "under way":
        # Whatever else is unfinished, this run may be about to finish it.
        yield f"Run {found.runs[0].number} is under way."
        return
    yield from _on_runs(found.runs)
    if found.outdated_sources:
        yield backfill_advice(found.outdated_sources)
    if found.needs_normalize:
        yield "Some records are produced but not normalized. Run `bibmill normalize`."
    if found.unpublished_decisions:
        yield f"The next `bibmill run` publishes {counted(found.unpublished_decisions, 'review decision')}."
    if found.solr:
        yield from _on_solr(found.solr)


def _on_runs(runs: list[PastRun]) -> Iterator[str]:
    """A vacuum that went well says nothing of the import before it, so the last run of a stage counts too."""
    last_staged = [run for run in runs if run.stage_seconds][:1]
    for run in {run.number: run for run in runs[:1] + last_staged}.values():
        if run.outcome == "killed":
            yield f"Run {run.number} was killed. `bibmill {run.command}` goes on from what it had published."
        elif run.outcome != "done":
            yield f"Run {run.number} ({run.command}) ended with exit status {run.exit_status}: {run.error.strip()}"
        elif rejected := sum(finding.count for finding in run.rejects.values()):
            yield f"Run {run.number} had {counted(rejected, 'reject')}. See `bibmill rejects --run {run.number}`."


def _on_solr(solr: Pending) -> Iterator[str]:
    if solr.state != "current":
        yield solr.message
    elif solr.old_configset:
        yield OLD_CONFIGSET
    work = solr.work
    if solr.state in ("behind", "missing", "unreachable") and (work.posted or work.deleted):
        yield f"The next load has {counted(work.posted, 'document')} to post and {work.deleted:,} to delete."
    if work.rejected:
        yield f"Solr lacks {counted(work.rejected, 'document')} that it refused. See `bibmill rejects`."
