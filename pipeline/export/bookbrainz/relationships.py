"""Writes the links that BookBrainz lacks, a line each. It is no `Output`, since a line depends on both its ends."""

from collections.abc import Iterator
from functools import partial
from typing import IO

import polars as pl
from polars import Binary, String

from pipeline.entity import decode_entity
from pipeline.export.bookbrainz.links import Ends, links_of
from pipeline.export.bookbrainz.order import TYPES
from pipeline.export.selection import shares_of
from pipeline.export.shares import Choice, Share
from pipeline.export.since import change_files
from pipeline.export.spill import Spill
from pipeline.export.workers import Workers
from pipeline.lookup.entities import entities_by_id
from pipeline.wording import json_line
from pipeline.workspace.ids import short_id
from pipeline.workspace.parquet import read_whole
from pipeline.workspace.tables import ENTITIES, LINKS
from pipeline.workspace.workspace import Workspace

SIGNATURE = rb'\{"typeId":(\d+|null),"type":"[a-z ]+","source":"'

_KEY = "source", "target", "type"
_RECURRING = dict.fromkeys(_KEY, String) | {"line": Binary}


def write_relationships(file: IO[bytes], workers: Workers, choice: Choice) -> Iterator[tuple[int, list[str]]]:
    """Gives, task by task, how many links it has written and the ids that are no end any more."""
    # BookBrainz's entities have links to send, whatever their type and status.
    ends, everything = Ends(choice.types, choice.status), choice._replace(types=[*TYPES, None], status=None)
    shares = shares_of(workers, everything, _touched(workers, choice, ends))
    spans, recurring = workers.spans(shares.rows), workers.spill(**_RECURRING)
    task = partial(_lines, workers.workspace, everything, ends)
    for lines, later, gone in workers.map("Exporting", task, map(shares.of, spans), len(spans)):
        file.writelines(lines)
        recurring.add(later)
        yield len(lines), gone
    for span in workers.spans(recurring.rows):
        rows = recurring.read(span).sort(*_KEY, "line").unique(_KEY, keep="first", maintain_order=True)
        file.writelines(rows["line"])
        yield rows.height, []
    file.flush()


def _lines(
    workspace: Workspace, choice: Choice, ends: Ends, share: Share
) -> tuple[list[bytes], pl.DataFrame, list[str]]:
    entities, gone = share.entities(workspace, choice, ends.has)
    lines, later = [], []
    for members, may_recur in links_of(entities, workspace, ends):
        if may_recur:
            later.append((*map(members.get, _KEY), json_line(members)))
        else:
            lines.append(json_line(members))
    return lines, pl.DataFrame(later, _RECURRING, orient="row"), gone


def _touched(workers: Workers, choice: Choice, ends: Ends) -> Spill:
    """For an export of changes, the entities that link to one which has become a message, as by being accepted."""
    touched = workers.spill(bbid=String)
    if choice.since is not None:
        paths = change_files(workers.workspace, choice.since)
        for rows in workers.map("Reading changes", partial(_linking, workers.workspace, ends), paths, len(paths)):
            touched.add(rows)
    return touched


def _linking(workspace: Workspace, ends: Ends, path: str) -> pl.DataFrame:
    found = [pl.DataFrame(schema={"bbid": String})]
    for rows in map(pl.DataFrame, read_whole(workspace.store, path, ["previous"])):
        earlier = map(decode_entity, rows["previous"].drop_nulls())
        unsent = [entity.bbid for entity in earlier if entity.is_in_bookbrainz or not ends.has(entity)]
        now = entities_by_id(workspace, unsent).values()
        sent = {short_id(entity.bbid) for entity in now if ends.has(entity) and not entity.is_in_bookbrainz}
        found.append(workspace.find(ENTITIES, workspace.find(LINKS, sent)["id"].unique(), ["type"]).select("bbid"))
    return pl.concat(found)
