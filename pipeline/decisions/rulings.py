"""Hands the decisions that are due to normalize."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from msgspec.structs import replace

from pipeline.decisions.backlog import MARK, unpublished
from pipeline.decisions.database import connected, id_at
from pipeline.decisions.log import Log
from pipeline.normalize.former_ids import LogPlace
from pipeline.normalize.node import Ruling
from pipeline.settings import Settings
from pipeline.workspace.manifest import Manifest

log = logging.getLogger(__name__)


@contextmanager
def rulings_due(
    settings: Settings, manifest: Manifest, published: int
) -> Iterator[tuple[Iterable[tuple[str, Ruling | None]], LogPlace]]:
    """The rulings of the unpublished decisions, and their place in the log.

    Afterwards the manifest counts those; later ones wait their turn. The ids reflect `published` decisions, also
    where a repair takes all rulings anew.
    """
    due = unpublished(settings, manifest)
    if not (due or manifest.retakes_rulings):
        yield (), LogPlace(manifest.decisions)
        return
    end = manifest.decisions + due
    with connected(settings) as connection:
        last = _first_stop(Log(connection), published, end)
        effects = Log(connection).effects(0 if manifest.retakes_rulings else manifest.decisions, last)
        place = LogPlace(last, min(_taken_back(Log(connection), published, last), default=0), goes_on=last < end)
        due -= end - last
        yield ((key, replace(each.ruling, edited=each.edited) if each else None) for key, each in effects), place
        manifest.decisions, manifest.marks[MARK] = last, id_at(connection, last)
        manifest.retakes_rulings = False
    if due:
        log.info("Applied %s %s.", f"{due:,}", "decision" if due == 1 else "decisions")


def _first_stop(decisions: Log, published: int, end: int) -> int:
    """The decision to stop at for now. Undos of a merge and of its published split are applied one at a time.

    A split by an earlier release left both ids with one side. They can be sorted out only while the sides are joined.
    """
    for undo in list(decisions.of_action("undo", published, end))[:-1]:
        rulings = *undo.effects.values(), *decisions.before(undo).values()
        if any(each and each.ruling.action == "merge" for each in rulings):
            since = decisions.about(undo.keys, undo.language, after=min(map(decisions.number_of, undo.undoes)) - 1)
            if any(each.action == "split" and decisions.number_of(each.id) <= published for each in since):
                return decisions.number_of(undo.id)
    return end


def _taken_back(decisions: Log, after: int, last: int) -> Iterator[int]:
    """The numbers of the decisions that these undo, and of the merges that they split."""
    for undo in decisions.of_action("undo", after, last):
        yield from map(decisions.number_of, undo.undoes)
    for split in decisions.of_action("split", after, last):
        touched = decisions.before(split).items()
        yield from (decisions.first_on(key) for key, each in touched if each and each.ruling.action == "merge")
