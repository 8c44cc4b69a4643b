"""The stored tables. docs/workspace.md describes their columns; changing one changes the format."""

from polars import Binary, Boolean, Int8, Int32, Int64, List, String, UInt32, col
from xxhash import xxh3_64_digest

from pipeline.workspace.store import SPARES
from pipeline.workspace.table import Table

KNOWN = Table(
    "known",
    {"hash": Binary, "id": Binary, "source": String, "time": Int64, "live": Boolean},
    identity=("hash",),
    removable=True,
    group_rows=8192,
    terms=("source",),
    spare=True,
)
"""The hashes of the raw records that would change nothing if they came again: each key's newest version."""

HARVESTED = Table(
    "harvested",
    {"hash": Binary, "key": String, "type": String, "datestamp": Int64},
    identity=("hash",),
    texts=("key",),
    terms=("type",),
    spare=True,
)
"""The record that came under each OAI-PMH identifier."""

HEADS = Table(
    "heads",
    {
        "id": Binary,
        "source": String,
        "type": String,
        "version": Int64,
        "modified": String,
        "timestamp": Int64,
        "datestamp": Int64,
        "hash": Binary,
        "digest": Binary,
        "gone": Boolean,
        "absent": Boolean,
        "suppressed": Boolean,
        "file": String,
        "row": UInt32,
        "run": Int64,
        "generation": Int64,
    },
    identity=("id",),
    work=400,
    texts=("version", "modified"),
    terms=("source", "type", "file"),
    spare=True,
)
"""For each record key, where in parsed/ its newest version is.

The layers that normalize has not seen are never merged with those that it has, which say what it saw.
"""

IS_LIVE = ~col("gone") & ~col("absent")
"""Of a head."""

CLAIMS = Table(
    "claims",
    {"id": Binary, "key": String, "kind": Int8, "body": Binary, "count": Int64},
    counted=True,
    group_rows=256,
    texts=("key", "body"),
)
"""All that other records and editors say of each node."""

KEYS = Table("keys", {"hash": Binary, "id": Binary, "count": Int64}, counted=True)
"""The nodes that have each match key."""

CROWDED = Table(
    "crowded",
    {"hash": Binary, "key": String, "nodes": Int64, "live": Boolean},
    ("hash",),
    removable=True,
    texts=("key",),
)
"""Match keys that too many nodes share to mean anything."""

EDGES = Table(
    "edges",
    {"id": Binary, "via": Binary, "others": List(Binary), "body": String, "live": Boolean},
    ("id", "via"),
    removable=True,
    group_rows=512,
    texts=("body",),
)
"""The evidence that a match key gave for joining a node to others."""

CREDITS = Table(
    "credits",
    {"id": Binary, "work": Binary, "count": Int64, "entity": String, "live": Boolean},
    ("id", "work"),
    True,
    texts=("entity",),
)
"""The work nodes that credit each author node, and the author's entity as they know it, unless that is its own."""

WRITINGS = Table(
    "writings", {"id": Binary, "title": String, "count": Int64}, counted=True, group_rows=2048, texts=("title",)
)
"""The distinctive titles that records credit to each author node."""

AUTHOR_NAMES = Table(
    "author-names", {"id": Binary, "name": String, "live": Boolean}, ("id",), True, group_rows=4096, texts=("name",)
)
"""The form of each author node's name under which its writings are in KEYS."""

BARE_CREDITS = Table(
    "bare-credits",
    {"id": Binary, "node": String, "title": String, "work": String, "year": Int32, "count": Int64},
    counted=True,
    group_rows=2048,
    texts=("node", "title", "work"),
)
"""The editions and works that credit each person's name without dates: the key, the title and that of the work."""

SETTLEMENTS = Table(
    "settlements", {"id": Binary, "titles": List(String), "persons": List(String), "live": Boolean}, ("id",), True
)
"""The titles under such a name that are a namesake's, each with the claim that says whose."""

SETTLED_CREDITS = Table(
    "settled-credits",
    {"id": Binary, "node": String, "person": String, "count": Int64},
    counted=True,
    texts=("node", "person"),
)
"""The editions and works that have been sent those claims."""

