"""Makes tasks and files smaller, so that a small input has as many of them as a large one."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from unittest.mock import patch

from pipeline.load import id_ranges
from pipeline.normalize import rulings
from pipeline.produce import reading
from pipeline.tasks import steps

_SIZES = (
    (steps, "BYTES_PER_TASK"),
    (steps, "BYTES_WORTH_A_TASK"),
    (reading, "BLOCK_BYTES"),
    (rulings, "_RULINGS_A_FILE"),
    (id_ranges, "_ROWS_PER_RANGE"),
    (id_ranges, "_ROWS_WORTH_A_RANGE"),
)


@contextmanager
def shrunk(factor: int, fan_in: int = steps.FAN_IN) -> Iterator[None]:
    """It holds in this process only, so run with `workers = 0`."""
    with ExitStack() as patches:
        for module, name in _SIZES:
            patches.enter_context(patch.object(module, name, max(1, getattr(module, name) // factor)))
        for module in steps, reading:
            patches.enter_context(patch.object(module, "FAN_IN", fan_in))
        yield
