"""Says early in a large run how much of each disk it will take, judging by what its first blocks gave."""

import logging
import os
import shutil
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

from rich.filesize import decimal

from pipeline.produce.batches import total_size
from pipeline.tasks.job import Job
from pipeline.workspace.store import Store
from producers.inputs import Input

log = logging.getLogger(__name__)

SAMPLE_BYTES = 16 << 20
"""How much input to judge by."""
_WORTH_SAYING = 10**9
_WORTH_CORRECTING = 0.15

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
class _Yield:
    """How many bytes reading has left, for how many of input."""

    read: int = 0
    written: int = 0


@dataclass
class DiskEstimate:
    store: Store
    total: int | None
    """The size of all the run's inputs, if it is known."""
    solr_home: Path | None = None
    """If the run goes on to load a local Solr."""
    _all: _Yield = field(default_factory=_Yield)
    _each: dict[Input, _Yield] = field(default_factory=lambda: defaultdict(_Yield))
    _expected: float = 0

    @classmethod
    def of(cls, job: Job, inputs: Iterable[Input]) -> Self:
        if job.settings.no_load or job.dry_run:
            return cls(job.workspace.store, total_size(inputs))
        from pipeline.solr.discovery import local_home  # A run without Solr need not wait for its client.

        return cls(job.workspace.store, total_size(inputs), local_home(job.settings))

    def note(self, input_: Input, read: int, written: int) -> None:
        """Take account of a finished block. Inputs differ in format and compression, so the estimate may change."""
        for sofar in self._all, self._each[input_]:
            sofar.read += read
            sofar.written += written
        expected = self._forecast()
        if abs(expected - self._expected) > _WORTH_CORRECTING * self._expected:
            self._expected = expected
            for needs in _by_disk(self._needs()):
                self._say(needs)

    def _forecast(self) -> float:
        """What reading will leave, if the latest input goes on as it began, and the others are like those so far."""
        if not self.total or self._all.read < (sample := min(SAMPLE_BYTES, self.total / 10)):
            return 0
        input_, own = next(reversed(self._each.items()))
        rest = (input_.size or 0) / own.read - 1 if own.read >= sample else 0
        return (self._all.written + rest * own.written) * self.total / (self._all.read + rest * own.read)

    def _needs(self) -> list[_Need]:
        size, root = self._expected, Path(self.store.root) if self.store.is_local else None
        needs = [_Need(str(self.store), root, size * _FULLEST_WORKSPACE, size * _WORKSPACE)]
        if home := self.solr_home:
            fullest = size * _MERGING_INDEX + min(size * _TRANSACTION_LOG, _LONGEST_TRANSACTION_LOG)
            folder = next(filter(os.path.exists, (home, *home.parents)))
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
        free = shutil.disk_usage(folder).free + self._all.written
        if fullest > free:
            log.warning("%s, but only %s are free. Make room now, or stop and use another disk.", guess, decimal(free))
        elif fullest >= min(_WORTH_SAYING, free / 4):
            log.info("%s. %s are free.", guess, decimal(free))


def _by_disk(needs: list[_Need]) -> list[list[_Need]]:
    disks = defaultdict[int | None, list[_Need]](list)
    for need in needs:
        disks[need.folder.stat().st_dev if need.folder else None].append(need)
    return list(disks.values())
