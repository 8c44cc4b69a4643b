"""A block is the nodes that share a match key. Judging the blocks that changed gives the edges."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from operator import itemgetter

import polars as pl
from polars import Binary, Int64, String, col

from pipeline.matching import block_limit, judge
from pipeline.matching.evidence import FORCED, Edge
from pipeline.normalize.node import SAME, Node, decode_node, to_json
from pipeline.normalize.update import KEY_CHANGES
from pipeline.steps import Bucket, Steps
from pipeline.workspace.table import Table, tuples
from pipeline.workspace.tables import CROWDED, EDGES, KEYS, NODES

EDGE_CHANGES = Table("edge-changes", {**EDGES.schema, "others": String}, scratch=True)
"""For each node of a judged block, its edges there; the ids of the others are joined by blanks."""

RULED = FORCED + 1
"""A ruling holds its anchors before a redirect can draw one of them to another ruling."""

_WANTED = Table("wanted", {"id": String, "hash": String, "key": String}, scratch=True)
_CANDIDATES = Table("candidates", {"hash": String, "id": String, "key": String, "body": Binary}, scratch=True)


def judge_blocks(steps: Steps) -> None:
    steps.run("Finding candidates", _find_blocks, KEY_CHANGES)
    steps.run("Fetching candidates", _fetch_nodes, _WANTED)
    steps.run("Comparing candidates", _judge, _CANDIDATES)


def _find_blocks(bucket: Bucket) -> None:
    changes = bucket.read(KEY_CHANGES)
    pair = ["hash", "id"]
    old = bucket.find(KEYS, changes["hash"]).select(pair)
    added = changes.filter("live").join(old, on=pair, how="anti")
    removed = changes.filter(~col("live"))
    bucket.write(KEYS, pl.concat([added, removed]))
    new = pl.concat([old.join(removed, on=pair, how="anti"), added.select(pair)])

    blocks = _sizes(old, new).join(changes.select("hash", "key").unique("hash"), on="hash")
    blocks = blocks.with_columns(limit=pl.Series(map(_limit, blocks["key"]), dtype=Int64))
    crowded = blocks.filter(pl.max_horizontal("old", "new") > col("limit"))
    bucket.write(CROWDED, crowded.with_columns(nodes="new", live=col("new") > col("limit")))

    wanted = new.join(blocks.filter(col("new").is_between(2, "limit")), on="hash")
    left = old.join(blocks.filter(col("old").is_between(2, "limit")), on="hash").join(wanted, on=pair, how="anti")
    bucket.write(_WANTED, wanted)
    bucket.write(EDGE_CHANGES, left.select("id", via="hash", others=pl.lit(""), body=pl.lit(""), live=False))


def _sizes(old: pl.DataFrame, new: pl.DataFrame) -> pl.DataFrame:
    sizes = old.group_by("hash").len("old").join(new.group_by("hash").len("new"), on="hash", how="full", coalesce=True)
    return sizes.fill_null(0).filter(pl.max_horizontal("old", "new") > 1)


def _limit(key: str) -> int:
    return 2**62 if key.startswith(SAME) else block_limit(key)


def _fetch_nodes(bucket: Bucket) -> None:
    wanted = bucket.read(_WANTED)
    bucket.write(_CANDIDATES, wanted.join(bucket.find(NODES, wanted["id"]), on="id"))


def _judge(bucket: Bucket) -> None:
    changes = []
    for (via, match_key), rows in groupby(tuples(bucket.read(_CANDIDATES).sort("hash")), itemgetter(0, 2)):
        nodes = {id_: decode_node(body) for _, id_, _, body in rows}
        ids = {node.key: id_ for id_, node in nodes.items()}
        edges = defaultdict(list)
        for edge in _edges(match_key, {node.key: node for node in nodes.values()}):
            edges[edge.a].append(edge)
            edges[edge.b].append(edge)
        for key, id_ in ids.items():
            others = " ".join(ids[edge.b if edge.a == key else edge.a] for edge in edges[key])
            # Both ends know of an edge, and one keeps its evidence.
            changes.append((id_, via, others, to_json([edge for edge in edges[key] if edge.a == key]), bool(others)))
    bucket.write(EDGE_CHANGES, changes)


def _edges(match_key: str, nodes: dict[str, Node]) -> Iterator[Edge]:
    if not match_key.startswith(SAME):
        members = [member for key in sorted(nodes) if (member := nodes[key].member()).description]
        yield from judge(match_key, members) if len(members) > 1 else ()
    elif owner := nodes.get(match_key.removeprefix(SAME)):
        reason = (
            f"an editor's decision: {owner.ruling.action}" if owner.ruling else "the source redirects one to the other"
        )
        targets = [key for key in owner.tied_to() if key in nodes and key != owner.key]
        yield from (Edge(owner.key, key, RULED if owner.ruling else FORCED, reason) for key in targets)
