"""What an export would get wrong between an upgrade and its backfill."""

import logging
from collections.abc import Iterator
from typing import NamedTuple

from mappings import VERSION
from pipeline.errors import BibmillError
from pipeline.export.registry import TABLES
from pipeline.export.shares import Choice
from pipeline.produce.record_types import HOLDINGS, SERIES_TITLE
from pipeline.workspace.manifest import Manifest
from pipeline.workspace.parsed import sources_with

log = logging.getLogger(__name__)


class Gap(NamedTuple):
    says: str
    until: int
    """The version of the mapping that fills it."""
    unaffected: tuple[str, ...] = ("openlibrary",)
    """The sources that have no such thing. Open Library has no copies, and no records of series or serials."""

    def sources(self, manifest: Manifest) -> list[str]:
        """Those whose stored records have it."""
        sources = sources_with(manifest, "Edition", SERIES_TITLE, HOLDINGS).difference(self.unaffected)
        stamps = ((source, stamp) for source in sources for stamp in manifest.rules.get(source, ()))
        return sorted({source for source, stamp in stamps if int(stamp.partition(":")[0]) < self.until})


NO_LIBRARIES = Gap("holdings lack their library", 3)
_NO_MARC = Gap("series lack their MARC record, and holdings their library", 3)
_OF_FILTERS = {
    "library": NO_LIBRARIES,
    "kind": Gap("editions lack their finer kinds", 3, unaffected=()),
    "year": Gap("serials lack their last year", 3),
    "language": Gap("series lack their languages", 2),
}
_OF_FORMATS = {"marc": _NO_MARC, "marcxml": _NO_MARC, TABLES: NO_LIBRARIES}
"""The other formats have no use for a library, or worked before holdings had one."""


def check_gaps(manifest: Manifest, format: str, choice: Choice) -> None:
    """Refuse an export that would be wrong. One that only lacks new fields gets a warning."""
    for option, gap in _gaps_in(format, choice):
        if sources := gap.sources(manifest):
            raise BibmillError(
                f"`{option}` would give a wrong result: an earlier release has mapped the records of "
                f"{', '.join(sources)}, so {gap.says}. Run `bibmill backfill`, and export again."
            )
    if manifest.mapping_version < VERSION:
        log.warning(
            "An earlier release has mapped these records, so the export lacks what is new, "
            "such as the library of each holding. Run `bibmill backfill`, and export again."
        )


def _gaps_in(format: str, choice: Choice) -> Iterator[tuple[str, Gap]]:
    """Those that matter to this export, each with the option that makes it so."""
    for name, gap in _OF_FILTERS.items():
        if choice.filters and getattr(choice.filters, name):
            yield f"--{name}", gap
    if format in _OF_FORMATS and {"Edition", "Series"}.intersection(choice.types):
        yield f"--format {format}", _OF_FORMATS[format]
