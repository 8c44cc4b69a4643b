"""The export: runs a format over the entities, a range of ids to a task, and writes the pieces in their order."""

import logging
import os
import pickle
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from tempfile import TemporaryFile

from msgspec import Struct

from mappings.model import ENTITY_TYPES
from pipeline.entity import Entity
from pipeline.errors import UsageError
from pipeline.export.bookbrainz.relationships import SIGNATURE, write_relationships
from pipeline.export.destinations import STANDARD_OUTPUT, Destination, destination, opened
from pipeline.export.filters import Filters, Values
from pipeline.export.gaps import check_gaps
from pipeline.export.parquet import tables_folder, write_tables
from pipeline.export.registry import RELATIONSHIPS, TABLES, named
from pipeline.export.selection import shares_of
from pipeline.export.shares import Choice, Share
from pipeline.export.since import generation_after, last_run
from pipeline.export.workers import Workers, workers_for
from pipeline.migration import open_workspace
from pipeline.settings import Settings
from pipeline.wording import counted
from pipeline.workspace.manifest import Manifest
from pipeline.workspace.tables import ENTITIES
from pipeline.workspace.workspace import Workspace

log = logging.getLogger(__name__)

_IDS = rb"([0-9a-f-]{36}\n)+[0-9a-f-]*\Z"
_Ranked = dict[int, list[bytes]]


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
    output = None if format in (RELATIONSHIPS, TABLES) else named(format)
    if not types <= set(ENTITY_TYPES) or status not in (None, "pending", "accepted"):
        raise UsageError(f"The types are {', '.join(ENTITY_TYPES)}, and a status is pending or accepted.")
    if deletes and (since is None or f"{os.path.realpath(deletes)}/".startswith(f"{os.path.realpath(name)}/")):
        raise UsageError("--deletes goes with --since, and needs a file of its own, outside what -o names.")
    if format == TABLES and name == STANDARD_OUTPUT:
        raise UsageError("The tables need a folder. Name one with -o.")
    filters = Filters.of({"source": source, "library": library, "kind": kind, "language": language, "year": year})

    workspace = open_workspace(settings)
    generation = -1 if since is None else generation_after(workspace, since)
    written_types = [each for each in (output.types if output else ENTITY_TYPES) if each in types or not types]
    choice = Choice([*written_types, None], status, generation, since, filters, bool(output and output.keeps_links))
    check_gaps(workspace.manifest, format, choice)
    _warn_of_unknown_libraries(workspace.manifest, filters)
    exported = Exported(last_run(workspace))
    rows = workspace.rows(ENTITIES, -1 if filters or format == TABLES else generation)
    is_on_screen = name == STANDARD_OUTPUT and sys.stdout.isatty()
    with ExitStack() as stack:
        gone_ids = stack.enter_context(opened(settings, os.fspath(deletes or os.devnull), _IDS))
        if output:
            write = partial(_write, format, stack.enter_context(destination(settings, name, output)))
        elif format == RELATIONSHIPS:
            write = partial(write_relationships, stack.enter_context(opened(settings, name, SIGNATURE)))
        else:
            write = partial(write_tables, stack.enter_context(tables_folder(settings, name)), exported.run)
        workers = stack.enter_context(workers_for(settings, workspace, rows, shows_progress=not is_on_screen))
        for written, gone in write(workers, choice):
            gone_ids.writelines(f"{bbid}\n".encode() for bbid in gone)
            exported.entities += written
            exported.deleted += len(gone)
    if name != STANDARD_OUTPUT or since is not None:
        things = ("link", "links") if format == RELATIONSHIPS else ("entity", "entities")
        log.info("Exported %s, as of run %d.", counted(exported.entities, *things), exported.run)
    return exported


def _warn_of_unknown_libraries(manifest: Manifest, filters: Filters | None) -> None:
    if filters and (unknown := set(filters.library) - {library.lower() for library in manifest.libraries}):
        log.warning(
            "No holding has the library %s. `--source` chooses a library's records, with or without copies.",
            " or ".join(map(repr, sorted(unknown))),
        )


def _write(format: str, write: Destination, workers: Workers, choice: Choice) -> Iterator[tuple[int, list[str]]]:
    """Gives, task by task, how many entities it has written and the ids that have gone."""
    passes, shares = [choice], shares_of(workers, choice)
    if named(format).by_type:  # The ids without a type go with the last.
        passes = [choice._replace(types=types) for types in (*zip(choice.types[:-2]), choice.types[-2:])]
    spans, warnings = workers.spans(shares.rows), Counter[str]()
    for one in passes:
        task = partial(_pieces, workers.workspace, format, one)
        label = f"Exporting {one.types[0]}" if len(passes) > 1 else "Exporting"
        with _by_rank(write) as write_ranked:
            for ranked, written, gone, left_out in workers.map(label, task, map(shares.of, spans), len(spans)):
                write_ranked(ranked)
                warnings += left_out
                yield written, gone
    for warning, count in warnings.items():
        log.warning("Left out %s: %s", counted(count, "entity", "entities"), warning)


@contextmanager
def _by_rank(write: Destination) -> Iterator[Callable[[_Ranked], None]]:
    """Pieces of rank 0 are written at once. The others wait in a temporary file."""
    offsets = defaultdict[int, list[int]](list)

    def take(ranked: _Ranked) -> None:
        write(ranked.pop(0, []))
        for rank, pieces in ranked.items():
            offsets[rank].append(file.tell())
            pickle.dump(pieces, file)

    with TemporaryFile() as file:
        yield take
        for offset in (offset for rank in sorted(offsets) for offset in offsets[rank]):
            file.seek(offset)
            write(pickle.load(file))


def _pieces(
    workspace: Workspace, format: str, choice: Choice, share: Share
) -> tuple[_Ranked, int, list[str], Counter[str]]:
    output, batches = named(format), defaultdict[int, list[Entity]](list)
    warnings = Counter[str]()

    def takes(entity: Entity) -> bool:
        if not (is_taken := output.takes(entity)) and (warning := output.warning(entity)):
            warnings[warning] += 1
        return is_taken

    wanted, gone = share.entities(workspace, choice, takes)
    for entity, rank in zip(wanted, output.ranks(wanted, workspace) if wanted else (), strict=True):
        batches[rank].append(entity)
    pieces = {rank: list(output.write(batch, workspace)) for rank, batch in batches.items()}
    return pieces, len(wanted), gone, warnings
