"""A local Solr for the length of one benchmark."""

import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from pipeline.solr.local import LocalSolr, Server

_IDLE_PERCENT = 10
_LONGEST_WAIT = 1200


@contextmanager
def scratch_solr(heap: str = "") -> Iterator[Server]:
    """On a free port and in a temporary home. It is stopped and removed however the benchmark ends."""
    with tempfile.TemporaryDirectory(prefix="bibmill-solr-") as home:
        local = LocalSolr(Path(home).resolve())
        try:
            yield local.start(port=0, heap=heap)
        finally:
            local.stop()


def wait_until_idle(server: Server) -> None:
    """Solr goes on merging segments after a commit, which would slow whatever is measured next."""
    deadline = time.monotonic() + _LONGEST_WAIT
    while server.process.cpu_percent(interval=0.5) > _IDLE_PERCENT:
        if time.monotonic() > deadline:
            raise TimeoutError(f"Solr is still busy after {_LONGEST_WAIT} s without a request.")
