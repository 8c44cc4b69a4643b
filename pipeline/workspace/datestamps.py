"""When each generation of items was published. Those times are the datestamps of OAI-PMH.

A harvester asks for what changed since its last visit, so no datestamp may lie before a visit that did not see the
change. Only a time that is taken after the manifest was replaced is sure not to. So a publication is first written as
unsettled, and gets its lasting time with the next manifest.
"""

import time
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from pipeline.workspace.manifest import Manifest, Publication
from pipeline.workspace.tables import ITEMS

_KEPT_APART = 1000
"""Of the publications before the last so many, each day keeps only its last. Their items take its time."""
_DAY = 86_400


@contextmanager
def dating(manifest: Manifest) -> Iterator[None]:
    """Within it, the manifest is written."""
    publications = manifest.publications
    newest = max(
        (part.generation for layer in manifest.tables.get(ITEMS.name, [])[-1:] for part in layer), default=None
    )
    if newest is not None and (not publications or publications[-1].generation < newest):
        publications[:] = [*_thinned(publications), Publication(newest, _now(publications), is_settled=False)]
    yield
    if publications and not publications[-1].is_settled:
        publications[-1] = Publication(publications[-1].generation, _now(publications), is_settled=True)


class Datestamps:
    """The times of the generations, in Unix time, for a request that asks for the changes from `start` on.

    `now` must have been taken before the manifest was read.
    """

    def __init__(self, manifest: Manifest, now: int, start: int | None = None) -> None:
        publications = manifest.publications
        self._generations = [each.generation for each in publications]
        self._times = [each.time for each in publications]
        self.earliest = min(self._times[:1], default=now)
        self._start = self.earliest if start is None else start
        if publications and not publications[-1].is_settled:  # It may have come out at any time up to now.
            self._times[-1] = max(self._times[-1], min(self._start, now))

    def of(self, generation: int) -> int:
        return self._times[bisect_left(self._generations, generation)]

    def generations(self, end: int | None) -> range:
        """Those that came out from the start up to and including `end`."""
        first = bisect_left(self._times, self._start)
        stop = len(self._times) if end is None else bisect_right(self._times, end)
        if first >= stop:
            return range(0)
        return range(self._generations[first - 1] + 1 if first else 0, self._generations[stop - 1] + 1)


def _now(publications: Sequence[Publication]) -> int:
    """No earlier than the last, even if the clock was set back."""
    return max([int(time.time()), *(each.time for each in publications[-1:])])


def _thinned(publications: Sequence[Publication]) -> list[Publication]:
    last_of_day = {each.time // _DAY: each for each in publications[:-_KEPT_APART]}
    return [*last_of_day.values(), *publications[-_KEPT_APART:]]
