"""What each parsing task reports, and the account that is kept of it."""

import logging
from collections.abc import Sequence
from operator import itemgetter
from typing import Any

from msgspec import field

from pipeline.produce.unread_items import Sighting
from pipeline.tasks.steps import Report, Steps
from pipeline.workspace.bucket import REJECTS, Written
from pipeline.workspace.rejects import rejects_part
from pipeline.workspace.store import Store
from pipeline.workspace.summary import Finding, Run, add_finding
from producers.parse import Row
from producers.reject import Reject

log = logging.getLogger(__name__)

Findings = dict[str, Finding]
"""By kind."""


class Receipt(Report):
    stored: int = 0
    held: list[Row] = field(default_factory=list)
    """Rows that count as stored, but whose keys have to be looked up first."""
    unchanged: int = 0
    sources: list[str] = field(default_factory=list)
    with_system_ids: list[str] = field(default_factory=list)
    """Those of the sources."""
    mappings: set[tuple[str, str]] = field(default_factory=set)
    """Each source that was met, with each mapping that its records took."""
    code_lists: dict[str, dict[str, Any]] = field(default_factory=dict)
    unsourced_in: str = ""
    sightings: list[Sighting] = field(default_factory=list)
    skips: Findings = field(default_factory=dict)
    repairs: Findings = field(default_factory=dict)
    rejects: Findings = field(default_factory=dict)
    is_cut_short: bool = False
    """The task met too many rejects to read the rest."""

    @property
    def rejected(self) -> int:
        return _total(self.rejects)

    @property
    def read(self) -> int:
        return self.stored + self.unchanged + _total(self.skips) + self.rejected

    def rejects_alone(self) -> "Receipt":
        return Receipt(written=[each for each in self.written if each.table == REJECTS], rejects=self.rejects)

    def reject(self, store: Store, rejects: Sequence[Reject]) -> None:
        for reject in rejects:
            add_finding(self.rejects, reject.kind, 1, f"{reject.place}: {reject.reason}")
        if rejects:
            self.written.append(Written(REJECTS, rejects_part(store, rejects)))


def enter_receipts(steps: Steps, receipts: Sequence[Receipt]) -> None:
    """Add their files to the tables, and their counts to the run's record."""
    steps.add(each for receipt in receipts for each in receipt.written)
    count_receipts(steps.job.run, receipts)
    manifest = steps.job.workspace.manifest
    manifest.system_ids = sorted({*manifest.system_ids, *(name for each in receipts for name in each.with_system_ids)})
    for source, lists in (each for receipt in receipts for each in receipt.code_lists.items()):
        manifest.code_lists[source] = max(lists, manifest.code_lists.get(source, lists), key=itemgetter("revision"))


def count_receipts(run: Run, receipts: Sequence[Receipt]) -> None:
    for receipt in receipts:
        for kept, found in (run.rejects, receipt.rejects), (run.repairs, receipt.repairs), (run.skips, receipt.skips):
            for kind, finding in found.items():
                add_finding(kept, kind, finding.count, finding.example)
        counts = run.summary.records
        counts.read += receipt.read
        counts.unchanged += receipt.unchanged + receipt.stored  # until a row proves to be the newest of its key
        counts.skipped += _total(receipt.skips)
        counts.rejected += receipt.rejected


def warn_of_rejects(receipt: Receipt, warned: set[str]) -> None:
    """One line for each kind keeps the log short, however bad the file."""
    for kind in sorted(receipt.rejects.keys() - warned):
        log.warning("%s", receipt.rejects[kind].example)
        warned.add(kind)


def _total(findings: Findings) -> int:
    return sum(each.count for each in findings.values())
