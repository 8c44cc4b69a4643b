"""What a group of editions says of other nodes, beyond and in place of what its records say."""

from collections import Counter
from collections.abc import Mapping, Sequence

from pipeline.matching import hints
from pipeline.matching.evidence import Member
from pipeline.matching.related import Relation
from pipeline.normalize.claims import Claim, edition_claims, mentions
from pipeline.normalize.node import Kind, Snapshot, pack


def own_claims(member: Member) -> list[Claim]:
    """What a record claims on its own, and its group takes back, so that an edition counts once."""
    facts = member.description
    return edition_claims(facts) if facts and member.is_record and facts.type == "Edition" else []


def group_claims(
    members: Sequence[Member], published: Snapshot | None, relations: Sequence[Relation]
) -> Mapping[Claim, int]:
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
    """A discarded edition takes its mentions back, so that the stubs that only it made go with it."""
    editions = [member.facts for member in members if member.is_record and member.facts.type == "Edition"]
    links = [link for facts in editions for link in mentions(facts.links)]
    made = Counter(Claim(link.target.type, link.key, Kind.MENTION.value, pack(link.target)) for link in links)
    return {claim: -count for claim, count in made.items()}
