"""A node is all that is said of one key: its record, the mentions of it, and what editors ruled."""

from enum import IntEnum
from functools import lru_cache
from typing import Literal

import msgspec
from msgspec import Struct, field
from msgspec.structs import replace

from mappings.keys import BOOKBRAINZ, bbid_in, mention_key, own_id, source_of
from mappings.marc.holdings import with_holdings_records
from mappings.model import CREATOR_ROLES, EDITOR_ROLES, FIELDS, Description, EntityType, Holding, Link, Record
from pipeline.matching import match_keys
from pipeline.matching.evidence import CreditedWork, Edge, Member
from pipeline.matching.forest import VERDICT
from pipeline.matching.words import CACHED
from pipeline.workspace.ids import short_id

SAME = "same:"
"""Opens the match key that ties a redirect or a ruling to its targets. The rest is its own key."""
RULING_MARK = "review:"
"""Opens the key of a ruling."""
_TOPIC, _PERSON = mention_key("Subject", ""), mention_key("Author", "")


class Kind(IntEnum):
    """The kinds of claim, by what the body holds. The numbers are stored."""

    RECORD = 0
    """The node's own record. It is read from parsed/, and never stored as a claim."""
    MENTION = 1
    """A link's wording."""
    RULING = 2
    MATCH_KEY = 3
    """One that does not come from the node's own description."""
    EDITION = 4
    """For a work, the language and title of one of its editions, and the BBID of its group if it has one."""
    CREATOR = 5
    """For a work, "id=bbid" of an author node that belongs to another entity than its own, or to none."""
    PIN = 6
    """Of a split, "ruling=side"."""
    GROUP_RULING = 7
    """For a work, a ruling on one of its edition groups."""
    HELD = 8
    """What an accepted entity says of this node. It counts only while no record mentions the node."""
    HOLDINGS = 9
    """For an edition, those of a holdings record."""
    SUCCESSOR = 10
    """The key that later rules gave to a mention of this one."""
    WHOLE = 11
    """For a series, what the record of that set or periodical says. It counts only while volumes name the series."""
    PART = 12
    """For the host of a bound-with, the key of a record that is bound in it."""
    HOSTS_HOLDINGS = 13
    """For a part of a bound-with, those of its host."""
    GROUPED = 14
    """For an edition group of BookBrainz's, the language and the work of one of its editions."""
    WORKS = 15
    """For a person's bare name, the works that records credit to it."""
    SETTLED = 16
    """For an edition or a work, a bare name that it credits, and the key and the bbid of the person who is meant."""


_OF_HOLDINGS = frozenset({Kind.HOLDINGS, Kind.HOSTS_HOLDINGS})
_OF_CREATORS = frozenset({Kind.CREATOR, Kind.SETTLED})


class Snapshot(Struct, frozen=True, omit_defaults=True):
    """What an entity is made from."""

    description: Description
    sources: tuple[str, ...] = ()
    provenance: dict[str, str] = field(default_factory=dict)


class Ruling(Struct, frozen=True, omit_defaults=True, kw_only=True):
    """A decision in force. All but a split keep their anchors in one entity."""

    action: Literal["accept", "discard", "merge", "split"]
    type: EntityType
    anchors: tuple[str, ...]
    """The keys of the nodes that it is about."""
    others: tuple[str, ...] = ()
    """For a split, the keys that must stay apart from the anchors."""
    snapshot: Snapshot | None = None
    """For an accept, what is published in place of whatever the records say."""
    language: str = ""
    """An EditionGroup has no nodes, so a ruling on one is anchored on its work and names its language."""
    version: int = 1
    """Of the mapping that its records then had. The editor could not see the fields that came later."""
    edited: tuple[str, ...] = ()
    """The fields that editors have changed. The log keeps them beside the ruling."""

    @property
    def is_verdict(self) -> bool:
        """Whether it accepts or discards the entity of its anchors."""
        return self.action in ("accept", "discard") and not self.language


