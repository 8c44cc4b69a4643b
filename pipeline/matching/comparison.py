"""Two members side by side, for people to read."""

from collections.abc import Container

from mappings.keys import BOOKBRAINZ
from pipeline.matching import bookbrainz
from pipeline.matching.editions.judge import outcome
from pipeline.matching.editions.materials import SCHEMES, material_of
from pipeline.matching.editions.pair import Pair
from pipeline.matching.evidence import RELATED, Member
from pipeline.matching.fields import CONFLICT, Findings, Profile, all_findings, identifier_keys, listed, shown
from pipeline.matching.forest import EXPORTED_APART, ruled_apart
from pipeline.matching.rules import fields_of, judge, match_keys

_NEEDED = {
    "Author": "a shared number, a full name with life dates, a rare name, or an edition or distinctive work in common",
    "Work": "a shared authority number, the same creator and a distinctive title, or an edition in common",
}
_NEEDED_BY_OTHERS = "a shared number, or a heading that fits just one authority record"


def compare(a: Member, b: Member, off: Container[str] = ()) -> list[str]:
    """A line for each field that either gives, and a last one on what joins the two or keeps them apart."""
    if not (a.description and b.description):
        return [f"Nothing is known of {b.key if a.description else a.key} but its key."]
    if a.facts.type != b.facts.type:
        return [f"Veto: one is of type {a.facts.type}, the other of type {b.facts.type}."]
    lines = [f"name: {shown(a.facts.heading or a.facts.name)} | {shown(b.facts.heading or b.facts.name)}"]
    fields, ours, theirs = fields_of(a, b), Profile(a), Profile(b)
    found = all_findings(fields, ours, theirs)
    for field in fields:
        if ours[field] or theirs[field]:
            lines.append(f"{field.name}: {found[field.name].value} ({shown(ours[field])} | {shown(theirs[field])})")
    return [*lines, _conclusion(a, b, found, off)]


def _conclusion(a: Member, b: Member, found: Findings, off: Container[str]) -> str:
    if pins := ruled_apart(a.pins, b.pins):
        return f"Veto: {bookbrainz.APART if BOOKBRAINZ in pins else 'an editor has ruled that they are different'}."
    if a.merged_in and a.merged_in == b.merged_in:
        return f"Veto: {EXPORTED_APART}."
    if conflicts := [name for name, agreement in found.items() if agreement is CONFLICT]:
        return f"Veto: they conflict in {listed(conflicts)}."
    shared = sorted({*match_keys(a)} & {*match_keys(b)})
    edges = [edge for key in shared for edge in judge(key, sorted((a, b), key=lambda member: member.key), off)]
    if edges := [edge for edge in edges if edge.strength > RELATED]:
        best = max(edges, key=lambda edge: edge.strength)
        return f"Evidence: {best.reason} [{best.rule}]."
    if a.facts.type == "Edition":
        return f"No evidence: {_lacking(a, b, found, off)}."
    return f"No evidence: a join needs {_NEEDED.get(a.facts.type, _NEEDED_BY_OTHERS)}."


def _lacking(a: Member, b: Member, found: Findings, off: Container[str]) -> str:
    number = min({*identifier_keys(a, SCHEMES)} & {*identifier_keys(b, SCHEMES)}, default="")
    _, lacking = outcome(material_of(a, b), Pair(a, b, found, number.partition(":")[0]), off)
    if number:
        return f"they share {number}, but {lacking or 'that rule is turned off'}"
    return f"they share no number, and {lacking or 'their titles and imprints start too differently'}"
