"""Compares the nodes of each block that changed, and notes the edges. A block is the nodes that share a match key."""

from collections import Counter, defaultdict
from collections.abc import Container, Iterable, Iterator
from functools import partial

import polars as pl
from polars import Binary, Boolean, Int64, String, col

from mappings.model import Description
from pipeline.matching import block_limit, weigh
from pipeline.matching.bookbrainz import is_by_id
from pipeline.matching.evidence import FORCED, LIKELIEST, SUCCEEDED, Edge, Member
from pipeline.normalize import node_rows
from pipeline.normalize.crowded import store_crowded, warn_of_crowded
from pipeline.normalize.likely import LIKELY_CHANGES, likely_row
from pipeline.normalize.node import SAME, Kind, Node, to_json
from pipeline.normalize.node_rows import find_node_rows, nodes_of
from pipeline.normalize.phases import Phase
from pipeline.tasks.steps import Steps
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.rows import in_pieces, tuples
from pipeline.workspace.table import Table, added_up
from pipeline.workspace.tables import CROWDED, EDGES, KEYS

EDGE_CHANGES = Table("edge-changes", {**EDGES.schema, "body": Binary}, scratch=True, work=500)
"""For each node of a judged block, its edges there."""

RULED = FORCED + 1
"""A ruling holds its anchors before a redirect can draw one of them to another ruling."""

_BLOCK = {"hash": Binary, "match_key": String, "was_judged": Boolean}
_WANTED = Table("wanted", {"id": Binary, **_BLOCK}, scratch=True, work=3000)
_CANDIDATES = Table("candidates", {**_BLOCK, **node_rows.SCHEMA}, scratch=True, work=1000)
_BLOCKS_AT_ONCE = 1000


def judge_blocks(steps: Steps, phase: Phase) -> None:
    """Store a phase's changed match keys, and write EDGE_CHANGES and LIKELY_CHANGES for their blocks."""
    too_large = steps.run("Finding candidates", partial(_find_blocks, phase), phase.key_changes, reads=[KEYS, CROWDED])
    steps.run("Fetching candidates", _fetch_nodes, _WANTED, reads=node_rows.TABLES)
    judge = partial(_judge, steps.job.settings.matching_off)
    warn_of_crowded(too_large + steps.run("Comparing candidates", judge, _CANDIDATES, reads=[CROWDED]))


def _find_blocks(phase: Phase, bucket: Bucket) -> Counter[str]:
    """Ask for the nodes of each changed block that is neither single nor too large. The others lose their edges."""
    changes = bucket.read(phase.key_changes)
    net, stored = added_up(changes.drop("key")), bucket.find(KEYS, changes["hash"])
    bucket.write(KEYS, net)
    summed = added_up(pl.concat([stored, net])) if stored.height else net
    old, new = (rows.filter(col("count") > 0).drop("count") for rows in (stored, summed))

    texts = changes.select("hash", match_key="key").drop_nulls()
    blocks = _sizes(old, new)
    blocks = blocks.join(texts.join(blocks, on="hash", how="semi").unique("hash"), on="hash", how="left")
    blocks = blocks.with_columns(limit=pl.Series(map(_limit, blocks["match_key"].to_list()), dtype=Int64))

    wanted = new.join(blocks.filter(col("new").is_between(2, "limit")), on="hash")
    judged = blocks.filter(col("old").is_between(2, pl.coalesce("limit", "old")))
    left = old.join(judged, on="hash", how="semi").join(wanted, on=["hash", "id"], how="anti")
    bucket.write(_WANTED, wanted.with_columns(was_judged=col("old") > 1))
    bucket.write(EDGE_CHANGES, left.select("id", via="hash", others=None, body=pl.lit(b""), live=False))
    bucket.write(LIKELY_CHANGES, left.select("id", via="hash", type=None, score=None, body=None, live=False))
    unjudged = blocks.join(wanted, on="hash", how="anti")
    is_too_large = (col("new") > col("limit")).fill_null(False)
    return store_crowded(bucket, unjudged.select("hash", key="match_key", nodes="new", live=is_too_large))


def _sizes(old: pl.DataFrame, new: pl.DataFrame) -> pl.DataFrame:
    """The `old` and `new` size of each block that had or has several nodes."""
    sides = pl.concat([old.select("hash", old=1, new=0), new.select("hash", old=0, new=1)])
    return sides.group_by("hash").sum().filter(pl.max_horizontal("old", "new") > 1)


