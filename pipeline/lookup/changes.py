"""What a run did to the entities, as events."""

import re
from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import Any, Literal, NamedTuple
from uuid import NAMESPACE_URL, UUID, uuid5

from msgspec import Struct, field
from msgspec.structs import replace

from pipeline.entity import Entity, decode_entity
from pipeline.errors import BibmillError, UsageError
from pipeline.workspace.entities import CONTENT, entity_of
from pipeline.workspace.manifest import Manifest
from pipeline.workspace.parquet import read_whole, row_groups
from pipeline.workspace.store import Store
from pipeline.workspace.summary import Run

EVENT_COLUMNS = "bbid", "previous", "redirect", *CONTENT

_GROUPS_AT_ONCE = 4
_PLACE = re.compile(r"([0-9]{1,9})-([0-9]{1,9})-([0-9]{1,9})")


class Place(NamedTuple):
    """One row in the files that a run wrote."""

    run: int
    file: int = 0
    row: int = 0

    @classmethod
    def parse(cls, text: str) -> "Place":
        if not (found := _PLACE.fullmatch(text)):
            raise UsageError(f"{text!r} is no place in the changes. Give one that an earlier answer named.")
        return cls(*map(int, found.groups()))

    def after(self, rows: int) -> "Place":
        return self._replace(row=self.row + rows)

    def __str__(self) -> str:
        return "-".join(map(str, self))


class Event(Struct, frozen=True, omit_defaults=True):
    type: Literal["CREATE", "UPDATE", "DELETE"]
    old: dict[str, Any] | None
    new: dict[str, Any] | None
    tenant: str
    event_id: UUID = field(name="eventId")
    """The same whenever and however this event is asked for."""
    event_ts: int = field(name="eventTs")
    """When its run began, in milliseconds since 1970."""
    merged_into: str = ""
    """For a DELETE that is a merge, the id that the old one now leads to."""


def choose_run(manifest: Manifest, number: int | None) -> Run:
    """The run with that number, or else the last one that normalized."""
    for run in reversed(manifest.runs):
        if run.number == number or (number is None and "normalize" in run.stage_seconds):
            return run
    if number is None or not manifest.runs:
        raise BibmillError("No run on record has made entities. See `bibmill status`.")
    first, last = manifest.runs[0].number, manifest.runs[-1].number
    some = "" if len(manifest.runs) > last - first else "some of the "
    raise BibmillError(f"Run {number} is not on record; {some}runs {first} to {last} are.")


def events(store: Store, run: Run, tenant: str) -> Iterator[Event]:
    for path in run.changes:
        for rows in read_whole(store, path, EVENT_COLUMNS):
            yield from filter(None, (event_of(row, run, path, tenant) for row in rows.to_pylist()))


def event_of(row: dict[str, Any], run: Run, path: str, tenant: str) -> Event | None:
    """The event in a row of one of the run's files. None for an id that was never live, or if only its MARC changed."""
    before = decode_entity(row["previous"]) if row["previous"] else None
    after = entity_of(*(row[name] for name in CONTENT)) if row["body"] else None
    old, new = (each.public() if each else None for each in (before, after))
    if old == new and _without_marc(before) == _without_marc(after):
        return None
    # A file's name is random and lasting. A run's number would recur in a workspace that was restored from a backup.
    id_ = uuid5(NAMESPACE_URL, f"bibmill:{run.first_names.get(path, path)}#{row['bbid']}")
    time = int(datetime.fromisoformat(run.started).timestamp() * 1000)
    if new:
        return Event("UPDATE" if old else "CREATE", old, new, tenant, id_, time)
    return Event("DELETE", old, None, tenant, id_, time, row["redirect"] or "")


def _without_marc(entity: Entity | None) -> Entity | None:
    """Without what only its merged MARC record shows."""
    if not entity:
        return None
    links = tuple(replace(each, kind="", is_corrected=False, via="") for each in entity.relationships)
    return replace(entity, records={}, relationships=links)


def changed_rows(store: Store, run: Run, start: Place, columns: Sequence[str]) -> Iterator[tuple[Place, Any]]:
    """A run's rows from a place on, as small Arrow tables, each with the place of its first row."""
    for number in range(start.file, len(run.changes)):
        row = start.row if number == start.file else 0
        with row_groups(store, run.changes[number]) as file:
            groups = range(file.metadata.num_row_groups)
            size = file.metadata.row_group(0).num_rows if groups else 0
            while row < file.metadata.num_rows:
                rows = file.read(groups[row // size :][:_GROUPS_AT_ONCE], columns).slice(row % size)
                yield Place(run.number, number, row), rows
                row += rows.num_rows
