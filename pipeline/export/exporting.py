"""The export: runs a format over the entities, a range of ids to a task, and writes the pieces in their order."""

import logging
import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from functools import partial

from msgspec import Struct

from mappings.model import ENTITY_TYPES
from pipeline.errors import UsageError
from pipeline.export.destinations import STANDARD_OUTPUT, Destination, destination, opened
from pipeline.export.filters import Filters, Values
from pipeline.export.parquet import tables_folder, write_tables
from pipeline.export.registry import TABLES, named
from pipeline.export.selection import shares_of
from pipeline.export.shares import Choice, Share
from pipeline.export.since import generation_after, last_run
from pipeline.export.workers import Workers, workers_for
from pipeline.migration import open_workspace
from pipeline.settings import Settings
from pipeline.wording import counted
from pipeline.workspace.tables import ENTITIES
from pipeline.workspace.workspace import Workspace

log = logging.getLogger(__name__)

_IDS = rb"([0-9a-f-]{36}\n)+[0-9a-f-]*\Z"


class Exported(Struct):
    run: int
    """What to give as `since` next time."""
    entities: int = 0
    deleted: int = 0


def export(
    settings: Settings,
    file: str | os.PathLike[str] = STANDARD_OUTPUT,
    *,
    format: str = "bibmill",
    types: Iterable[str] = (),
    status: str | None = None,
    since: int | None = None,
    deletes: str | os.PathLike[str] | None = None,
    source: Values = (),
    library: Values = (),
    kind: Values = (),
    language: Values = (),
    year: Values = (),
) -> Exported:
    """Write the live entities, or those that changed after the run `since`. It takes no lock.

    The last five are filters. They choose editions, which bring along what they link to.
    """
    name, types = os.fspath(file), {types} if isinstance(types, str) else set(types)
    output = None if format == TABLES else named(format)
    if not types <= set(ENTITY_TYPES) or status not in (None, "pending", "accepted"):
        raise UsageError(f"The types are {', '.join(ENTITY_TYPES)}, and a status is pending or accepted.")
    if deletes and (since is None or f"{os.path.realpath(deletes)}/".startswith(f"{os.path.realpath(name)}/")):
        raise UsageError("--deletes goes with --since, and needs a file of its own, outside what -o names.")
    if not output and name == STANDARD_OUTPUT:
        raise UsageError("The tables need a folder. Name one with -o.")
    filters = Filters.of({"source": source, "library": library, "kind": kind, "language": language, "year": year})

    workspace = open_workspace(settings)
    generation = -1 if since is None else generation_after(workspace, since)
    written_types = [each for each in (output.types if output else ENTITY_TYPES) if each in types or not types]
    choice = Choice([*written_types, None], status, generation, since, filters, bool(output and output.keeps_links))
    exported = Exported(last_run(workspace))
    rows = workspace.rows(ENTITIES, generation if output and not filters else -1)
    is_on_screen = name == STANDARD_OUTPUT and sys.stdout.isatty()
    with ExitStack() as stack:
        gone_ids = stack.enter_context(opened(settings, os.fspath(deletes or os.devnull), _IDS))
        if output:
            write = partial(_write, format, stack.enter_context(destination(settings, name, output)))
        else:
            write = partial(write_tables, stack.enter_context(tables_folder(settings, name)), exported.run)
        workers = stack.enter_context(workers_for(settings, workspace, rows, shows_progress=not is_on_screen))
        for written, gone in write(workers, choice):
            gone_ids.writelines(f"{bbid}\n".encode() for bbid in gone)
            exported.entities += written
            exported.deleted += len(gone)
    if name != STANDARD_OUTPUT or since is not None:
        log.info("Exported %s, as of run %d.", counted(exported.entities, "entity", "entities"), exported.run)
    return exported


def _write(format: str, write: Destination, workers: Workers, choice: Choice) -> Iterator[tuple[int, list[str]]]:
    """Gives, task by task, how many entities it has written and the ids that have gone."""
    passes, shares = [choice], shares_of(workers, choice)
    if named(format).by_type:  # The ids without a type go with the last.
        passes = [choice._replace(types=types) for types in (*zip(choice.types[:-2]), choice.types[-2:])]
    spans = workers.spans(shares.rows)
    task = partial(_pieces, workers.workspace, format)
    tasks = ((one, shares.of(span)) for one in passes for span in spans)
    for pieces, written, gone in workers.map("Exporting", task, tasks, len(passes) * len(spans)):
        write(pieces)
        yield written, gone


def _pieces(workspace: Workspace, format: str, task: tuple[Choice, Share]) -> tuple[list[bytes], int, list[str]]:
    output, (choice, share) = named(format), task
    wanted, gone = share.entities(workspace, choice, output.takes)
    return list(output.write(wanted, workspace)) if wanted else [], len(wanted), gone