def _limit(key: str | None) -> int | None:
    """The most nodes that may share a key. None for a key without its text, which the rules no longer give."""
    return None if key is None else 2**62 if key.startswith(SAME) else block_limit(key)


def _fetch_nodes(bucket: Bucket) -> None:
    wanted = bucket.read(_WANTED)
    bucket.write(_CANDIDATES, wanted.join(find_node_rows(bucket, wanted["id"]), on="id"))


def _judge(off: Container[str], bucket: Bucket) -> Counter[str]:
    """Compare the nodes of each block, and note each node's edges and likely pairs."""
    sizes = []
    for (rows,) in in_pieces(_BLOCKS_AT_ONCE, bucket.read(_CANDIDATES)):
        nodes, changes, likely = nodes_of(rows.unique(["id", "kind", "body"])), [], []
        blocks: dict[tuple[bytes, str, bool], dict[str, bytes]] = defaultdict(dict)
        for via, match_key, was_judged, id_ in tuples(rows.select(*_BLOCK, "id").unique()):
            if id_ in nodes:
                blocks[via, match_key, was_judged][nodes[id_].key] = id_
        for (via, match_key, was_judged), ids in blocks.items():
            block = {key: nodes[id_] for key, id_ in ids.items()}
            found = _edges_in(match_key, block, off)
            sizes.append((via, match_key, len(block), found is None))
            edges, pairs = _by_node(found or ())
            # An empty row takes back what the block gave before.
            for key in ids if was_judged else list(edges):
                others = [ids[edge.b if edge.a == key else edge.a] for edge in edges[key]]
                # Both ends know of an edge, and one keeps its evidence.
                evidence = to_json([edge for edge in edges[key] if edge.a == key])
                changes.append((ids[key], via, others, evidence, bool(others)))
            for key in ids if was_judged else list(pairs):
                type_ = nodes[ids[key]].member().facts.type if pairs[key] else None
                likely.append(likely_row(ids[key], via, type_, pairs[key]))
        bucket.write(EDGE_CHANGES, changes)
        bucket.write(LIKELY_CHANGES, likely)
    return store_crowded(bucket, CROWDED.frame(sizes))


def _edges_in(match_key: str, block: dict[str, Node], off: Container[str]) -> Iterator[Edge] | None:
    """None if the key is crowded."""
    if match_key.startswith(SAME):
        return _ties(match_key, block)
    return weigh(match_key, _described(block, with_redirects=is_by_id(match_key)), off)


def _described(nodes: dict[str, Node], *, with_redirects: bool) -> list[Member]:
    """A redirect says nothing but its type. Its target's fields are compared when the groups join."""
    members = [nodes[key].member() for key in sorted(nodes)]
    for member in members if with_redirects else ():
        if not member.description and (record := nodes[member.key].record) and record.redirect:
            member.description = Description(type=record.type)
    return [member for member in members if member.description]


def _by_node(found: Iterable[Edge]) -> tuple[dict[str, list[Edge]], dict[str, list[Edge]]]:
    """Part the evidence, listed under both its ends, from the likely pairs, listed under their first."""
    edges, pairs = defaultdict(list), defaultdict(list)
    for edge in found:
        if edge.strength <= LIKELIEST:
            pairs[edge.a].append(edge)
        else:
            edges[edge.a].append(edge)
            edges[edge.b].append(edge)
    return edges, pairs


def _ties(match_key: str, nodes: dict[str, Node]) -> Iterator[Edge]:
    """For a SAME key, the edges of its redirect, ruling or successor."""
    if owner := nodes.get(match_key.removeprefix(SAME)):
        targets = [key for key in owner.tied_to() if key in nodes and key != owner.key]
        yield from (Edge(owner.key, key, RULED if owner.ruling else FORCED, _why_tied(owner)) for key in targets)
        for key in owner.texts(Kind.SUCCESSOR):
            if key in nodes and key not in targets:
                yield Edge(owner.key, key, SUCCEEDED, "they were one when an editor decided on it")


def _why_tied(node: Node) -> str:
    if node.ruling:
        return f"an editor's decision: {node.ruling.action}"
    return "the source redirects one to the other" if node.record else "a backfill gave its mentions the other key"
