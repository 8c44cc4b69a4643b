"""Applies claims to nodes, and announces the nodes and match keys that they changed."""

from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter

import msgspec
import polars as pl
from polars import Boolean, String, col

from mappings.model import Record
from pipeline.matching import match_keys
from pipeline.normalize.claims import CREDIT_CHANGES, WORKS, Kind
from pipeline.normalize.node import Node, Ruling, decode_description, decode_node, pack
from pipeline.steps import Bucket
from pipeline.workspace.table import Table, tuples
from pipeline.workspace.tables import CREDITS, MEMBERS, NODES, match_key_hash

DIRTY = Table("dirty", {"id": String}, scratch=True)
"""Nodes whose group has to be worked out again."""

KEY_CHANGES = Table("key-changes", {"hash": String, "id": String, "key": String, "live": Boolean}, scratch=True)
"""Every match key that a dirty node has or had."""

REGROUPED = Table("regrouped", {"id": String}, scratch=True)
"""Nodes that went to another entity."""

_decode_record = msgspec.json.Decoder(Record).decode


def update_nodes(phase: Table, bucket: Bucket) -> None:
    claims = bucket.read(phase).sort("id")
    stored = dict(bucket.find(NODES, claims["id"]).select("id", "body").iter_rows())
    nodes, dirty, keys = [], [], list[tuple[str, str, str, bool]]()
    for id_, rows in groupby(tuples(claims), itemgetter(0)):
        own = list(rows)
        old = decode_node(stored[id_]) if id_ in stored else None
        node = decode_node(stored[id_]) if old else Node(max(row[1] for row in own))
        _apply(node, own)
        member = node.member()
        if old is None or _differs(old, node) or any(row[2] == Kind.REMATCH for row in own):
            node.match_keys = (match_keys(member) if member.description else []) + node.lent_keys()
            dirty.append((id_,))
            keys += _key_changes(id_, old.match_keys if old else [], node.match_keys)
        if node != old and (node or old):
            nodes.append((id_, pack(node), bool(node)))
    bucket.write(NODES, nodes)
    bucket.write(DIRTY, dirty)
    bucket.write(KEY_CHANGES, keys)


def tell_creators(bucket: Bucket) -> None:
    """Tell works which entity each of their authors is, when the credit is new or the author has moved."""
    changes = bucket.read(CREDIT_CHANGES).group_by("id", "work").agg(col("count").sum())
    regrouped = bucket.read(REGROUPED)
    stored = bucket.find(CREDITS, pl.concat([changes["id"], regrouped["id"]])).drop("live")
    both = pl.concat([changes, stored.join(changes, on=["id", "work"], how="semi")])
    changed = both.group_by("id", "work").agg(col("count").sum()).with_columns(live=col("count") != 0)
    bucket.write(CREDITS, changed)
    told = pl.concat([changed.filter("live").drop("live"), stored.join(regrouped, on="id", how="semi")])
    told = told.unique(["id", "work"]).join(bucket.find(MEMBERS, told["id"], ["bbid"]), on="id")
    body = pl.concat_str("id", "bbid", separator="=")
    bucket.write(WORKS, told.select(id="work", key=pl.lit(""), kind=Kind.CREATOR.value, body=body, count=1))


def _apply(node: Node, claims: Iterable[tuple[str, str, int, bytes, int]]) -> None:
    mentions: dict[bytes, int] = {}
    for _, _, kind, body, count in claims:
        if kind == Kind.MENTION:
            mentions[body] = mentions.get(body, 0) + count
        elif kind == Kind.RECORD:
            node.record = _decode_record(body)
        elif kind == Kind.HINT:
            hint = body.decode()
            node.hints[hint] = node.hints.get(hint, 0) + count
        elif kind == Kind.CREATOR:
            author, _, bbid = body.decode().partition("=")
            node.creators[author] = bbid
        elif kind == Kind.RULING:
            node.ruling = msgspec.msgpack.decode(body, type=Ruling | None)
    if node.hints:
        node.hints = {hint: count for hint, count in sorted(node.hints.items()) if count}
    if mentions:
        for count, wording in node.mentions:
            body = pack(wording)
            mentions[body] = mentions.get(body, 0) + count
        commonest_first = sorted((-count, body) for body, count in mentions.items() if count)
        node.mentions = [(-count, decode_description(body)) for count, body in commonest_first]


def _differs(old: Node, new: Node) -> bool:
    """One more mention of a known author, or a new date stamp on a record, changes no group."""
    return (old.member(), old.hints, old.ruling, old.tied_to()) != (new.member(), new.hints, new.ruling, new.tied_to())


def _key_changes(id_: str, old: list[str], new: list[str]) -> Iterator[tuple[str, str, str, bool]]:
    for key in {*old, *new}:
        yield match_key_hash(key), id_, key, key in new
