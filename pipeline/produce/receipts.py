"""What each parsing task reports, and the account that is kept of it."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass

from msgspec import field

from pipeline.errors import RefusedError
from pipeline.job import Job
from pipeline.steps import Report
from pipeline.summary import add_finding
from pipeline.workspace.bucket import REJECTS, Written
from pipeline.workspace.rejects import rejects_part
from pipeline.workspace.store import Store
from producers.parse import Row
from producers.reject import Reject

log = logging.getLogger(__name__)

_FEW_REJECTS = 5
"""What any budget above zero allows, however small the input."""

Findings = dict[str, tuple[int, str]]
"""A count and an example, by kind."""


class Receipt(Report):
    stored: int = 0
    held: list[Row] = field(default_factory=list)
    """Rows that count as stored, but whose keys have to be looked up first."""
    unchanged: int = 0
    unsourced_in: str = ""
    skips: Findings = field(default_factory=dict)
    repairs: Findings = field(default_factory=dict)
    rejects: Findings = field(default_factory=dict)

    @property
    def read(self) -> int:
        return self.stored + self.unchanged + _total(self.skips) + _total(self.rejects)

    def reject(self, store: Store, rejects: Sequence[Reject]) -> None:
        for reject in rejects:
            count, example = self.rejects.get(reject.kind, (0, f"{reject.place}: {reject.reason}"))
            self.rejects[reject.kind] = count + 1, example
        if rejects:
            self.written.append(Written(REJECTS, rejects_part(store, rejects)))


@dataclass
class Receipts:
    """Enters receipts in the run's record."""

    job: Job
    read: int = 0
    rejected: int = 0

    def add(self, receipt: Receipt) -> None:
        run = self.job.run
        self.read += receipt.read
        self.rejected += _total(receipt.rejects)

        # One line for each kind keeps the log short, however bad the file.
        for kind in receipt.rejects.keys() - run.rejects.keys():
            log.warning("%s", receipt.rejects[kind][1])
        for kept, found in (run.rejects, receipt.rejects), (run.repairs, receipt.repairs), (run.skips, receipt.skips):
            for kind, (count, example) in found.items():
                add_finding(kept, kind, count, example)

        counts = run.summary.records
        counts.read += receipt.read
        counts.unchanged += receipt.unchanged + receipt.stored  # until a row proves to be the newest of its key
        counts.skipped += _total(receipt.skips)
        counts.rejected += _total(receipt.rejects)

    def check_budget(self) -> None:
        budget = self.job.settings.error_budget
        allowed = max(budget * self.read, min(_FEW_REJECTS, self.read - 1) if budget else 0)
        if self.rejected > allowed:
            raise RefusedError(
                f"{self.rejected:,} of {self.read:,} records ({self.rejected / self.read:.1%}) were rejected, and the "
                f"error budget is {budget * 100:g}%. Nothing was published. See `bibmill rejects`; to go on without "
                "them, raise --error-budget."
            )


def _total(findings: Findings) -> int:
    return sum(count for count, _ in findings.values())
