"""Progress on standard error: one bar on a terminal, and a log line now and then elsewhere."""

import logging
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import timedelta

log = logging.getLogger(__name__)

Advance = Callable[[int], None]
Plan = Mapping[str, Mapping[str, float]]
"""The steps of a command in order, each with its larger pieces of work and their shares of the time."""

LOG_SECONDS = 15
_TOO_EARLY_TO_TELL = 0.005


@dataclass
class _Display:
    plan: Plan
    show: Callable[[float | None, str], None]
    step: int = 0
    done: float = 0
    """The shares of the finished work."""

    def __post_init__(self) -> None:
        self.started = time.monotonic()
        self.steps, self.total = list(self.plan), sum(sum(shares.values()) for shares in self.plan.values())

    def begin(self, step: str) -> None:
        """A further round of an earlier step is short, and counts with the one that it interrupts."""
        if step in self.steps[self.step + 1 :]:
            self.step = self.steps.index(step)
            self.done = sum(sum(self.plan[name].values()) for name in self.steps[: self.step])

    def follow(self, label: str, total: int | None, unit: str) -> Advance:
        shares = self.plan[self.steps[self.step]]
        earlier = sum(sum(self.plan[name].values()) for name in self.steps[: self.step])
        before = earlier + sum(list(shares.values())[: list(shares).index(label)]) if label in shares else -1
        share = shares[label] if before >= self.done else 0
        start, started, count = max(before, self.done), time.monotonic(), 0

        def advance(amount: int) -> None:
            nonlocal count
            count += amount
            now, part = time.monotonic(), min(count / total, 1) if total else 0
            self.done = start + share * part
            text = f"Step {self.step + 1} of {len(self.steps)}: " if len(self.steps) > 1 else ""
            text += self.steps[self.step] + _amount(count, total, unit, now - started)
            if total and part and self.done >= _TOO_EARLY_TO_TELL * self.total:
                # This piece goes on at its own pace, and the later ones at the pace so far.
                later = (self.total - start - share) * (now - self.started) / self.done
                text += f", {timedelta(seconds=round((now - started) * (1 - part) / part + later))} left"
            self.show(self.done / self.total if total else None, text)

        return advance


_display: ContextVar[_Display | None] = ContextVar("display", default=None)


@contextmanager
def following(plan: Plan) -> Iterator[None]:
    """Show all the work inside as one."""
    with _bar() if sys.stderr.isatty() and log.isEnabledFor(logging.INFO) else _lines() as show:
        token = _display.set(_Display(plan, show))
        try:
            yield
        finally:
            _display.reset(token)


def begin_step(name: str) -> None:
    if display := _display.get():
        display.begin(name)


@contextmanager
def progress(label: str, total: int | None, unit: str = "") -> Iterator[Advance]:
    """Follow one piece of work. The unit "bytes" is shown in megabytes, and without a unit no amount is."""
    with ExitStack() as stack:
        if not _display.get():
            stack.enter_context(following({label: {label: 1}}))
        display = _display.get()
        assert display
        yield display.follow(label, total, unit)


def _amount(count: int, total: int | None, unit: str, seconds: float) -> str:
    """
    >>> _amount(30_000_000, 90_000_000, "bytes", 4), _amount(5, None, "entities", 1), _amount(5, 9, "", 1)
    (', 30 of 90 MB, 7.5 a second', ', 5 entities, 5 a second', '')
    """
    scale, unit = (1e6, "MB") if unit == "bytes" else (1, unit)
    of_total = f" of {total / scale:,.0f}" if total else ""
    rate = count / scale / max(seconds, 1e-3)
    return f", {count / scale:,.0f}{of_total} {unit}, {rate:,.{int(scale > 1)}f} a second" if unit else ""


@contextmanager
def _bar() -> Iterator[Callable[[float | None, str], None]]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    columns = BarColumn(16), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bars:
        task = bars.add_task("", total=None)
        yield lambda share, text: bars.update(task, total=share and 1.001, completed=share or 0, description=text)


@contextmanager
def _lines() -> Iterator[Callable[[float | None, str], None]]:
    logged = time.monotonic()

    def show(share: float | None, text: str) -> None:
        nonlocal logged
        if time.monotonic() - logged >= LOG_SECONDS:
            logged = time.monotonic()
            log.info("%s", text)

    yield show
