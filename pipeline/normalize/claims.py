"""Makes claims: the rows that carry what a record, a ruling or a group says of another node to that node.

They are counted, and a change takes its old claims back, so an author of a million books is one row and a number.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from polars import Binary, Int8, Int64, String

from mappings.keys import bbid_in, series_key
from mappings.marc.series import beside_its_edition
from mappings.model import Description, EntityType, Link, Record
from pipeline.entity import EDITION_GROUP
from pipeline.matching import hints
from pipeline.matching.bookbrainz import cited_as, named_nodes
from pipeline.matching.evidence import Member
from pipeline.matching.related import Relation
from pipeline.normalize.node import SAME, Kind, Ruling, Snapshot, creator_keys, decode_description, pack, to_json
from pipeline.normalize.phases import PHASES
from pipeline.workspace.bucket import Bucket
from pipeline.workspace.rows import Rows
from pipeline.workspace.table import Table, added_up

CREDIT_CHANGES = Table("credit-changes", {"id": Binary, "work": Binary, "count": Int64}, scratch=True)

_MENTION, _EDITION = Kind.MENTION.value, Kind.EDITION.value


class Claim(NamedTuple):
    type: EntityType
    """The type of the node that it is sent to, which chooses the phase."""
    key: str
    kind: int
    body: bytes


class Claims:
    """Collects claims until they are written."""

    def __init__(self) -> None:
        self._claims = Rows({"type": String, "key": String, "kind": Int8, "body": Binary, "count": Int64})
        self._credits = Rows({"author": String, "work": String, "count": Int64})

    def add(self, type_: EntityType, key: str, kind: int, body: bytes, count: int) -> None:
        self._claims.values += type_, key, int(kind), body, count
        if kind == _MENTION:
            # A discard takes a mention back, and a restore renews it. Its credits go and come with it.
            self._credit(key, decode_description(body), count)

    def add_records(self, records: Iterable[Record], count: int) -> None:
        """Claim what records say of others: mentions, editions, holdings and redirects. A count of -1 takes it back."""
        claims = self._claims.values
        for record in records:
            if facts := record.description:
                for link in mentions(facts.links):
                    target = link.target
                    claims += target.type, link.key, _MENTION, pack(target), count
                    if target.type == "Work":
                        self._credit(link.key, target, count)
                if facts.type == "Work":
                    self._credit(record.key, facts, count)
                elif facts.type == "Edition":
                    for claim in edition_claims(facts):
                        claims += *claim, count
                if bbid_in(record.key):
                    self._add_of_bookbrainz(record.key, facts, count)
                for host in record.bound_in:
                    self.add("Edition", host, Kind.PART, record.key.encode(), count)
                if record.may_be_series:
                    whole = Snapshot(beside_its_edition(facts), (record.key,))
                    self.add("Series", series_key(record.key), Kind.WHOLE, to_json(whole), count)
            elif record.holdings_of:
                self.add("Edition", record.holdings_of, Kind.HOLDINGS, to_json(record.holdings), count)
            elif record.redirect:
                self.add(record.type, record.redirect, Kind.MATCH_KEY, (SAME + record.key).encode(), count)
                if bbid_in(record.key):
                    self.add(record.type, record.key, Kind.MATCH_KEY, cited_as(record.key).encode(), count)

    def add_ruling(self, key: str, ruling: Ruling, count: int) -> None:
        """Send a ruling to its own node, and to the nodes that it ties, parts or keeps alive."""
        self.add(ruling.type, key, Kind.RULING, pack(ruling), count)
        if ruling.language:
            self.add("Work", ruling.anchors[0], Kind.GROUP_RULING, to_json(ruling), count)
        elif ruling.action == "split":
            for side, keys in enumerate((ruling.anchors, ruling.others)):
                for pinned in keys:
                    self.add(ruling.type, pinned, Kind.PIN, pin(key, side), count)
        else:
            for anchor in ruling.anchors:
                self.add(ruling.type, anchor, Kind.MATCH_KEY, (SAME + key).encode(), count)
            # What an accepted entity links to is kept alive, without a vote on its wording.
            for link in mentions(ruling.snapshot.description.links if ruling.snapshot else ()):
                self.add(link.target.type, link.key, Kind.HELD, to_json(link.target), count)
                self._credit(link.key, link.target, count)

    def write(self, bucket: Bucket) -> None:
        """Write each claim for the phase of its node's type."""
        if self._claims:
            claims = added_up(self._claims.frame())
            claims = claims.with_columns(id=bucket.node_ids(claims["key"]))
            for phase in PHASES:
                bucket.write(phase.claims, phase.own(claims))
        if self._credits:
            credits = added_up(self._credits.frame())
            ids, works = bucket.node_ids(credits["author"]), bucket.node_ids(credits["work"])
            bucket.write(CREDIT_CHANGES, credits.with_columns(id=ids, work=works))

    def _add_of_bookbrainz(self, key: str, facts: Description, count: int) -> None:
        for named, match_key in named_nodes(facts):
            for each in key, named:
                self.add(facts.type, each, Kind.MATCH_KEY, match_key.encode(), count)
        if group := _linked_in_bookbrainz(facts, EDITION_GROUP):
            body = to_json(("".join(facts.languages[:1]), _linked_in_bookbrainz(facts, "work")))
            self.add("EditionGroup", group, Kind.GROUPED, body, count)

    def _credit(self, work: str, description: Description, count: int) -> None:
        for author in creator_keys(description):
            self._credits.values += author, work, count


