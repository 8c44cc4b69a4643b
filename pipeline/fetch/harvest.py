"""Harvests an OAI-PMH list into one file a page, and goes on where a killed run stopped."""

import logging
from datetime import datetime
from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from pipeline.errors import BibmillError, TryLaterError, UsageError
from pipeline.fetch.checkpoint import forget, recall, remember, write_whole
from pipeline.fetch.file_names import file_name
from pipeline.fetch.oai import ExpiredTokenError, Page, datestamp, in_utc, list_records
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
    kept: int = 0
    """Pages of those earlier lists."""
    pages: int = 0
    records: int = 0
    token: str = ""
    high_water: datetime | None = None
    """The repository's time at the list's first page. What changed while paging is in the next list."""


def harvest(remote: Remote, source: Source, folder: Path, mark: str) -> tuple[list[Path], str]:
    """The pages with what changed since `mark`, and the new mark."""
    progress = _starting_point(source, folder, _origin(source, mark, remote.name))
    for _ in range(_PASSES):
        try:
            progress = _read_list(remote, source, folder, progress)
        except ExpiredTokenError:
            # A list has no promised order, so no later date is safe to go on from.
            log.info("%s: the resumption token has expired. Starting the list again.", remote.name)
            progress = _Progress(origin=progress.origin, start=progress.start, kept=progress.kept)
            remember(folder, progress)
        else:
            log.info("%s: harvested %s records.", remote.name, f"{progress.records:,}")
            pages = [_page_file(source, folder, number) for number in range(progress.kept + progress.pages)]
            return pages, str(progress.high_water)
    raise TryLaterError(f"{remote.name}: the repository keeps refusing its own resumption tokens. Try again later.")


def _origin(source: Source, mark: str, name: str) -> datetime | None:
    start = mark or source.since
    try:
        return in_utc(start) if start else None
    except ValueError:
        raise UsageError(f'{name}: `since` must be like "2024-03-01" or "2024-03-01T12:00:00Z".') from None


def _starting_point(source: Source, folder: Path, origin: datetime | None) -> _Progress:
    left = recall(folder, _Progress)
    if left and left.origin == origin:
        pages = left.kept + left.pages
        intact = all(_page_file(source, folder, number).exists() for number in range(pages))
        if intact and left.token:
            return left
        if intact:
            return _Progress(origin=origin, start=left.high_water or left.start, kept=pages)
    forget(folder)
    return _Progress(origin=origin, start=origin)


def _read_list(remote: Remote, source: Source, folder: Path, progress: _Progress) -> _Progress:
    seen: set[int] = set()
    while progress.token or not progress.high_water:
        page = list_records(remote, _arguments(remote, source, progress))
        signs = {hash(sign) for sign in (page.token, page.identifiers) if sign}
        if page.token and signs & seen:
            forget(folder)
            raise BibmillError(
                f"{remote.name}: the resumption tokens lead in a circle. Tell the repository's operator."
            )
        seen |= signs
        if page.identifiers:
            write_whole(_page_file(source, folder, progress.kept + progress.pages), page.body)
        progress = _after(progress, page)
        remember(folder, progress)
        _report(remote.name, progress, page)
    return progress


def _arguments(remote: Remote, source: Source, progress: _Progress) -> dict[str, str]:
    if progress.token:
        return {"resumptionToken": progress.token}
    start = datestamp(remote, progress.start) if progress.start else ""
    arguments = {"metadataPrefix": source.metadata_prefix, "set": source.set, "from": start}
    return {name: value for name, value in arguments.items() if value}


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
