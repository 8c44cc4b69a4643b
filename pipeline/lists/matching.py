"""Matches a list's rows in batches, on the workers if they are many."""

import logging
import os
from collections import Counter
from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from functools import partial

from msgspec import Struct
from msgspec.structs import replace

from mappings.model import ENTITY_TYPES, EntityType
from pipeline.errors import UsageError
from pipeline.export.workers import workers_for
from pipeline.lists.answers import as_objects, destination, write_answer
from pipeline.lists.cells import citation_of, text_of
from pipeline.lists.columns import check_fields
from pipeline.lists.sheets import Sheet, read_sheet
from pipeline.lookup.citations import Finding
from pipeline.lookup.identifying import identify
from pipeline.migration import open_workspace
from pipeline.settings import Settings
from pipeline.wording import counted
from pipeline.workspace.workspace import Workspace

log = logging.getLogger(__name__)

_BATCH = 2500
_ENTITIES_PER_ROW = 20
"""A row costs as much as the export of so many."""

_Cells = dict[str, list[str]]


class Matched(Struct, frozen=True):
    rows: list[dict[str, str | None]]
    """Each has its own cells under their headings, and `match`, `bbid`, `name` and `reason`."""


def match(
    settings: Settings,
    file: str | os.PathLike[str],
    output: str | os.PathLike[str] | None = None,
    *,
    type: EntityType = "Edition",
    columns: Mapping[str, str] | None = None,
    sheet: str = "",
    encoding: str = "",
) -> Matched:
    """Find the entity that each row of a list means. With `output`, write the list there with what was found.

    `columns` names the heading or number of each field's column, where that is not a usual one.
    """
    if type not in ENTITY_TYPES:
        raise UsageError(f"The types are {', '.join(ENTITY_TYPES)}.")
    check_fields(columns := columns or {})
    workspace, table = open_workspace(settings), read_sheet(os.fspath(file), columns, sheet, encoding)
    used = (f'"{table.header[places[0]]}" as {field}' for field, places in table.columns.items())
    log.info("Reading %s.", ", ".join(used))
    with destination(settings, os.fspath(output)) if output else nullcontext() as stream:
        findings = _findings(settings, workspace, table, type)
        if stream and output:
            write_answer(stream, os.fspath(output), table, findings)
    count, rows = Counter(finding.match for finding in findings), counted(len(findings), "row")
    log.info("%s: %d yes, %d likely, %d no.", rows, count["yes"], count["likely"], count["no"])
    return Matched(list(as_objects(table, findings)))


def _findings(settings: Settings, workspace: Workspace, table: Sheet, type_: EntityType) -> list[Finding]:
    def cells(start: int) -> list[_Cells]:
        rows = table.rows[start : start + _BATCH]
        return [{field: [text_of(row[at]) for at in places] for field, places in table.columns.items()} for row in rows]

    starts = range(0, len(table.rows), _BATCH)
    with workers_for(settings, workspace, _ENTITIES_PER_ROW * len(table.rows), shows_progress=True) as workers:
        batches = workers.map("Matching", partial(_match, workspace, type_), map(cells, starts), len(starts))
        return [finding for batch in batches for finding in batch]


def _match(workspace: Workspace, type_: EntityType, rows: Sequence[_Cells]) -> list[Finding]:
    citations, faults = zip(*(citation_of(cells, type_) for cells in rows), strict=True)
    return [
        replace(finding, reason="; ".join([*own, finding.reason] if finding.match == "no" else [finding.reason, *own]))
        for finding, own in zip(identify(workspace, citations, type_), faults, strict=True)
    ]
