"""The status in Prometheus's text format. docs/monitoring.md lists the metrics."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from msgspec.structs import asdict

from pipeline.load.pending import Pending
from pipeline.report.history import PastRun
from pipeline.report.state import Status
from pipeline.workspace.summary import SnapshotCounts

_HELP = {
    "last_run_timestamp_seconds": "When the last run of a command ended.",
    "last_success_timestamp_seconds": "When a command last ended well; 0 if no such run is on record.",
    "last_run_exit_status": "The exit status of the last run of a command; 1 if it was killed.",
    "last_run_duration_seconds": "How long the last run of a command took.",
    "last_run_stage_duration_seconds": "How long each of its stages took.",
    "last_run_records": "The records that it read, by outcome.",
    "last_run_entities": "The entities that it changed, by outcome.",
    "last_run_documents": "The documents that it sent to Solr, by outcome.",
    "last_run_rejects": "Its rejects, by kind.",
    "last_run_repairs": "Its repairs, by kind.",
    "last_run_snapshot_records": "The stored records that its snapshots deleted, restored, or kept as newer.",
    "source_last_success_timestamp_seconds": "When a run last took a configured source without a fault; 0 if none has.",
    "records": "Live source records.",
    "entities": "Live entities.",
    "fill_ratio": "The share of records that have a main field.",
    "needs_normalize": "Whether some records are produced but not normalized.",
    "rules_changed": "Whether some records were mapped with other rules than today's.",
    "unpublished_decisions": "Review decisions that the entities do not reflect yet.",
    "pending_updates": "Accepted entities that their sources have changed.",
    "damaged_files": "Files of the workspace that are missing or have another size.",
    "solr_reachable": "Whether Solr answered.",
    "solr_up_to_date": "Whether the collection holds the workspace's entities, apart from refused ones.",
    "solr_documents": "Documents in the collection.",
    "solr_pending_documents": "Documents that a load would post or delete.",
    "solr_refused_documents": "Documents that are missing because Solr refused them.",
}
_ESCAPES = str.maketrans({"\\": r"\\", '"': r"\"", "\n": r"\n"})


class _Sample(NamedTuple):
    name: str
    value: float
    labels: Mapping[str, str] = {}


def metrics(found: Status) -> str:
    """Every sample carries the collection's name, so that several tenants can share one exporter."""
    samples = [*_of_runs(found.runs), *_of_workspace(found), *(_of_solr(found.solr) if found.solr else ())]
    lines = []
    for name, text in _HELP.items():
        if family := [sample for sample in samples if sample.name == name]:
            lines += [f"# HELP bibmill_{name} {text}", f"# TYPE bibmill_{name} gauge"]
            lines += [_line(sample, found.collection) for sample in family]
    return "".join(f"{line}\n" for line in lines)


def _line(sample: _Sample, collection: str) -> str:
    labels = {"collection": collection, **sample.labels}
    pairs = ",".join(f'{name}="{value.translate(_ESCAPES)}"' for name, value in labels.items())
    return f"bibmill_{sample.name}{{{pairs}}} {sample.value:.15g}"


def _of_runs(runs: list[PastRun]) -> Iterator[_Sample]:
    """By command, lest a vacuum that went well hide an import that failed."""
    over = [run for run in runs if run.outcome != "under way"]
    for command in sorted({run.command for run in over}):
        own = [run for run in over if run.command == command]
        success = next((run.end_time for run in own if run.outcome == "done"), 0)
        for sample in _Sample("last_success_timestamp_seconds", success), *_of_run(own[0]):
            yield sample._replace(labels={"command": command, **sample.labels})


def _of_run(run: PastRun) -> Iterator[_Sample]:
    yield _Sample("last_run_timestamp_seconds", run.end_time)
    yield _Sample("last_run_exit_status", run.exit_status or 0)
    if run.has_ended:
        yield _Sample("last_run_duration_seconds", run.seconds)
    yield from _each("last_run_stage_duration_seconds", "stage", run.stage_seconds)
    # Totals are left out, so that the samples of a metric add up.
    if "produce" in run.stage_seconds:
        yield from _each("last_run_records", "outcome", asdict(run.summary.records), but="read")
        yield from _each("last_run_snapshot_records", "outcome", asdict(run.summary.snapshot or SnapshotCounts()))
    if "normalize" in run.stage_seconds:
        yield from _each("last_run_entities", "outcome", asdict(run.summary.entities), but="total")
    if run.summary.solr:
        yield from _each("last_run_documents", "outcome", asdict(run.summary.solr))
    yield from _each("last_run_rejects", "kind", {kind: found.count for kind, found in run.rejects.items()})
    yield from _each("last_run_repairs", "kind", {kind: found.count for kind, found in run.repairs.items()})


def _of_workspace(found: Status) -> Iterator[_Sample]:
    for source, counts in found.records.items():
        yield from (_Sample("records", count, {"source": source, "type": type_}) for type_, count in counts.items())
    yield from _each("entities", "type", found.entities)
    for fill in found.fill:
        yield _Sample(
            "fill_ratio", round(fill.rate, 6), {"source": fill.source, "type": fill.type, "field": fill.field}
        )
    yield _Sample("needs_normalize", found.needs_normalize)
    yield _Sample("rules_changed", bool(found.outdated_sources))
    if found.unpublished_decisions is not None:
        yield _Sample("unpublished_decisions", found.unpublished_decisions)
    if found.pending_updates is not None:
        yield _Sample("pending_updates", found.pending_updates)
    yield _Sample("damaged_files", len(found.faults))
    yield from _each("source_last_success_timestamp_seconds", "source", found.sources)


def _of_solr(solr: Pending) -> Iterator[_Sample]:
    yield _Sample("solr_reachable", solr.state != "unreachable")
    yield _Sample("solr_up_to_date", solr.state == "current")
    if solr.documents is not None:
        yield _Sample("solr_documents", solr.documents)
    yield _Sample("solr_pending_documents", solr.work.posted + solr.work.deleted)
    yield _Sample("solr_refused_documents", solr.work.rejected)


def _each(name: str, label: str, values: Mapping[str, float], but: str | None = None) -> Iterator[_Sample]:
    return (_Sample(name, value, {label: key}) for key, value in values.items() if key != but)
