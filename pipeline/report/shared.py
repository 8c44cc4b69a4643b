"""The identifiers that most entities share, and the match keys that are too common to be evidence."""

from typing import NamedTuple

import polars as pl
from polars import col

from pipeline.entity import Entity
from pipeline.lookup.entities import entities_by_id
from pipeline.workspace.ids import short_id
from pipeline.workspace.tables import CROWDED, IDENTIFIERS, identifier_hash
from pipeline.workspace.workspace import Workspace

_LISTED = 10
_EXAMPLES = 3


class SharedIdentifier(NamedTuple):
    identifier: str
    is_valid: bool
    entities: int
    examples: list[Entity]


def shared_identifiers(workspace: Workspace) -> list[SharedIdentifier]:
    """The index has only hashes, so each identifier is spelled out by one of the entities that have it."""
    top = _most_held(workspace)
    holders = entities_by_id(workspace, [id_ for _, _, ids in top for id_ in ids])
    entities = {short_id(bbid): entity for bbid, entity in holders.items()}
    found = []
    for hash_, count, ids in top:
        examples = [entities[id_] for id_ in ids]
        spellings = [spelling for entity in examples for spelling in _spellings(entity, hash_)]
        is_valid, identifier = max(spellings)
        found.append(SharedIdentifier(identifier, is_valid, count, examples))
    return sorted(found, key=lambda shared: (-shared.entities, shared.identifier))


def crowded_keys(workspace: Workspace) -> list[tuple[str, int]]:
    """Each key, with the number of records and mentions that have it."""
    tops = [_top(rows, "nodes") for rows in workspace.scan(CROWDED)]
    return list(_top(pl.concat(tops), "nodes").select("key", "nodes").iter_rows())


def _most_held(workspace: Workspace) -> list[tuple[bytes, int, list[bytes]]]:
    """A piece of the scan has all the rows of its hashes, so the top of the pieces' tops is exact."""
    tops = []
    for rows in workspace.scan(IDENTIFIERS):
        shared = rows.filter(col("hash").is_duplicated())
        tops.append(_top(shared.group_by("hash").agg(pl.len(), col("id").sort().head(_EXAMPLES)), "len"))
    return list(_top(pl.concat(tops), "len").iter_rows())


def _top(rows: pl.DataFrame, count: str) -> pl.DataFrame:
    return rows.sort(count, "hash", descending=[True, False]).head(_LISTED)


def _spellings(entity: Entity, hash_: bytes) -> list[tuple[bool, str]]:
    return [
        (is_valid, f"{scheme}:{value}")
        for is_valid, schemes in ((True, entity.facts.identifiers), (False, entity.facts.invalid_identifiers))
        for scheme, values in schemes.items()
        for value in values
        if identifier_hash(scheme, value) == hash_
    ]
