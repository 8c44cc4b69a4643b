"""Editions join by a shared number or by their whole description."""

import re
from collections.abc import Iterator

from pipeline.matching.blocks import pairs_of_profiles
from pipeline.matching.credits import credits_of
from pipeline.matching.edition_fields import FIELDS, names_an_edition, volumes_of
from pipeline.matching.evidence import DESCRIPTION, IDENTIFIER, LIKELIEST, Edge, Member
from pipeline.matching.fields import AGREE, CLOSE, CONFLICT, DIFFER, UNKNOWN, Findings, identifier_keys, label, listed
from pipeline.matching.imprints import publishers_of
from pipeline.matching.names import is_credit, own_name
from pipeline.matching.related import by_control_number, by_reference, control_keys
from pipeline.matching.rule import Block, Rule
from pipeline.matching.slips import slip
from pipeline.matching.titles import is_generic, title_of
from pipeline.matching.words import first_significant, in_figures, significant, vocabulary

SCHEMES = ("isbn", "lccn", "oclc", "dnb", "doi")
NAMED_BY = (*SCHEMES, "issn", "zdb")
"""The numbers by which one record names another edition."""

_POINTS = {AGREE: 2, CLOSE: 1, UNKNOWN: 0, DIFFER: -2}
_WORTH_SAYING = ("title", "author", "year", "publisher", "place", "pages", "edition")
_FACTS = ("author", "year", "publisher", "pages")
_SHORT_TITLE = 2
_LONG_TITLE = 4
_LONG_BOOK = 100
_UNCONFIRMED = "one title is longer, and no pages confirm that it is the same book"
_COMPANIONS = vocabulary("companion")
_BREAK = re.compile(r"[:;,(\[/=]|[.!?] | -|--| (?:or|oder|by|an?) ", re.I)


def keys(member: Member) -> list[str]:
    """The numbers, and text keys that each do without something: the pages, the year, the publisher or the title."""
    facts = member.facts
    found = identifier_keys(member, NAMED_BY) + control_keys(member)
    for other in facts.related_editions:
        found += other.identifiers
    extent = facts.pages or volumes_of(member)
    if not (facts.year or extent):
        return found
    if words := in_figures(first_significant(f"{facts.title} {facts.subtitle}", 2)):
        if facts.year:
            start = f"{words[0][:5]} {words[1][:5]}" if len(words) > 1 else words[0][:5]
            found.append(f"title:{start} {facts.year}")
        if extent and (publishers := publishers_of(member)):
            found.append(f"imprint:{words[0][:4]} {publishers.longest[:4]} {extent}")
    if extent and "isbn" not in facts.identifiers:
        for link in facts.links:
            if is_credit(link) and link.target.name and (name := own_name(link.target)):
                found += [f"author:{name[-1][:6]} {facts.year} {extent}"] if facts.year else []
                found += [f"author:{name[-1][:6]} {words[0][:5]} {extent}"] if words else []
                break
    return found


def _judge(block: Block) -> Iterator[Edge]:
    kind, value, members = block.kind, block.value, block.members
    if kind in ("control", "oclc", "lccn", "dnb"):
        yield from by_control_number(kind, value, members)
    if kind == "control":
        return
    if kind in NAMED_BY:
        holders = [member for member in members if value in member.facts.identifiers.get(kind, ())]
        yield from by_reference(f"{kind}:{value}", members, holders)
        if kind not in SCHEMES or len(members := holders) < 2:
            return
    for a, b, found in pairs_of_profiles(FIELDS, members):
        if kind not in SCHEMES and (slipped := slip(a, b, found)):
            yield Edge(a.key, b.key, DESCRIPTION, f"all agrees but the {slipped}, where one record has a slip")
            continue
        if CONFLICT in found.values():
            continue
        lacking = lacking_for_number(kind, a, b, found) if kind in SCHEMES else lacking_for_description(a, b, found)
        points = sum(map(_POINTS.__getitem__, found.values()))
        agreeing = [name for name in _WORTH_SAYING if found[name] in (AGREE, CLOSE)] or ["titles proper"]
        reason = f"{listed(agreeing)} {'agrees' if agreeing == ['title'] else 'agree'}"
        if kind in SCHEMES:
            reason = f"same {label(kind)} {value}; {reason}"
        if not lacking:
            yield Edge(
                a.key, b.key, (IDENTIFIER if kind in SCHEMES else DESCRIPTION) + 2 * len(FIELDS) + points, reason
            )
        elif score := _likelihood(kind, found):
            yield Edge(a.key, b.key, score, f"{reason}; but {lacking}")


