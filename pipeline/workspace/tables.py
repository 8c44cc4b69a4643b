"""The stored tables. docs/workspace.md describes their columns; changing one changes the format."""

from polars import Binary, Boolean, Int64, List, String, UInt32
from xxhash import xxh3_64_hexdigest

from pipeline.workspace.table import Table

KNOWN = Table("known", {"hash": String, "id": String}, identity=("hash",), group_rows=8192)
"""The hash of every raw record that was ever stored."""

HEADS = Table(
    "heads",
    {
        "id": String,
        "source": String,
        "type": String,
        "version": Int64,
        "modified": String,
        "hash": String,
        "digest": String,
        "gone": Boolean,
        "absent": Boolean,
        "file": String,
        "row": UInt32,
        "generation": Int64,
    },
    identity=("id",),
)
"""For each record key, where in parsed/ its newest version is."""

NODES = Table("nodes", {"id": String, "body": Binary, "live": Boolean}, ("id",), removable=True, group_rows=128)
"""For each key, all that records and editors say of it."""

KEYS = Table("keys", {"hash": String, "id": String, "live": Boolean}, ("hash", "id"), removable=True)
"""The nodes that have each match key."""

CROWDED = Table("crowded", {"hash": String, "key": String, "nodes": Int64, "live": Boolean}, ("hash",), removable=True)
"""Match keys that too many nodes share to mean anything."""

EDGES = Table(
    "edges",
    {"id": String, "via": String, "others": List(String), "body": String, "live": Boolean},
    ("id", "via"),
    removable=True,
    group_rows=512,
)
"""The evidence that a match key gave for joining a node to others."""

CREDITS = Table("credits", {"id": String, "work": String, "count": Int64, "live": Boolean}, ("id", "work"), True)
"""The work nodes that credit each author node."""

MEMBERS = Table(
    "members",
    {"id": String, "bbid": String, "peers": List(String), "active": Boolean, "label": Binary, "history": Binary},
    identity=("id",),
    group_rows=512,
)
"""The entity that each node belongs to, or last belonged to."""

PLANS = Table("plans", {"bbid": String, "anchor": String, "wires": String}, ("bbid",), group_rows=512)
"""For each entity, one of its nodes, and the nodes that it links to."""

LINKS = Table(
    "links",
    {"target": String, "bbid": String, "role": String, "number": String, "live": Boolean},
    ("target", "bbid", "role"),
    removable=True,
)
"""The entities that link to each node."""

ENTITIES = Table(
    "entities",
    {
        "bbid": String,
        "type": String,
        "name": String,
        "status": String,
        "live": Boolean,
        "body": String,
        "digest": Int64,
        "redirect": String,
        "previous": String,
        "generation": Int64,
    },
    identity=("bbid",),
    group_rows=128,
)
"""Every id that was ever published. A digest has 24 bits, so that Solr's sum of 500 million is exact in a double."""

IDENTIFIERS = Table("identifiers", {"hash": String, "bbid": String, "live": Boolean}, ("hash", "bbid"), removable=True)
"""The entities that have each identifier, valid or not."""

STORED = (KNOWN, HEADS, NODES, KEYS, CROWDED, EDGES, CREDITS, MEMBERS, PLANS, LINKS, ENTITIES, IDENTIFIERS)


def match_key_hash(key: str) -> str:
    return xxh3_64_hexdigest(key.encode())


def identifier_hash(scheme: str, value: str) -> str:
    return xxh3_64_hexdigest(f"{scheme}:{value}".replace("-", "").replace(" ", "").lower().encode())