class Node(Struct, gc=False):
    key: str
    record: Record | None = None
    ruling: Ruling | None = None
    mentions: list[tuple[int, bytes]] = field(default_factory=list)
    """Each distinct wording, after its count."""
    hints: dict[int, dict[bytes, int]] = field(default_factory=dict)
    """The other claims by their kind, each with how many make it."""

    def member(self) -> Member:
        """The node as the matcher sees it: its record's description or else its mentions', with its claims applied."""
        own = self.record.description if self.record else None
        facts = own or self._stub()
        member = Member(self.key, facts, own is not None)
        if self.record:
            member.supersedes, member.control_key = self.record.supersedes, self.record.control_key
            member.fingerprint = self.record.fingerprint
            if self.record.is_merged:
                member.merged_in = source_of(self.key)
        if facts and facts.type == "Work":
            member.creators = self._creators(facts)
        if self.hints:
            self._apply_hints(member)
        if own and bbid_in(self.key):
            member.pins[BOOKBRAINZ] = self.key
            if Kind.GROUPED in self.hints:
                member.description = self._with_editions(own)
        if self.ruling:
            _apply_ruling(self.ruling, member)
        return member

    @property
    def bbid(self) -> str:
        """The BBID of a record that BookBrainz has, and has neither deleted nor merged away."""
        return bbid_in(self.key) if self.record and self.record.description else ""

    def texts(self, kind: Kind) -> list[str]:
        """The bodies of its claims of one kind."""
        return [body.decode() for body in sorted(self.hints.get(kind, ()))]

    def holdings(self, kind: Kind) -> list[Holding]:
        """The holdings in its claims of one kind, as often as each is made."""
        claims = sorted(self.hints.get(kind, {}).items())
        return [each for body, count in claims for each in _decode_holdings(body) * count]

    def tied_to(self) -> tuple[str, ...]:
        """The keys that this node is the same as, whatever the evidence says."""
        if self.record and self.record.redirect:
            return (self.record.redirect,)
        if self.ruling and self.ruling.action != "split" and not self.ruling.language:
            return self.ruling.anchors
        return (successor,) if (successor := self.successor()) else ()

    def successor(self) -> str:
        """The key that most of its mentions have now, if none is left under this one."""
        if self.mentions or self.record or Kind.SUCCESSOR not in self.hints:
            return ""
        counts = self.hints[Kind.SUCCESSOR]
        key = max(sorted(counts), key=counts.__getitem__).decode()
        # What an editor decided of a topic must not pass to the person that it has turned out to be, or the reverse.
        is_ruled = any(text.startswith(SAME + RULING_MARK) for text in self.texts(Kind.MATCH_KEY))
        changes_type = all(self.key.startswith(mark) or key.startswith(mark) for mark in (_TOPIC, _PERSON))
        return "" if is_ruled and changes_type else key

    def match_keys(self, member: Member) -> list[str]:
        """The match keys of its description, those claimed for it, and its SAME key if it is tied to others."""
        keys = match_keys(member) if member.description else []
        if self.hints and Kind.MATCH_KEY in self.hints:
            keys = list({*keys, *self.texts(Kind.MATCH_KEY)})
        is_tied = (self.hints and Kind.SUCCESSOR in self.hints) or self.tied_to()
        return list({*keys, SAME + self.key}) if is_tied else keys

    def _apply_hints(self, member: Member) -> None:
        facts, hints = member.description, self.hints
        if facts and not _OF_HOLDINGS.isdisjoint(hints) and (held := self._claimed_holdings()):
            member.description = replace(facts, holdings=with_holdings_records(facts.holdings, held))
        if facts and Kind.WHOLE in hints:
            whole = msgspec.json.decode(max(hints[Kind.WHOLE]), type=Snapshot)
            numbers = dict(sorted((facts.identifiers | whole.description.identifiers).items()))
            member.description = replace(whole.description, identifiers=numbers)
            (member.described_by,) = whole.sources
        if facts and facts.type == "Work" and (editions := hints.get(Kind.EDITION)):
            member.languages = frozenset([_decode_texts(body)[0] for body in editions])
        if works := hints.get(Kind.WORKS):
            member.works = _decode_works(max(works))
        if Kind.SETTLED in hints:
            member.settled = tuple((name, person) for name, person, _ in self._settled())
        if Kind.PIN in hints:
            member.pins = dict(pin.rsplit("=", 1) for pin in self.texts(Kind.PIN))

    def _claimed_holdings(self) -> list[Holding]:
        """Those of its holdings records, unless its own record is gone, and those of its hosts."""
        own = self.holdings(Kind.HOLDINGS) if self.record and self.record.description else []
        return own + self.holdings(Kind.HOSTS_HOLDINGS)

    def _with_editions(self, group: Description) -> Description:
        """An edition group has its editions' languages, and their work if they have just one."""
        languages, works = ({*each} - {""} for each in zip(*map(_decode_texts, self.hints[Kind.GROUPED]), strict=True))
        links = [Link("work", works.pop(), Description(type="Work"))] if len(works) == 1 else []
        return replace(group, languages=tuple(sorted(languages)), links=(*links, *group.links))

    def _creators(self, work: Description) -> tuple[str, ...]:
        """The entity ids of a work's creators. "Unknown" has none."""
        ids = list(map(_creator_id, creator_keys(work)))
        if not _OF_CREATORS.isdisjoint(self.hints):
            moved = dict(text.split("=") for text in self.texts(Kind.CREATOR))
            moved |= {short_id(own_id(name)).hex(): bbid for name, _, bbid in self._settled()}
            ids = list(filter(None, (moved.get(short_id(id_).hex(), id_) for id_ in ids)))
        return tuple(dict.fromkeys(ids) if len(ids) > 1 else ids)

    def _settled(self) -> list[list[str]]:
        return [text.split("\t") for text in self.texts(Kind.SETTLED)]

    def _stub(self) -> Description | None:
        """Describe a node without a record by its commonest wording, with the identifiers of all."""
        if len(self.mentions) == 1:
            return decode_description(self.mentions[0][1])
        if self.successor():
            return None
        commonest_first = sorted((-count, body) for count, body in self.mentions)
        wordings = [decode_description(body) for _, body in commonest_first] or [
            msgspec.json.decode(text, type=Description) for text in self.texts(Kind.HELD)
        ]
        if len(wordings) < 2:
            return wordings[0] if wordings else None
        best = next((wording for wording in wordings if wording.name and not wording.tentative), wordings[0])
        identifiers: dict[str, set[str]] = {}
        for wording in wordings:
            for scheme, values in wording.identifiers.items():
                identifiers.setdefault(scheme, set()).update(values)
        united = {scheme: tuple(sorted(values)) for scheme, values in identifiers.items()}
        if best.type != "Publisher":
            return replace(best, identifiers=united)
        # A publisher has no record that would list its names, and only imprints beside a number are known to be its.
        names = {name for each in wordings if each.aliases for name in (each.name, *each.aliases)} - {best.name}
        return replace(best, identifiers=united, aliases=tuple(sorted(names)))


