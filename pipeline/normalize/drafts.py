"""Collects drafts. A draft is an entity without its links and totals. Of several for one id, the last counts."""

from collections.abc import Sequence

import msgspec
import numpy as np
import polars as pl
from msgspec import Struct, field
from msgspec.structs import replace
from polars import Binary, Int32, List, String, col

from mappings.keys import is_authority, source_of
from mappings.model import Description, EntityType
from pipeline.entity import EDITION_GROUP, EDITOR, Entity, Status, display_name
from pipeline.matching import alone, merge
from pipeline.matching.disambiguation import own_words
from pipeline.matching.evidence import Member
from pipeline.matching.names import is_credit
from pipeline.normalize.node import Ruling, Snapshot, to_json
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.ids import node_id, short_id
from pipeline.workspace.rows import Rows
from pipeline.workspace.table import Table
from pipeline.workspace.tables import DIVERGED, identifier_hash

INDEXED = {"type": String, "identifiers": List(Binary), "year": Int32, "languages": String}
"""What the index tables need of an entity's facts."""
_GIVEN = {
    "id": Binary,
    **dict.fromkeys(("bbid", "name", "status"), String),
    "body": Binary,
    "own_words": String,
    "comment": String,
    **INDEXED,
    "redirect": String,
    "anchor": Binary,
}
DRAFTS = Table("drafts", {**_GIVEN, "round": Int32}, identity=("id",), scratch=True, work=2000)
"""A row without a body ends its id: merged away if it has a redirect, and otherwise deleted.

`comment` is the disambiguation that a source has given.
"""

LINK_REQUESTS = Table(
    "link-requests",
    {
        "target": Binary,
        "id": Binary,
        "round": Int32,
        "place": Int32,
        "role": String,
        "number": String,
        "language": String,
    },
    scratch=True,
    work=800,
)
"""The links of drafts, by the node that each points at. An edition's link to its work has the edition's language."""

COMPARISONS = Table("comparisons", DIVERGED.schema, DIVERGED.identity, scratch=True)
"""For each verdict whose entity was drafted, whether the records differ from what was accepted."""


class EditionGroupLabel(Struct, frozen=True, gc=False):
    language: str
    bbid: str
    name: str
    """Empty for a group of BookBrainz's, which has a node and a label of its own."""


class Label(Struct, frozen=True, omit_defaults=True, gc=False):
    """What those who link to an entity quote of it."""

    type: EntityType
    name: str = ""
    heading: str = ""
    groups: list[EditionGroupLabel] = field(default_factory=list)
    kind: str = ""
    is_corrected: bool = False


decode_label = msgspec.json.Decoder(Label).decode
NOBODY = to_json(Label("Author"))
"""The label of an author named "Unknown". Without a name, it leaves the links to it waiting."""


class Drafts:
    """Collects drafts until they are written."""

    def __init__(self) -> None:
        self._drafts = Rows(_GIVEN | {"links": Int32, "language": String})
        self._links = Rows(dict.fromkeys(("key", "role", "number"), String))
        self._comparisons: dict[tuple[str, str], bool] = {}

    def add(
        self,
        id_: bytes,
        bbid: str,
        snapshot: Snapshot,
        edition_groups: list[EditionGroupLabel],
        status: Status = "pending",
        anchor: bytes | None = None,
        former: tuple[str, ...] = (),
        members: Sequence[Member] = (),
        *,
        may_be_in_bookbrainz: bool = False,
    ) -> bytes:
        """Draft an entity, and give its label."""
        facts = snapshot.description
        name, links = facts.name or display_name(facts), facts.links
        entity = Entity(
            bbid=bbid,
            facts=replace(facts, links=()) if links else facts,
            sources=snapshot.sources,
            status=status,
            provenance=snapshot.provenance,
            former_bbids=former,
            records=_drawn_on(members, snapshot) if facts.type in ("Edition", "Series") else {},
            may_be_in_bookbrainz=may_be_in_bookbrainz,
        )
        language = facts.languages[0] if facts.languages and facts.type == "Edition" else None
        if status == "accepted" and any(link.role == EDITION_GROUP for link in links):
            language = None  # It needs no group from its work.
        self._drafts.values += id_, bbid, name, status, to_json(entity), own_words(facts), facts.disambiguation
        self._drafts.values += *indexed(facts), None, anchor, len(links), language
        requests = self._links.values
        for link in links:
            requests += link.key, link.role, link.number
        heading = facts.name and (facts.heading or facts.sort_name or facts.name)
        kind = facts.kind if facts.type in ("Author", "Subject") and facts.kind not in ("person", "topic") else ""
        is_corrected = status == "accepted" and EDITOR in map(snapshot.provenance.get, ("name", "heading"))
        return to_json(Label(facts.type, name, heading, edition_groups, kind, is_corrected))

    def end(self, bbid: str, *, redirect: str | None = None, anchor: bytes | None = b"") -> None:
        """Note that an id is deleted, or with `redirect` that it is merged away."""
        self._drafts.values += short_id(bbid), bbid, *[None] * 9, redirect, anchor, 0, None

    def compare(self, verdict: Ruling, imported: Snapshot | None) -> None:
        """Note whether the records now differ from what an editor accepted."""
        self._comparisons[verdict.anchors[0], verdict.language] = verdict.snapshot not in (None, imported)

    def write(self, bucket: Bucket) -> None:
        """Write the last draft of each id, with a request for each of its links."""
        compared = self._comparisons.items()
        bucket.write(COMPARISONS, [(node_id(key), language, key, differs) for (key, language), differs in compared])
        if not self._drafts:
            return
        drafts = self._drafts.frame().with_columns(round=pl.lit(bucket.round, Int32), last=col("id").is_last_distinct())
        bucket.write(DRAFTS, drafts.filter("last"))
        owners = np.repeat(np.arange(drafts.height), drafts["links"].to_numpy())
        links = self._links.frame().hstack(drafts.select("id", "round", "language", "last")[owners]).filter("last")
        place, language = pl.int_range(pl.len(), dtype=Int32), pl.when(role="work").then("language")
        bucket.write(
            LINK_REQUESTS, links.with_columns(target=bucket.node_ids(links["key"]), place=place, language=language)
        )