LIKELY = Table(
    "likely",
    {"id": Binary, "via": Binary, "type": String, "score": Int8, "body": String, "live": Boolean},
    ("id", "via"),
    removable=True,
    texts=("body",),
    terms=("type",),
)
"""The nodes that each node is probably the same as, and the best score among them."""

MEMBERS = Table(
    "members",
    {
        "id": Binary,
        "entity": Binary,
        "remainder": Binary,
        "peers": List(Binary),
        "active": Boolean,
        "label": Binary,
        "history": Binary,
    },
    identity=("id",),
    group_rows=512,
    texts=("label", "history"),
)
"""The entity that each node belongs to, or last belonged to. `pipeline.workspace.members` reads and writes it."""

IDS = Table(
    "ids",
    {name: dtype for name, dtype in MEMBERS.schema.items() if name != "label"},
    identity=("id",),
    group_rows=8192,
    texts=("history",),
    folder=f"{SPARES}/ids",
)
"""A second copy of the memberships that history has shaped. Any other node is alone, under the id of its own key."""

ANCHORS = Table("anchors", {"id": Binary, "anchor": Binary}, identity=("id",))
"""The node that leads to all of an entity's, where that is not the one with the entity's own id."""

LINKS = Table(
    "links",
    {
        "target": Binary,
        "id": Binary,
        "role": String,
        "number": String,
        "type": String,
        "status": String,
        "count": Int64,
    },
    counted=True,
    group_rows=4096,
    texts=("target", "number"),
    terms=("role", "type", "status"),
)
"""The entities that link to each entity. One without a role would link to it, if it were live."""

TOTALS = Table(
    "totals",
    {"id": Binary, "year": Int32, "languages": String, "count": Int64},
    counted=True,
    group_rows=4096,
    terms=("languages",),
)
"""The editions of each work by year and languages, and the works of each author."""

ENTITIES = Table(
    "entities",
    {
        "bbid": String,
        "type": String,
        "name": String,
        "status": String,
        "live": Boolean,
        "body": String,
        "disambiguation": String,
        "relationships": String,
        "totals": String,
        "digest": Int64,
        "redirect": String,
        "previous": String,
        "generation": Int64,
    },
    identity=("bbid",),
    group_rows=128,
    texts=("bbid", "name", "body", "disambiguation", "relationships", "totals", "previous"),
    terms=("type", "status"),
    folder="entities",
)
"""Every id that was ever published. A digest has 24 bits, so that Solr's sum of 500 million is exact in a double."""

ITEMS = Table(
    "items",
    {"place": String, "library": String, "id": Binary, "live": Boolean, "generation": Int64},
    identity=("library", "id"),
    group_rows=2048,
    terms=("place", "library"),
    spare=True,
)
"""Each title that the catalogue or a library has, or has had. `pipeline.workspace.items` explains it."""

IDENTIFIERS = Table("identifiers", {"hash": Binary, "id": Binary, "count": Int64}, counted=True)
"""The entities that have each identifier, valid or not."""

DIVERGED = Table(
    "diverged", {"id": Binary, "language": String, "key": String, "live": Boolean}, ("id", "language"), removable=True
)
"""The accepted entities that their records now describe otherwise, each by its ruling's first anchor."""

OF_RECORDS = KNOWN, HARVESTED, HEADS
DERIVED = (
    CLAIMS,
    KEYS,
    CROWDED,
    EDGES,
    CREDITS,
    WRITINGS,
    AUTHOR_NAMES,
    BARE_CREDITS,
    SETTLEMENTS,
    SETTLED_CREDITS,
    LIKELY,
    ANCHORS,
    LINKS,
    TOTALS,
    IDENTIFIERS,
    DIVERGED,
)
"""The records, the ids and the decisions tell all that these hold."""
PUBLISHED = ENTITIES, ITEMS
"""Others have seen what these hold, so even an undo or a repair only adds to them."""
STORED = *OF_RECORDS, *DERIVED, MEMBERS, IDS, *PUBLISHED


def match_key_hash(key: str) -> bytes:
    return xxh3_64_digest(key.encode())


def identifier_hash(scheme: str, value: str) -> bytes:
    return xxh3_64_digest(f"{scheme}:{value}".replace("-", "").replace(" ", "").lower().encode())
