"""Hands the decisions that are due to normalize."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from pipeline.decisions.backlog import MARK, unpublished
from pipeline.decisions.database import connected, id_at
from pipeline.decisions.log import Log
from pipeline.normalize.node import Ruling
from pipeline.settings import Settings
from pipeline.workspace.manifest import Manifest

log = logging.getLogger(__name__)


@contextmanager
def rulings_due(settings: Settings, manifest: Manifest) -> Iterator[tuple[Iterable[tuple[str, Ruling | None]], int]]:
    """The rulings of the unpublished decisions, and the number of the last.

    Afterwards the manifest counts those; later ones wait their turn.
    """
    if not (due := unpublished(settings, manifest)):
        yield (), manifest.decisions
        return
    last = manifest.decisions + due
    with connected(settings) as connection:
        effects = Log(connection).effects(manifest.decisions, last)
        yield ((key, standing.ruling if standing else None) for key, standing in effects), last
        manifest.decisions, manifest.marks[MARK] = last, id_at(connection, last)
    log.info("Applied %s %s.", f"{due:,}", "decision" if due == 1 else "decisions")