def are_nobody(members: Sequence[Member]) -> bool:
    """Whether a group is an author named "Unknown", with at most the keys that were redirected to it."""
    named = [member.description for member in members if member.description and member.description.name]
    return bool(named) and all(facts.tentative and facts.type == "Author" for facts in named)


def imported(members: Sequence[Member], priority: Sequence[str], accepted: Snapshot | None = None) -> Snapshot | None:
    """Merge a group's members, whatever editors have ruled. None if they make no entity.

    A work keeps the name of its `accepted` version while one of its editions has that.
    """
    kept = accepted.description.name if accepted else ""
    described = [member for member in members if member.description]
    if all(member.facts.tentative for member in described):
        return None
    if len(described) == 1:
        snapshot = _of_one(described[0], kept)
    elif are_nobody(described):
        return None
    else:
        description, provenance = merge(described, priority, kept)
        snapshot = Snapshot(description, tuple(sorted({one.source for one in described} - {""})), provenance)
    return _settled(snapshot, [pair for member in reversed(members) for pair in member.settled])


def imported_alone(member: Member) -> Snapshot | None:
    """The same for a singleton, which most nodes are."""
    if not member.description or member.description.tentative:
        return None
    return _settled(_of_one(member, ""), member.settled)


def _of_one(member: Member, kept: str) -> Snapshot:
    return Snapshot(alone(member, kept), (source,) if (source := member.source) else ())


def _settled(snapshot: Snapshot, settled: Sequence[tuple[str, str]]) -> Snapshot:
    """With each credit to a bare name passed to the person who is meant."""
    if not settled:
        return snapshot
    meant = dict(settled)
    links = tuple(
        replace(link, key=meant[link.key]) if link.key in meant and is_credit(link) else link
        for link in snapshot.description.links
    )
    return replace(snapshot, description=replace(snapshot.description, links=links))


def _drawn_on(members: Sequence[Member], snapshot: Snapshot) -> dict[str, int]:
    """The entity's `records`: its best MARC title, and the others as far as they bring a heading that it links to."""
    titles = [
        each
        for each in members
        if each.is_record and each.key in snapshot.sources and source_of(each.key) != "openlibrary"
        if each.fingerprint or not is_authority(each.key)
    ]
    if len(titles) < 2:
        return {each.key: each.fingerprint for each in titles}
    lacking = {(link.role, link.key) for link in snapshot.description.links if link.role not in ("work", "publisher")}
    chosen: dict[str, int] = {}
    for each in sorted(titles, key=lambda each: each.key != snapshot.provenance.get("name")):
        brought = lacking.intersection((link.role, link.key) for link in each.facts.links)
        # Without a fingerprint, it is either no MARC or was stored by an earlier release.
        if brought or not any(chosen.values()):
            chosen[each.key] = each.fingerprint
            lacking -= brought if each.fingerprint else set()
    return chosen


def indexed(facts: Description) -> tuple[object, ...]:
    """The INDEXED columns. Invalid identifiers find an entity too, and a copyright date counts for a work's year."""
    hashes = None
    if facts.identifiers or facts.invalid_identifiers:
        schemes = (*facts.identifiers.items(), *facts.invalid_identifiers.items())
        hashes = list({identifier_hash(scheme, value) for scheme, values in schemes for value in values})
    year = min(facts.copyright_year, facts.year) if facts.copyright_year and facts.year else facts.year
    return facts.type, hashes, year, " ".join(facts.languages)
