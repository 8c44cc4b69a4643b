"""The match keys of an edition: its numbers, and text keys that each do without something."""

from pipeline.matching.editions.credits import credits_of
from pipeline.matching.editions.extents import discs, is_set, volumes_of
from pipeline.matching.editions.fields import CONTINUING, bar_codes, kind_of
from pipeline.matching.editions.imprints import publishers_of, telling_word
from pipeline.matching.editions.maps import without_scale
from pipeline.matching.editions.materials import OF_SERIALS, SCHEMES
from pipeline.matching.editions.music import publisher_numbers
from pipeline.matching.editions.numbering import hosts_of
from pipeline.matching.editions.titles import original_title
from pipeline.matching.evidence import Member
from pipeline.matching.fields import identifier_keys
from pipeline.matching.names import is_credit, own_name
from pipeline.matching.related import control_keys
from pipeline.matching.titles import is_generic, title_of
from pipeline.matching.words import Words, in_figures, significant

NUMBER_KEYS = (*SCHEMES, *OF_SERIALS)
TEXT_KEYS = ("title", "imprint", "author", "order", "serial", "host")

_BUT_BAR_CODES = tuple(scheme for scheme in NUMBER_KEYS if scheme != "ean")


def keys(member: Member) -> list[str]:
    facts, kind = member.facts, kind_of(member)
    found = identifier_keys(member, _BUT_BAR_CODES) + control_keys(member)
    for other in facts.related_editions:
        found += other.identifiers
    if kind == "map":
        words = _opening(without_scale(f"{facts.title} {facts.subtitle}"))
    else:
        words = _opening(facts.title, facts.subtitle)
    if "ean" in facts.identifiers:
        found += [f"ean:{code}" for code in bar_codes(member)]
    if "publisher_number" in facts.identifiers and words:
        found += [f"order:{number[-6:]} {words[0][:3]}" for number in publisher_numbers(member)]
    if kind == "article":
        found += [f"host:{' '.join((*words, *sorted(host.number)))}" for host in hosts_of(member) if host.number]
    if kind in CONTINUING:
        return found + serial_keys(member) + _title_keys(member, words)
    return found + _title_keys(member, words) + _extent_keys(member, words)


def serial_keys(member: Member) -> list[str]:
    """The whole title proper. One such as "Annual report" is only looked for among those of its issuers."""
    if not (title := title_of(member.facts)):
        return []
    key = f"serial:{''.join(title.proper + title.number + title.part)}"
    if not is_generic(title.proper + title.part):
        return [key]
    credits, publishers = credits_of(member), publishers_of(member)
    issuers = ["".join(name) for name in credits.bodies] if credits else []
    return [f"{key} {issuer}" for issuer in (*issuers, *(telling_word((each,)) for each in publishers))]


def _title_keys(member: Member, words: Words) -> list[str]:
    """With the year. Another record may begin with the name of the part, or be in the original script."""
    facts = member.facts
    if not (year := facts.year or facts.decade):
        return []
    openings = [words]
    if facts.part_name or facts.original_script:
        openings += _opening(facts.part_name), _opening(original_title(member))
    return [f"title:{' '.join([word[:5] for word in each])} {year}" for each in openings if each]


def _extent_keys(member: Member, words: Words) -> list[str]:
    """For records that differ in their year, or in how their title starts."""
    facts = member.facts
    extent, found = facts.pages or volumes_of(member) or discs(facts.extent), []
    if words and (publishers := publishers_of(member)):
        start = f"imprint:{words[0][:4]} {telling_word(publishers)[:4]}"
        found += [f"{start} {extent}"] if extent else []
        found += [f"{start} {words[-1][:4]} set"] if not facts.pages and is_set(member) else []
    if not extent:
        return found
    for link in facts.links if "isbn" not in facts.identifiers else ():
        if is_credit(link) and link.target.name and (name := own_name(link.target)):
            found += [f"author:{name[-1][:6]} {facts.year} {extent}"] if facts.year else []
            found += [f"author:{name[-1][:6]} {words[0][:5]} {extent}"] if words else []
            break
    return found


def _opening(title: str, subtitle: str = "") -> Words:
    """The first two words. Those of the title alone are still cached from its `writings`."""
    words = significant(title)
    if subtitle and len(words) < 3:
        words = significant(f"{title} {subtitle}")
    return in_figures(words[:2])
