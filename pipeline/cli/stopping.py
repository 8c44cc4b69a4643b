"""Ends the command on Ctrl-C and SIGTERM, by an exception that lets it tidy up."""

import os
import signal
import sys
import threading
from collections.abc import Callable
from typing import Any

from pipeline.errors import Interrupted
from pipeline.tasks.signals import STOPPING

_SECONDS_TO_TIDY = 15
_SECONDS_TO_REPEAT = 0.05


def stop_on_signals(report: Callable[[Interrupted], object]) -> None:
    """Further signals do not disturb the tidying. If that hangs, the process calls `report` and just ends."""
    raised, earlier_hook = list[int](), sys.unraisablehook

    def stop(number: int, _: object) -> None:
        if not raised:
            raised.append(number)
            _later(_SECONDS_TO_TIDY, end, number)
            raise Interrupted(128 + number)

    def end(number: int) -> None:
        report(Interrupted(128 + number))
        os._exit(128 + number)

    def repeat_if_lost(unraisable: Any) -> None:
        """Python drops an exception that is raised while a finalizer runs."""
        if isinstance(unraisable.exc_value, Interrupted):
            raised.clear()
            _later(_SECONDS_TO_REPEAT, signal.raise_signal, unraisable.exc_value.exit_status - 128)
        else:
            earlier_hook(unraisable)

    sys.unraisablehook = repeat_if_lost
    for number in STOPPING:
        signal.signal(number, stop)


def _later(seconds: float, function: Callable[[int], object], number: int) -> None:
    timer = threading.Timer(seconds, function, [number])
    timer.daemon = True
    timer.start()