def mentions(links: Sequence[Link]) -> list[Link]:
    """The links, and those that their targets have in turn."""
    found = [*links]
    for link in links:
        if link.target.links:
            found += mentions(link.target.links)
    return found


def edition_claims(edition: Description) -> list[Claim]:
    """An edition's language and title, sent to its work, which counts them to form EditionGroups."""
    if not edition.languages:
        return []
    said = edition.languages[0], edition.name, edition.sort_name
    body = to_json((*said, bbid_in(group)) if (group := _linked_in_bookbrainz(edition, EDITION_GROUP)) else said)
    return [Claim("Work", link.key, _EDITION, body) for link in edition.links if link.role == "work"]


def _linked_in_bookbrainz(facts: Description, role: str) -> str:
    for link in facts.links:
        if link.role == role and bbid_in(link.key):
            return link.key
    return ""


def own_claims(member: Member) -> list[Claim]:
    """The claims that an edition's record has sent to its work. Its group cancels them."""
    facts = member.description
    return edition_claims(facts) if facts and member.is_record and facts.type == "Edition" else []


def group_claims(
    members: Sequence[Member], published: Snapshot | None, relations: Sequence[Relation]
) -> Mapping[Claim, int]:
    """The claims of a merged edition, each with its count.

    Its work gets its language and title. The authors and works that its records name differently, and the works of its
    parallel editions, get a match key in common, so that they are compared.
    """
    if not published:
        return _of_discarded(members)
    if published.description.type != "Edition":
        return {}
    claims = edition_claims(published.description)
    if len(records := [member for member in members if member.is_record]) > 1:
        types = {link.key: link.target.type for each in records for link in each.facts.links}
        kind = Kind.MATCH_KEY.value
        claims += [
            Claim(types.get(hint.key, "Author"), hint.key, kind, hint.match_key.encode()) for hint in hints(records)
        ]
    for relation in relations:
        claims += [Claim("Work", hint.key, Kind.MATCH_KEY.value, hint.match_key.encode()) for hint in relation.hints]
    return dict.fromkeys(claims, 1)


def _of_discarded(members: Sequence[Member]) -> dict[Claim, int]:
    """Cancel a discarded edition's mentions, so that the stubs that only it made go with it."""
    editions = [member.facts for member in members if member.is_record and member.facts.type == "Edition"]
    links = [link for facts in editions if not facts.tentative for link in mentions(facts.links)]
    made = Counter(Claim(link.target.type, link.key, Kind.MENTION.value, pack(link.target)) for link in links)
    return {claim: -count for claim, count in made.items()}


def pin(ruling_key: str, side: int) -> bytes:
    """The body of a claim that holds a node on one side of a split."""
    return f"{ruling_key}={side}".encode()
