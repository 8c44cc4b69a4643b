"""Writes the tables as FOLDER/NAME/*.parquet. Workers make the files, and the command puts them into the folder."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import AbstractContextManager
from functools import partial
from typing import NamedTuple

import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
from polars import Binary, Int64, String, col

from pipeline.export.folder import local_folder
from pipeline.export.remote_folder import remote_folder
from pipeline.export.schema import SCHEMAS
from pipeline.export.selection import shares_of
from pipeline.export.shares import Choice, Share
from pipeline.export.since import last_normalizing
from pipeline.export.spill import Spill
from pipeline.export.tables import entity_rows, nodes_of, record_rows, redirects_in, typed, with_new_records
from pipeline.export.workers import Workers
from pipeline.settings import Settings
from pipeline.tasks.steps import without_collector
from pipeline.workspace.store import Store, new_name
from pipeline.workspace.tables import ENTITIES, HEADS
from pipeline.workspace.workspace import Workspace

ROWS_PER_FILE = 100_000
"""The entities of one task, which gives a file to each table."""
_ROWS_AT_ONCE = 10_000
_INCOMPLETE = "bibmill-incomplete.parquet"
"""It sorts before the other files, since some readers look only at the first."""
_OWN_FILE = re.compile(rf"({'|'.join(SCHEMAS)})/bibmill-(incomplete|run\d+-[0-9a-f]{{8}}-\d+)\.parquet")


class _Made(NamedTuple):
    files: dict[str, bytes]
    entities: int
    gone: list[str]
    nodes: pl.DataFrame


def tables_folder(settings: Settings, name: str) -> AbstractContextManager[Store]:
    def is_own(_: Store, file: str) -> bool:
        return bool(_OWN_FILE.fullmatch(file))

    if (folder := Store.at(name, settings.retries)).is_local:
        return local_folder(settings, name, is_own)
    return remote_folder(folder, is_own, [f"{table}/{_INCOMPLETE}" for table in SCHEMAS])


def write_tables(folder: Store, run: int, workers: Workers, choice: Choice) -> Iterator[tuple[int, list[str]]]:
    """Gives, task by task, how many entities it has written and the ids that have gone."""
    workspace, written = workers.workspace, Counter[str]()
    # No name recurs in a later export. So a reader that meets one loses its files, and does not mix the two.
    prefix = f"bibmill-run{run}-{new_name()[:8]}"

    def store(table: str, content: bytes) -> None:
        written[table] += 1
        folder.write(f"{table}/{prefix}-{written[table]:05}.parquet", [content])

    redirects, nodes = _redirects(workers), workers.spill(id=Binary, bbid=String)
    shares = shares_of(workers, choice, _touched(workers, choice, redirects))
    spans = workers.spans(max(shares.rows, redirects.rows), ROWS_PER_FILE)
    task = partial(_entity_files, workspace, choice, 1 + shares.rows // len(spans) // _ROWS_AT_ONCE)
    tasks = ((shares.of(span), redirects.read(span)) for span in spans)
    for made in workers.map("Exporting", task, tasks, len(spans)):
        for table, content in made.files.items():
            store(table, content)
        nodes.add(made.nodes)
        yield made.entities, made.gone

    spans = workers.spans(nodes.rows, ROWS_PER_FILE)
    for file in workers.map("Listing records", partial(_record_file, workspace), map(nodes.read, spans), len(spans)):
        if file:
            store("records", file)
    for table in SCHEMAS.keys() - written.keys():
        store(table, _encoded(SCHEMAS[table].empty_table()))


def _redirects(workers: Workers) -> Spill:
    redirects = workers.spill(target=String, bbid=String, generation=Int64)
    spans = workers.spans(workers.workspace.rows(ENTITIES), ROWS_PER_FILE)
    task = partial(redirects_in, workers.workspace)
    for rows in workers.map("Listing redirects", task, workers.buckets(spans), len(spans)):
        redirects.add(rows)
    return redirects


def _touched(workers: Workers, choice: Choice, redirects: Spill) -> Spill | None:
    """For an export of changes, the entities whose redirects or records have changed."""
    if choice.since is None:
        return None
    workspace, touched = workers.workspace, workers.spill(bbid=String)
    for span in workers.spans(redirects.rows, ROWS_PER_FILE):
        touched.add(redirects.read(span).filter(col("generation") > choice.generation).select(bbid="target"))
    spans = workers.spans(workspace.rows(HEADS), ROWS_PER_FILE)
    task = partial(with_new_records, workspace, last_normalizing(workspace, choice.since))
    for rows in workers.map("Reading changes", task, spans, len(spans)):
        touched.add(rows)
    return touched


def _entity_files(workspace: Workspace, choice: Choice, batches: int, task: tuple[Share, pl.DataFrame]) -> _Made:
    share, redirects = task
    pieces, nodes, bbids, gone = defaultdict[str, list[pa.Table]](list), [], list[str](), list[str]()
    with without_collector():
        for batch in share.split(batches):
            entities, ended = batch.entities(workspace, choice)
            for table, rows in entity_rows(entities):
                pieces[table].append(rows)
            nodes.append(nodes_of(workspace, entities))
            bbids += [entity.bbid for entity in entities]
            gone += ended
    redirects = redirects.filter(col("target").is_in(pl.Series(bbids, dtype=String).implode()))
    pieces["redirects"] = [typed("redirects", redirects.sort("target", "bbid"))]
    tables = {table: pa.concat_tables(own) for table, own in pieces.items()}
    files = {table: _encoded(rows) for table, rows in tables.items() if len(rows)}
    return _Made(files, len(bbids), gone, pl.concat(nodes))


def _record_file(workspace: Workspace, nodes: pl.DataFrame) -> bytes | None:
    rows = record_rows(workspace, nodes)
    return _encoded(rows) if len(rows) else None


def _encoded(rows: pa.Table) -> bytes:
    sink = pa.BufferOutputStream()
    pq.write_table(rows, sink, compression="zstd")
    return bytes(sink.getvalue())
