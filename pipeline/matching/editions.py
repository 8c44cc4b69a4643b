"""Editions join by a shared number or by their whole description."""

from collections.abc import Iterator, Sequence

from pipeline.matching.blocks import pairs_of_profiles
from pipeline.matching.edition_fields import FIELDS
from pipeline.matching.evidence import DESCRIPTION, IDENTIFIER, Edge, Member
from pipeline.matching.fields import AGREE, CLOSE, CONFLICT, DIFFER, Findings, identifier_keys, label, listed
from pipeline.matching.words import significant

SCHEMES = ("isbn", "lccn", "oclc", "dnb", "doi")


def keys(member: Member) -> list[str]:
    facts = member.facts
    found = identifier_keys(member, SCHEMES)
    if facts.year and (words := significant(facts.title or facts.name)):
        found.append(f"title:{''.join(words)[:20]} {facts.year}")
    return found


def judge(kind: str, value: str, members: Sequence[Member]) -> Iterator[Edge]:
    by_number = kind in SCHEMES
    for a, b, found in pairs_of_profiles(FIELDS, members):
        if CONFLICT in found.values() or lacking(found, by_number=by_number):
            continue
        agreeing = [name for name, verdict in found.items() if verdict in (AGREE, CLOSE) and name != label(kind)]
        points = len(agreeing) + sum(verdict is AGREE for verdict in found.values())
        if by_number:
            yield Edge(a.key, b.key, IDENTIFIER + points, f"same {label(kind)} {value}; {listed(agreeing)} agree")
        else:
            yield Edge(a.key, b.key, DESCRIPTION + points, f"{listed(agreeing)} agree")


def lacking(found: Findings, *, by_number: bool) -> str:
    """What two editions without a conflict still need for a join; empty if nothing."""
    if found["title"] not in (AGREE, CLOSE, DIFFER):
        return "a title on both"
    if by_number:
        return ""
    if differing := [name for name, verdict in found.items() if verdict is DIFFER]:
        return f"a shared number, since they differ in {listed(differing)}"
    if (
        found["year"] is not AGREE
        or sum(found[name] in (AGREE, CLOSE) for name in ("author", "publisher", "pages")) < 2
    ):
        return "a shared number, or the year and two of author, publisher and pages"
    return ""