def _likelihood(kind: str, found: Findings) -> int:
    """A score for two editions that have no conflict and no proof; 0 if they are not worth an editor's time."""
    differing = _differing(found)
    support = sum(found[name] in (AGREE, CLOSE) for name in ("title", *_FACTS)) + 2 * (kind in SCHEMES)
    # Two ISBNs are most often two bindings or editions, and a shared one has its own block.
    if found["title"] is UNKNOWN or len(differing) > 1 or (kind not in SCHEMES and found["ISBN"] is not UNKNOWN):
        return 0
    return min(12 * support - 15 * len(differing), LIKELIEST) if support - len(differing) >= 3 else 0


def lacking_for_number(scheme: str, a: Member, b: Member, found: Findings) -> str:
    """Why a shared number does not join two editions that have no conflict; empty if it does."""
    differing = _differing(found)
    if lacking := _lacking_for_any(a, b, found):
        return lacking
    if "author" in differing and not (found["title"] is found["pages"] is AGREE and not _has_generic_title(a)):
        return "the authors differ"
    if "title" in differing and (len(differing) > 1 or (scheme == "isbn" and found["pages"] is UNKNOWN)):
        return f"they differ in {listed(differing)}"
    if "pages" in differing and ("edition" in differing or _title_runs_on(a, b, found)):
        return "they differ in pages, and in title or edition"
    if scheme == "isbn" and found["pages"] not in (AGREE, CLOSE) and _may_be_a_sequel(a, b, found):
        return _UNCONFIRMED
    if scheme != "isbn" and "format" in differing:
        return "a reproduction often carries the number of the printed book"
    return ""


def lacking_for_description(a: Member, b: Member, found: Findings) -> str:
    """Why their descriptions do not join two editions that have no conflict; empty if they do."""
    if lacking := _lacking_for_any(a, b, found):
        return lacking
    exact = {name for name in _FACTS if found[name] is AGREE}
    agreeing = {name for name in _FACTS if found[name] in (AGREE, CLOSE)}
    if found["volumes"] is AGREE and found["pages"] is UNKNOWN and _is_set(a) and _is_set(b):
        exact, agreeing = exact | {"pages"}, agreeing | {"pages"}  # The number of volumes is a set's extent.
    differing = _differing(found)
    if differing == ["title"] and exact == set(_FACTS) and _is_long_monograph(a) and _share_a_subtitle_word(a, b):
        return ""
    if differing:
        return f"they differ in {listed(differing)}"
    if "author" not in agreeing and (_has_generic_title(a) or _has_generic_title(b)):
        return "so common a title needs an author on both"
    if "author" not in agreeing and _is_credited_by_key(a) and _is_credited_by_key(b):
        return "they link to different author records"
    if "pages" not in agreeing and (_title_runs_on(a, b, found) or _may_be_a_sequel(a, b, found)):
        return _UNCONFIRMED
    if "pages" not in agreeing and "map" in (a.facts.kind, b.facts.kind):
        return "maps of one area share their title"
    if not (a.facts.extent or b.facts.extent or "pages" in agreeing) and _have_other_oclc_numbers(a, b):
        return "they have different OCLC numbers, and no extent to show that these are duplicates"
    if "year" not in exact:
        same_imprint = "publisher" in exact or (found["publisher"] is UNKNOWN and found["place"] is AGREE)
        is_reprinting = same_imprint and exact >= {"author", "pages"} and found["title"] in (AGREE, CLOSE)
        if is_reprinting and names_an_edition(a) != names_an_edition(b):
            return "their years are not the same, and only one calls itself a special or new edition"
        return "" if is_reprinting else "without the same year, author, publisher and pages must all agree"
    support = (found["place"] is AGREE) + (found["title"] is AGREE and not _has_generic_title(a))
    support += _have_long_titles(a, b)
    if len(agreeing) + support // 2 >= 3:
        return ""
    return "too little is known of author, publisher and pages"


