"""Music whose title is only a form with numbers, which every publisher words in another way."""

import re
from collections.abc import Iterator

from pipeline.matching.editions.music import composition
from pipeline.matching.evidence import DESCRIPTION, Edge, Member
from pipeline.matching.rule import Block
from pipeline.matching.words import significant, vocabulary
from pipeline.matching.works.fields import may_be_one
from pipeline.matching.works.titles import content_of, is_selection, is_uniform

_FORMS = {
    "sonata": "sonat[ae]",
    "symphony": "s[yi](?:mph|nf)on",
    "concerto": "[ck]on[cz]ert",
    "quintet": "quintet",
    "quartet": "quartet|quatuor",
    "trio": r"trios?\b",
    "suite": "suite",
    "mass": r"m[aei]ss(?:e[ns]?|a)?\b",
    "cantata": "[ck]antat",
    "serenade": "serenad",
}
_FORM = re.compile("|".join(f"(?P<{form}>{stem})" for form, stem in _FORMS.items()))
_OF_MUSIC = vocabulary("music") | vocabulary("collective") | vocabulary("keys_and_numbers")
_NO_CATALOGUES = (vocabulary("part") | vocabulary("music")) - {"v"}  # A volume has a small "v."


def piece(member: Member) -> str:
    """Its form with its opus number, or with its number in a thematic catalogue. Empty if the title says more."""
    facts = member.facts
    may_be_music = content_of(member) == "music" or (facts.part_number and is_uniform(member))
    if not (may_be_music and (found := composition(facts.name))) or facts.part_name or is_selection(facts):
        return ""
    numbers = {(label, number) for label, number in found.marks if label != "key"}
    labels, words = {label for label, _ in numbers}, significant(facts.name)
    of_numbers = {text for label, number in numbers for text in (label, number, label + number)}
    is_plain = all(word in _OF_MUSIC or word in of_numbers or _FORM.search(word) for word in words)
    if not (is_plain and (form := _FORM.search(" ".join(words)))) or labels <= {"no"} or labels & _NO_CATALOGUES:
        return ""
    # An opus may be several pieces, which "no." tells apart. A thematic catalogue numbers each.
    telling = {(label, number) for label, number in numbers if label not in ("op", "no")} or numbers
    return " ".join((str(form.lastgroup), *(label + number for label, number in sorted(telling))))


def by_opus_number(block: Block) -> Iterator[Edge]:
    """A composer's sonata K. 332 is one work, whether a 240 or only the title says so."""
    first, *others = sorted(block.members, key=lambda member: not is_uniform(member))
    reason = f"same composer and piece: {piece(first)}"
    return (Edge(first.key, other.key, DESCRIPTION, reason) for other in others if may_be_one(first, other))
