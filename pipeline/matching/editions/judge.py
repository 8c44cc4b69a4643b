"""Applies the rules of their material to the editions that share a match key."""

from collections.abc import Container, Iterator, Sequence
from functools import partial

from pipeline.matching.blocks import edges_among
from pipeline.matching.editions.keys import NUMBER_KEYS, TEXT_KEYS
from pipeline.matching.editions.materials import FIELDS, MATERIALS, Material, material_of
from pipeline.matching.editions.pair import Pair, Proof
from pipeline.matching.editions.slips import may_be_a_slip
from pipeline.matching.evidence import DESCRIPTION, IDENTIFIER, LIKELIEST, Edge, Member
from pipeline.matching.fields import (
    AGREE,
    CLOSE,
    CONFLICT,
    DIFFER,
    UNKNOWN,
    Profile,
    all_findings,
    findings,
    label,
    listed,
)
from pipeline.matching.related import by_control_number, by_reference
from pipeline.matching.rule import Block, Rule

_POINTS = {AGREE: 2, CLOSE: 1, UNKNOWN: 0, DIFFER: -2, CONFLICT: -20}
_NO_POINTS = 40
"""An edge's strength is its kind's and so much more, give or take its points. That keeps it below the next kind's."""
_FACTS = ("title", "author", "year", "years", "publisher", "pages", "running time", "publisher's number", "scale")
_WORTH_SAYING = (*_FACTS[:5], "place", *_FACTS[5:], "sheet", "host", "edition")


def _by_link(block: Block) -> Iterator[Edge]:
    if block.kind in ("control", "oclc", "lccn", "dnb"):
        yield from by_control_number(block.kind, block.value, block.members)
    if block.kind != "control":
        yield from by_reference(f"{block.kind}:{block.value}", block.members, _holders(block))


def _by_number(block: Block) -> Iterator[Edge]:
    return edges_among(FIELDS, _holders(block), partial(_edge, block))


def by_description(block: Block) -> Iterator[Edge]:
    return edges_among(FIELDS, block.members, partial(_edge, block))


def _holders(block: Block) -> list[Member]:
    """The others only name an edition by the number."""
    return [member for member in block.members if block.value in member.facts.identifiers.get(block.kind, ())]


def _edge(block: Block, a: Profile, b: Profile) -> Edge | None:
    """Evidence by the first proof that holds, or else a likely pair."""
    material, scheme = material_of(a.member, b.member), "" if block.kind in TEXT_KEYS else block.kind
    found = findings(material.fields, a, b)
    if CONFLICT in found.values():
        if scheme or not may_be_a_slip(a.member, b.member, found):
            return None
        found = all_findings(material.fields, a, b)
    pair = Pair(a.member, b.member, found, scheme)
    rule, lacking = outcome(material, pair, block.off)
    reason = f"same {label(scheme)} {block.value}; {agreeing(pair)}" if scheme else agreeing(pair)
    if not lacking:
        points = sum(map(_POINTS.__getitem__, found.values()))
        strength = (IDENTIFIER if scheme else DESCRIPTION) + max(0, min(_NO_POINTS + points, 2 * _NO_POINTS))
        return Edge(pair.a.key, pair.b.key, strength, reason, rule)
    score = _likelihood(pair) if rule else 0
    return Edge(pair.a.key, pair.b.key, score, f"{reason}; but {lacking}", rule) if score else None


def outcome(material: Material, pair: Pair, off: Container[str]) -> tuple[str, str]:
    """The name of the rule that joins the two. If there is none, that of the plainest one, with what it lacks."""
    failure = None
    for proof in material.proofs:
        is_apt = pair.scheme in proof.schemes if pair.scheme else not proof.schemes
        if is_apt and (name := _name(material, proof)) not in off:
            if not (lacking := proof.lacking(pair, off)):
                return name, ""
            if proof.is_plainest or not failure:
                failure = name, lacking
    return failure or ("", "no rule that is turned on joins by that")


def agreeing(pair: Pair) -> str:
    """In words, the chief fields that agree."""
    names = [name for name in _WORTH_SAYING if pair.found.get(name) in (AGREE, CLOSE)] or ["titles proper"]
    return f"{listed(names)} {'agrees' if names == ['title'] else 'agree'}"


def _likelihood(pair: Pair) -> int:
    """A score for two editions that have no proof; 0 if they are not worth an editor's time."""
    support, odd = pair.agrees(*_FACTS) + 2 * bool(pair.scheme), len(pair.differing)
    # Two ISBNs are most often two bindings or editions, and a shared one has its own block.
    is_told_by_number = not pair.scheme and any(pair[name] is not UNKNOWN for name in ("ISBN", "EAN", "ISMN", "DOI"))
    if pair["title"] is UNKNOWN or odd > 1 or CONFLICT in pair.found.values() or is_told_by_number:
        return 0
    return min(12 * support - 15 * odd, LIKELIEST - 15) if support - odd >= 3 else 0


def _name(material: Material, proof: Proof) -> str:
    return f"{material.name}.{proof.name}"


def _parts(*, by_number: bool) -> Sequence[str]:
    """The names of the proofs by number or by description, and then of their objections."""
    chosen = [(each, proof) for each in MATERIALS for proof in each.proofs if bool(proof.schemes) is by_number]
    return [_name(*each) for each in chosen] + [objection.name for _, proof in chosen for objection in proof.unless]


RULES = (
    Rule("edition.link", (*NUMBER_KEYS, "control"), _by_link),
    Rule("edition.number", NUMBER_KEYS, _by_number, _parts(by_number=True)),
    Rule("edition.description", TEXT_KEYS, by_description, _parts(by_number=False)),
)
