"""Progress on standard error: a bar on a terminal, and a log line now and then elsewhere."""

import logging
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

log = logging.getLogger(__name__)

Advance = Callable[[int], None]
_LOG_SECONDS = 15


@contextmanager
def progress(label: str, total: int | None, unit: str) -> Iterator[Advance]:
    """Follow one piece of work. The unit "bytes" is shown in megabytes."""
    scale, unit = (1e6, "MB") if unit == "bytes" else (1, unit)
    show = _bar if sys.stderr.isatty() and log.isEnabledFor(logging.INFO) else _lines
    started, done = time.monotonic(), 0

    with show(label, total) as update:

        def advance(amount: int) -> None:
            nonlocal done
            done += amount
            rate = done / max(time.monotonic() - started, 1e-3)
            text = f"{done / scale:,.0f}" + (f" of {total / scale:,.0f}" if total else "")
            text += f" {unit}, {rate / scale:,.{int(scale > 1)}f} a second"
            if total and rate:
                text += f", {timedelta(seconds=round(max(total - done, 0) / rate))} left"
            update(done, text)

        yield advance


@contextmanager
def _bar(label: str, total: int | None) -> Iterator[Callable[[int, str], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    columns = TextColumn("{task.description}", markup=False), BarColumn(24), TextColumn("{task.fields[text]}")
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bars:
        task = bars.add_task(label, total=total, text="")
        yield lambda done, text: bars.update(task, completed=done, text=text)


@contextmanager
def _lines(label: str, total: int | None) -> Iterator[Callable[[int, str], None]]:
    logged = time.monotonic()

    def update(done: int, text: str) -> None:
        nonlocal logged
        if time.monotonic() - logged >= _LOG_SECONDS:
            logged = time.monotonic()
            log.info("%s: %s", label, text)

    yield update
