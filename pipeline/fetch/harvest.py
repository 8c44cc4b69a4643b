"""Harvests an OAI-PMH repository into one file a page, and goes on where a killed run stopped."""

import logging
from dataclasses import dataclass
from datetime import datetime, time
from functools import cached_property
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from pipeline.errors import BibmillError, TryLaterError, UsageError
from pipeline.fetch.checkpoint import forget, recall, remember, write_whole
from pipeline.fetch.file_names import file_name
from pipeline.fetch.oai import Calendar, ExpiredTokenError, Page, TooManyRecordsError, identify, in_utc, list_records
from pipeline.fetch.web import Remote
from pipeline.settings import Source

log = logging.getLogger(__name__)

_PASSES = 3
_PAGES_A_REPORT = 50


class _Progress(Struct, frozen=True, kw_only=True):
    origin: datetime | None
    """Where the unpublished pages start."""
    start: datetime | None
    """Where the list being read starts: later than `origin` if earlier lists lie here unpublished."""
    until: datetime | None = None
    """Where it ends, if all up to now is more than the repository will list."""
    kept: int = 0
    """Pages of those earlier lists."""
    periods: int = 0
    """How many of them had an end."""
    pages: int = 0
    records: int = 0
    token: str = ""
    high_water: datetime | None = None
    """The repository's time at the list's first page. What changed while paging is in the next list."""

    def anew(self, until: datetime | None) -> "_Progress":
        return _Progress(origin=self.origin, start=self.start, until=until, kept=self.kept, periods=self.periods)

    def followed(self, start: datetime | None, until: datetime | None = None) -> "_Progress":
        kept, periods = self.kept + self.pages, self.periods + bool(self.until)
        return _Progress(origin=self.origin, start=start, until=until, kept=kept, periods=periods)


def harvest(remote: Remote, source: Source, folder: Path, mark: str) -> tuple[list[Path], str, BibmillError | None]:
    """The pages with what changed since `mark`, the new mark, and the fault if only some periods were finished."""
    job = _Harvest(remote, source, folder, _starting_point(source, folder, _origin(source, mark, remote.name)))
    try:
        job.run()
    except BibmillError as error:
        if not job.progress.periods:
            raise
        return job.files(job.progress.kept), str(job.progress.start), error
    return job.files(job.progress.kept + job.progress.pages), str(job.progress.high_water), None


@dataclass
class _Harvest:
    remote: Remote
    source: Source
    folder: Path
    progress: _Progress

    def files(self, count: int) -> list[Path]:
        return [_page_file(self.source, self.folder, number) for number in range(count)]

    def run(self) -> None:
        name, records, expiries = self.remote.name, 0, 0
        while expiries < _PASSES:
            try:
                self._read_list()
            except ExpiredTokenError:
                # A list has no promised order, so no later date is safe to go on from.
                log.info("%s: the resumption token has expired. Starting the list again.", name)
                expiries += 1
                self._note(self.progress.anew(self.progress.until))
            except TooManyRecordsError:
                self._narrow()
            else:
                records, expiries = records + self.progress.records, 0
                if not self.progress.until:
                    log.info("%s: harvested %s records.", name, f"{records:,}")
                    return
                self._go_on_after(self.progress.until)
        raise TryLaterError(f"{name}: the repository keeps refusing its own resumption tokens. Try again later.")

    @cached_property
    def _calendar(self) -> Calendar:
        return identify(self.remote)

    @property
    def _start(self) -> datetime:
        return self._calendar.floor(self.progress.start or self._calendar.earliest)

    def _narrow(self) -> None:
        """Halve the period. Both of its ends belong to it, so the day or second that is not over is never one."""
        calendar, start = self._calendar, self._start
        until = self.progress.until or calendar.floor(calendar.now)
        if until <= start:
            raise BibmillError(
                f"{self.remote.name}: the repository will not list all that changed on {calendar.datestamp(start)} at "
                "once. Choose a smaller `set`, or load a dump and set `since` to its date."
            )
        self._note(self.progress.anew(calendar.floor(start + (until - start) / 2)))

    def _go_on_after(self, until: datetime) -> None:
        """The next period is twice as long, since changes come in bursts."""
        log.info("%s: harvested up to %s.", self.remote.name, self._calendar.datestamp(until))
        start = until + self._calendar.unit
        end = until + 2 * (start - self._start)
        self._note(self.progress.followed(start, end if end < self._calendar.floor(self._calendar.now) else None))

    def _read_list(self) -> None:
        seen: set[int] = set()
        while self.progress.token or not self.progress.high_water:
            page = list_records(self.remote, self._arguments())
            signs = {hash(sign) for sign in (page.token, page.identifiers) if sign}
            if page.token and signs & seen:
                self._note(self.progress.anew(self.progress.until))
                raise BibmillError(
                    f"{self.remote.name}: the resumption tokens lead in a circle. Tell the repository's operator."
                )
            seen |= signs
            if page.identifiers:
                write_whole(_page_file(self.source, self.folder, self.progress.kept + self.progress.pages), page.body)
            self._note(_after(self.progress, page))
            _report(self.remote.name, self.progress, page)

    def _arguments(self) -> dict[str, str]:
        progress = self.progress
        if progress.token:
            return {"resumptionToken": progress.token}
        arguments = {"metadataPrefix": self.source.metadata_prefix, "set": self.source.set}
        if start := progress.start:  # Every repository takes days, but both ends must be spelled alike.
            in_days = start.time() == time() and not progress.until
            arguments["from"] = start.date().isoformat() if in_days else self._calendar.datestamp(start)
        if progress.until:
            arguments["until"] = self._calendar.datestamp(progress.until)
        return {name: value for name, value in arguments.items() if value}

    def _note(self, progress: _Progress) -> None:
        self.progress = progress
        remember(self.folder, progress)


def _origin(source: Source, mark: str, name: str) -> datetime | None:
    start = mark or source.since
    try:
        return in_utc(start) if start else None
    except ValueError:
        raise UsageError(f'{name}: `since` must be like "2024-03-01" or "2024-03-01T12:00:00Z".') from None


def _starting_point(source: Source, folder: Path, origin: datetime | None) -> _Progress:
    left = recall(folder, _Progress)
    if left and left.origin == origin:
        intact = all(_page_file(source, folder, number).exists() for number in range(left.kept + left.pages))
        if intact:
            is_over = left.high_water and not (left.token or left.until)
            return left.followed(left.high_water) if is_over else left
    forget(folder)
    return _Progress(origin=origin, start=origin)


def _after(progress: _Progress, page: Page) -> _Progress:
    return replace(
        progress,
        pages=progress.pages + bool(page.identifiers),
        records=progress.records + len(page.identifiers),
        token=page.token,
        high_water=progress.high_water or page.date,
    )


def _report(name: str, progress: _Progress, page: Page) -> None:
    count = f"{progress.records:,} of {page.list_size:,}" if page.list_size else f"{progress.records:,}"
    if not page.token and progress.records < page.list_size:
        log.warning("%s: the list ended after %s announced records.", name, count)
    elif page.token and page.identifiers and progress.pages % _PAGES_A_REPORT == 0:
        log.info("%s: %s records so far.", name, count)


def _page_file(source: Source, folder: Path, number: int) -> Path:
    return folder / f"{file_name(source.set) or 'oai'}-{number + 1:06}.xml"
