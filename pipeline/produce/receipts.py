"""What each parsing task reports, and the account that is kept of it."""

import logging
from collections.abc import Sequence

from msgspec import field

from pipeline.errors import RefusedError
from pipeline.settings import Settings
from pipeline.tasks.steps import Report, Steps
from pipeline.workspace.bucket import REJECTS, Written
from pipeline.workspace.rejects import rejects_part
from pipeline.workspace.store import Store
from pipeline.workspace.summary import Run, add_finding
from producers.parse import Row
from producers.reject import Reject

log = logging.getLogger(__name__)

FEW_REJECTS = 5
"""What any budget above zero allows, however small the input."""

Findings = dict[str, tuple[int, str]]
"""A count and an example, by kind."""


class Receipt(Report):
    stored: int = 0
    held: list[Row] = field(default_factory=list)
    """Rows that count as stored, but whose keys have to be looked up first."""
    unchanged: int = 0
    sources: list[str] = field(default_factory=list)
    unsourced_in: str = ""
    skips: Findings = field(default_factory=dict)
    repairs: Findings = field(default_factory=dict)
    rejects: Findings = field(default_factory=dict)

    @property
    def read(self) -> int:
        return self.stored + self.unchanged + _total(self.skips) + _total(self.rejects)

    def rejects_alone(self) -> "Receipt":
        return Receipt(written=[each for each in self.written if each.table == REJECTS], rejects=self.rejects)

    def reject(self, store: Store, rejects: Sequence[Reject]) -> None:
        for reject in rejects:
            count, example = self.rejects.get(reject.kind, (0, f"{reject.place}: {reject.reason}"))
            self.rejects[reject.kind] = count + 1, example
        if rejects:
            self.written.append(Written(REJECTS, rejects_part(store, rejects)))


def enter_receipts(steps: Steps, receipts: Sequence[Receipt]) -> None:
    """Add their files to the tables, and their counts to the run's record."""
    steps.add(each for receipt in receipts for each in receipt.written)
    count_receipts(steps.job.run, receipts)


def count_receipts(run: Run, receipts: Sequence[Receipt]) -> None:
    for receipt in receipts:
        for kept, found in (run.rejects, receipt.rejects), (run.repairs, receipt.repairs), (run.skips, receipt.skips):
            for kind, (count, example) in found.items():
                add_finding(kept, kind, count, example)
        counts = run.summary.records
        counts.read += receipt.read
        counts.unchanged += receipt.unchanged + receipt.stored  # until a row proves to be the newest of its key
        counts.skipped += _total(receipt.skips)
        counts.rejected += _total(receipt.rejects)


def warn_of_rejects(receipt: Receipt, told: set[str]) -> None:
    """One line for each kind keeps the log short, however bad the file."""
    for kind in sorted(receipt.rejects.keys() - told):
        log.warning("%s", receipt.rejects[kind][1])
        told.add(kind)


def over_budget(
    receipts: Sequence[Receipt], settings: Settings, outcome: str, few: int = FEW_REJECTS
) -> RefusedError | None:
    read, rejected = sum(each.read for each in receipts), sum(_total(each.rejects) for each in receipts)
    budget = settings.error_budget
    if rejected <= max(budget * read, min(few, read - 1) if budget else 0):
        return None
    return RefusedError(
        f"{rejected:,} of {read:,} records ({rejected / read:.1%}) were rejected, and the error budget is "
        f"{budget * 100:g}%. {outcome}. See `bibmill rejects`; to go on without them, raise --error-budget."
    )


def _total(findings: Findings) -> int:
    return sum(count for count, _ in findings.values())
