"""Says early in a large run how much of each disk it will take, judging by what its first blocks gave."""

import logging
import shutil
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from rich.filesize import decimal

from pipeline.tasks.job import Job
from pipeline.workspace.store import Store

log = logging.getLogger(__name__)

SAMPLE_BYTES = 16 << 20
"""How much input to judge by."""
_WORTH_SAYING = 10**9

# Multiples of the bytes that reading leaves. docs/performance.md has the measurement.
_WORKSPACE, _FULLEST_WORKSPACE = 2.1, 3.4
_INDEX, _MERGING_INDEX, _TRANSACTION_LOG = 2.1, 2.4, 3.0
_LONGEST_TRANSACTION_LOG = 10**9
"""Solr begins a new one every minute."""


@dataclass(frozen=True)
class _Need:
    place: str
    folder: Path | None
    """None if it is not on this machine."""
    fullest: float
    kept: float


@dataclass
class DiskEstimate:
    store: Store
    total: int | None
    """The inputs' size, if it is known."""
    solr_home: Path | None = None
    """If the run goes on to load a local Solr."""
    _read: int = 0
    _written: int = 0
    _expected: float = 0

    @classmethod
    def of(cls, job: Job, total: int | None) -> Self:
        if job.settings.no_load or job.dry_run:
            return cls(job.workspace.store, total)
        from pipeline.solr.discovery import local_home  # A run without Solr need not wait for its client.

        return cls(job.workspace.store, total, local_home(job.settings))

    def note(self, read: int, written: int) -> None:
        """Take account of a finished block. Later inputs may be of another kind, so a much larger guess is said too."""
        self._read, self._written = self._read + read, self._written + written
        if not self.total or not self._read or self._read < min(SAMPLE_BYTES, self.total / 10):
            return
        expected = self._written * self.total / self._read
        if expected > 1.5 * self._expected:
            self._expected = expected
            for needs in _by_disk(self._needs()):
                self._say(needs)

    def _needs(self) -> list[_Need]:
        size, root = self._expected, Path(self.store.root) if self.store.is_local else None
        needs = [_Need(str(self.store), root, size * _FULLEST_WORKSPACE, size * _WORKSPACE)]
        if home := self.solr_home:
            fullest = size * _MERGING_INDEX + min(size * _TRANSACTION_LOG, _LONGEST_TRANSACTION_LOG)
            folder = next(each for each in (home, *home.parents) if each.exists())
            needs.append(_Need(f"the local Solr's folder {home}", folder, fullest, size * _INDEX))
        return needs

    def _say(self, needs: list[_Need]) -> None:
        fullest, kept = round(sum(need.fullest for need in needs)), round(sum(need.kept for need in needs))
        places, folder = " and ".join(need.place for need in needs), needs[0].folder
        guess = f"This run expects to need {decimal(fullest)} in {places}, and to keep {decimal(kept)} of that"
        if not folder:
            if fullest >= _WORTH_SAYING:
                log.info("%s.", guess)
            return
        free = shutil.disk_usage(folder).free + self._written
        if fullest > free:
            log.warning("%s, but only %s are free. Make room now, or stop and use another disk.", guess, decimal(free))
        elif fullest >= min(_WORTH_SAYING, free / 4):
            log.info("%s. %s are free.", guess, decimal(free))


def _by_disk(needs: list[_Need]) -> list[list[_Need]]:
    disks = defaultdict[int | None, list[_Need]](list)
    for need in needs:
        disks[need.folder.stat().st_dev if need.folder else None].append(need)
    return list(disks.values())