def _apply_ruling(ruling: Ruling, member: Member) -> None:
    if ruling.is_verdict:
        # Entities that editors judged one by one are never joined behind their backs.
        member.pins[VERDICT] = member.key
    if not ruling.language:
        member.discards = ruling.type if ruling.action == "discard" else None
        if accepted := ruling.snapshot:
            member.accepted_life = accepted.description.begin_date, accepted.description.end_date
        saw_vocabularies = ruling.version >= FIELDS["vocabulary"].since
        member.holds_successors = ruling.action in ("merge", "discard") and not saw_vocabularies


def creator_keys(work: Description) -> list[str]:
    """The keys of a work's creators, or of its editors if it has none."""
    if work.type != "Work":
        return []
    creators = [link.key for link in work.links if link.role in CREATOR_ROLES]
    return creators or [link.key for link in work.links if link.role in EDITOR_ROLES]


_creator_id = lru_cache(CACHED)(own_id)
pack = msgspec.msgpack.Encoder().encode
to_json = msgspec.json.Encoder().encode
decode_description = msgspec.msgpack.Decoder(Description).decode
decode_ruling = msgspec.msgpack.Decoder(Ruling).decode
decode_record = msgspec.json.Decoder(Record).decode
_decode_holdings = msgspec.json.Decoder(list[Holding]).decode
_decode_texts = msgspec.json.Decoder(list[str]).decode
_decode_works = msgspec.json.Decoder(tuple[CreditedWork, ...] | None).decode
decode_edges = msgspec.json.Decoder(list[Edge]).decode
