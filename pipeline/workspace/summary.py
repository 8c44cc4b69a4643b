"""What a run did: the summary that `--json` prints, and the record that the workspace keeps."""

from contextvars import ContextVar
from datetime import datetime

from msgspec import Struct, field

NOT_ENDED = "The run has not ended."
"""A run's error from its start, which stays on record if the process is killed."""


class RecordCounts(Struct):
    read: int = 0
    new: int = 0
    changed: int = 0
    unchanged: int = 0
    deleted: int = 0
    skipped: int = 0
    rejected: int = 0


class EntityCounts(Struct):
    total: int = 0
    created: int = 0
    updated: int = 0
    deleted: int = 0


class SolrCounts(Struct):
    posted: int = 0
    deleted: int = 0
    rejected: int = 0


class SnapshotCounts(Struct):
    """Stored records, which are not among those read."""

    deleted: int = 0
    restored: int = 0
    """An earlier snapshot had deleted them."""
    kept: int = 0
    """The snapshot lacks them, but they are newer than it is."""


class Summary(Struct):
    records: RecordCounts = field(default_factory=RecordCounts)
    entities: EntityCounts = field(default_factory=EntityCounts)
    solr: SolrCounts | None = None
    snapshot: SnapshotCounts | None = None


class Finding(Struct):
    """One kind of repair, reject or skip."""

    count: int = 0
    example: str = ""


class Run(Struct, kw_only=True):
    number: int
    command: str
    started: str
    """ISO 8601, in UTC."""
    seconds: float = 0
    exit_status: int = 0
    error: str = ""
    summary: Summary = field(default_factory=Summary)
    stage_seconds: dict[str, float] = field(default_factory=dict)
    absent: int = 0
    """Records that a snapshot deleted by lacking them."""
    changed_holdings: int = 0
    """Holdings records that were new, changed or deleted. The summary has them under `skipped`."""
    repairs: dict[str, Finding] = field(default_factory=dict)
    rejects: dict[str, Finding] = field(default_factory=dict)
    skips: dict[str, Finding] = field(default_factory=dict)
    fill: dict[str, int] = field(default_factory=dict)
    """The manifest's `fill` as this run left it."""
    changes: list[str] = field(default_factory=list)
    """The entity files that this run wrote."""
    first_names: dict[str, str] = field(default_factory=dict)
    """For each of those that an upgrade has rewritten, the name that it had, which its events' ids are made from."""

    @property
    def changed_records(self) -> bool:
        records, snapshot = self.summary.records, self.summary.snapshot or SnapshotCounts()
        changes = records.new, records.changed, records.deleted, self.absent, self.changed_holdings, snapshot.restored
        return any(changes)


def time_ended(started: str, seconds: float) -> float:
    """When a run ended, in Unix time. For a killed run, only its start is known."""
    return datetime.fromisoformat(started).timestamp() + seconds


current_run: ContextVar[Run | None] = ContextVar("current_run", default=None)
"""The run that began last. The command line reports it, however it ends."""


def add_finding(findings: dict[str, Finding], kind: str, count: int, example: str = "") -> None:
    finding = findings.setdefault(kind, Finding(example=example))
    finding.count += count
