"""A configured source's `source` does not apply to its files when they are named as inputs."""

import glob
import logging
import os
from collections.abc import Sequence
from pathlib import PurePath

from pipeline.produce.reading import InputRead
from pipeline.settings import Source
from producers.inputs import shown

log = logging.getLogger(__name__)


def warn_of_misfiled(reads: Sequence[InputRead], sources: Sequence[Source]) -> None:
    """For inputs that were named without --source. A run of the config would store their records a second time."""
    for source in sources:
        if not (source.path and source.source):
            continue
        places = {_real(place) for place in (source.path, *glob.iglob(source.path, recursive=True))}
        for read in reads:
            path = _real(read.input.path)
            if (others := read.sources - {source.source}) and not places.isdisjoint((path, *path.parents)):
                log.warning(
                    "The records of %s go under %s, but the config puts that file's under `%s`, so they may be "
                    "stored twice. If you did not mean that, take this run back with `bibmill undo`, and give it "
                    "again with `--source %s`.",
                    shown(read.input.path),
                    " and ".join(f"`{name}`" for name in sorted(others)),
                    source.source,
                    source.source,
                )
                break


def _real(path: str) -> PurePath:
    return PurePath(path if "://" in path else os.path.realpath(path))
