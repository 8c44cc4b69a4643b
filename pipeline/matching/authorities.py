"""What all things under authority control share: numbers, superseded keys, and headings that find their record."""

from collections.abc import Iterator, Sequence
from functools import partial

from mappings.keys import bbid_in, is_authority, is_mention, public_key
from mappings.model import Description
from mappings.text import naco
from pipeline.matching.blocks import pairs_of_profiles
from pipeline.matching.evidence import HEADING, IDENTIFIER, SUPERSEDED, VARIANT, Edge, Member
from pipeline.matching.fields import CONFLICT, Field, identifier_field, identifier_keys, label
from pipeline.matching.names import is_person
from pipeline.matching.rule import Block, Rule
from pipeline.matching.titles import is_generic
from pipeline.matching.words import significant

SCHEMES = ("gnd", "lccn", "viaf", "isni", "orcid", "wikidata", "issn")
FIELDS = tuple(identifier_field(scheme) for scheme in ("gnd", "lccn", "issn"))

_OF_SERIES = (*SCHEMES, "dnb")
_MOST_CANDIDATES = 4
"""One thing has a record in a few authority files. A heading that fits more records is plainly ambiguous."""


def number_keys(member: Member) -> list[str]:
    found = identifier_keys(member, _OF_SERIES if member.facts.type == "Series" else SCHEMES)
    for key in member.supersedes:
        found.append(f"number:{key}")
    if not member.is_record and is_authority(member.key):
        found.append(f"number:{member.key}")
    return found


def keys(member: Member) -> list[str]:
    found = number_keys(member)
    if _seeks_authority(member) or _is_candidate(member):
        facts = member.facts
        start = f"heading:{facts.type.lower()}"
        for form in _form(facts), _series_title(facts), *map(naco, facts.variants):
            if form:
                found.append(f"{start} {facts.vocabulary}|{form}")
        for equivalent in facts.equivalents:
            vocabulary, _, heading = equivalent.partition("|")
            if form := naco(heading):
                found.append(f"{start} {vocabulary}|{form}")
    return found


def is_bare(key: str, facts: Description) -> bool:
    """Whether this is a heading with nothing to tell its bearer from namesakes."""
    return is_mention(key) and not (facts.begin_date or facts.end_date)


def number_rules(thing: str, fields: Sequence[Field] = FIELDS) -> tuple[Rule, Rule]:
    """The two rules that all types under authority control begin with."""
    return (
        Rule(f"{thing}.superseded-number", ("number",), _by_old_key),
        Rule(f"{thing}.number", _OF_SERIES, partial(_by_identifier, fields)),
    )


def _by_identifier(fields: Sequence[Field], block: Block) -> Iterator[Edge]:
    for a, b, found in pairs_of_profiles(fields, block.members):
        if CONFLICT not in found.values():
            yield Edge(a.key, b.key, IDENTIFIER, f"same {label(block.kind)} {block.value}")


def _by_old_key(block: Block) -> Iterator[Edge]:
    """After a split several records claim the old key, and it leads to none."""
    old_key, members = block.value, block.members
    newer = [member for member in members if old_key in member.supersedes]
    if len(newer) == 1 and any(member.key == old_key for member in members):
        yield Edge(old_key, newer[0].key, SUPERSEDED, f"{public_key(newer[0].key)} replaces {public_key(old_key)}")


def by_heading(block: Block) -> Iterator[Edge]:
    """An edge from each heading to each of its best candidates. `group` follows them if they prove to be one."""
    members = block.members
    vocabulary, _, form = block.value.partition(" ")[2].rpartition("|")
    candidates = [member for member in members if _is_candidate(member) or _series_title(member.facts) == form]
    standings = {member.key: _standing(member, vocabulary, form) for member in candidates}
    if not candidates:
        return
    top = max(standings.values())
    best = [member for member in candidates if standings[member.key] == top]
    if len(best) > _MOST_CANDIDATES:
        return
    strength, relation = (HEADING, "the heading") if top[0] else (VARIANT, "a variant" if top[1] else "an equivalent")
    for stub in members:
        if _seeks_authority(stub) and _form(stub.facts) == form:
            for authority in best:
                reason = f'"{stub.facts.heading or stub.facts.name}" is {relation} of {public_key(authority.key)}'
                yield Edge(stub.key, authority.key, strength, reason)


def _standing(candidate: Member, vocabulary: str, form: str) -> tuple[bool, bool, bool]:
    """The vocabulary's own heading is best, then its variant, and then what another file says is its equal."""
    is_own = candidate.facts.vocabulary == vocabulary
    return is_own and _form(candidate.facts) == form, is_own, candidate.is_record


def _seeks_authority(member: Member) -> bool:
    """A series with a title such as "Report" has its issuer in its key, and its name finds nothing."""
    return is_mention(member.key) and not ("|" in member.key and member.facts.type == "Series")


def _series_title(facts: Description) -> str:
    """A series that is entered under its author also goes by its title alone, unless that is one such as "Works"."""
    if facts.type != "Series" or facts.heading in ("", facts.name) or is_generic(significant(facts.name)):
        return ""
    return form if (form := naco(facts.name)) != _form(facts) else ""


def _form(facts: Description) -> str:
    return naco(facts.heading or facts.name)


def _is_candidate(member: Member) -> bool:
    """An authority record, or a heading that came with a number, unless that is a mere personal name."""
    facts = member.facts
    if member.is_record:
        return is_authority(member.key) or (facts.type == "Series" and not bbid_in(member.key))
    mere_name = facts.type == "Author" and is_person(facts) and not (facts.begin_date or facts.end_date)
    return not (is_mention(member.key) or mere_name)


SUBJECT_RULES = (*number_rules("subject"), Rule("subject.heading", ("heading",), by_heading))