def _lacking_for_any(a: Member, b: Member, found: Findings) -> str:
    if found["title"] is UNKNOWN:
        return "one of them has no title"
    if found["ISBN"] in (AGREE, CLOSE) and (_is_volume_of(a, b) or _is_volume_of(b, a)):
        return "one is a set, and lists the ISBNs of its volumes"
    if found["ISBN"] is CLOSE and found["pages"] is DIFFER:
        return "each has an ISBN and pages of its own, as the volumes of a set do"
    return ""


def _differing(found: Findings) -> list[str]:
    return [name for name, agreement in found.items() if agreement is DIFFER]


def _has_generic_title(member: Member) -> bool:
    title = title_of(member.facts)
    return not title or is_generic(title.words)


def _have_long_titles(*members: Member) -> bool:
    return all((title := title_of(member.facts)) and len(title.words) >= _LONG_TITLE for member in members)


def _title_runs_on(a: Member, b: Member, found: Findings) -> bool:
    """A short title with words added may be a sequel's or a companion's: "Dune", "Dune messiah"."""
    if found["title"] is not CLOSE or len(significant(a.facts.title)) == len(significant(b.facts.title)):
        return False
    return any((title := title_of(member.facts)) and len(title.words) <= _SHORT_TITLE for member in (a, b))


def _may_be_a_sequel(a: Member, b: Member, found: Findings) -> bool:
    """Whether a short title grows with no mark to set the new words off, or any gains a word such as "workbook"."""
    if found["title"] is not CLOSE:
        return False
    for shorter, longer in (a, b), (b, a):
        ours, theirs = title_of(shorter.facts), title_of(longer.facts)
        if ours and theirs and len(ours.words) < len(theirs.words):
            if _COMPANIONS.isdisjoint(ours.words) and not _COMPANIONS.isdisjoint(theirs.words):
                return True
            start = significant(_BREAK.split(longer.facts.title)[0])
            return len(ours.words) <= _SHORT_TITLE and len(start) > len(ours.words) and set(ours.words) < set(start)
    return False


def _have_other_oclc_numbers(a: Member, b: Member) -> bool:
    ours, theirs = (set(member.facts.identifiers.get("oclc", ())) for member in (a, b))
    return bool(ours and theirs) and ours.isdisjoint(theirs)


def _is_credited_by_key(member: Member) -> bool:
    credits = credits_of(member)
    return bool(credits and credits.keys and not (credits.persons or credits.bodies))


def _is_long_monograph(member: Member) -> bool:
    """One person does not publish two of equal length in a year. An agency may, with only the subtitle changed."""
    credits = credits_of(member)
    return bool(credits and credits.has_author) and (member.facts.pages or 0) >= _LONG_BOOK


def _share_a_subtitle_word(a: Member, b: Member) -> bool:
    """Subtitles with nothing in common name two books of a uniform series."""
    ours, theirs = title_of(a.facts), title_of(b.facts)
    if not (ours and theirs):
        return False
    main = min(ours.proper, theirs.proper, key=len)
    return bool({*ours.words} & {*theirs.words} - {*main})


def _is_volume_of(volume: Member, whole: Member) -> bool:
    if not _is_set(whole) or _is_set(volume):
        return False
    return bool({*whole.facts.identifiers["isbn"]} - {*volume.facts.identifiers["isbn"]})


def _is_set(member: Member) -> bool:
    return member.facts.level == "set" or (volumes_of(member) or 1) > 1


RULES = (
    Rule("edition.number", (*NAMED_BY, "control"), _judge),
    Rule("edition.description", ("title", "imprint", "author"), _judge),
)
