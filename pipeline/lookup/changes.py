"""What a run did to the entities, as events."""

from collections.abc import Iterator
from typing import Any, Literal

from msgspec import Struct

from pipeline.entity import decode_entity
from pipeline.errors import BibmillError
from pipeline.summary import Run
from pipeline.workspace.manifest import Manifest
from pipeline.workspace.parquet import read_whole
from pipeline.workspace.store import Store


class Event(Struct, frozen=True, omit_defaults=True):
    type: Literal["CREATE", "UPDATE", "DELETE"]
    old: dict[str, Any] | None
    new: dict[str, Any] | None
    tenant: str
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
        for rows in read_whole(store, path, ["previous", "body", "redirect"]):
            for row in rows.to_pylist():
                old, new = (decode_entity(body).public() if body else None for body in (row["previous"], row["body"]))
                if new:
                    yield Event("UPDATE" if old else "CREATE", old, new, tenant)
                elif old:
                    yield Event("DELETE", old, None, tenant, row["redirect"] or "")
