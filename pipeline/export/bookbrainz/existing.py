"""What BookBrainz has already, by its own records. An entity may say more, since imports have joined it."""

from collections.abc import Iterable, Iterator
from typing import Any

import msgspec
import polars as pl
from polars import col

from mappings.bookbrainz.readers import relationships
from mappings.keys import BOOKBRAINZ, BOOKBRAINZ_MARK
from pipeline.entity import EDITION_GROUP
from pipeline.workspace.ids import short_id
from pipeline.workspace.parsed import read_parsed
from pipeline.workspace.tables import HEADS, IS_LIVE
from pipeline.workspace.workspace import Workspace

Document = dict[str, Any]


def documents(workspace: Workspace, bbids: Iterable[str]) -> dict[str, Document]:
    """BookBrainz's record of each of these entities that it has."""
    if BOOKBRAINZ not in workspace.manifest.rules:
        return {}
    heads = workspace.normalized().find(HEADS, pl.Series(list(set(map(short_id, bbids))), dtype=pl.Binary))
    raws = read_parsed(workspace.store, heads.filter(IS_LIVE, col("source") == BOOKBRAINZ), ["raw"])["raw"]
    return {document["bbid"].lower(): document for document in map(msgspec.json.decode, raws)}


def links_in(document: Document) -> Iterator[tuple[str, str, str]]:
    """Each as its role, its target's type and that BBID."""
    group = [document["edition_group"]] if "edition_group" in document else []
    columns = {"author": document.get("authors", ()), "publisher": document.get("publishers", ()), EDITION_GROUP: group}
    yield from ((role, each["type"], each["id"]) for role, targets in columns.items() for each in targets)
    for link in relationships(document.get("relationships", [])):
        yield link.role, link.target.type, link.key.removeprefix(BOOKBRAINZ_MARK)
