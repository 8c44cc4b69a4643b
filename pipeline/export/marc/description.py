"""Brings a record's description in line with its entity: corrections, and what the best member lacks."""

import re
from collections.abc import Callable, Sequence
from textwrap import wrap
from typing import Any, NamedTuple

from mappings.marc import notes
from mappings.marc.kinds import AGENCY
from mappings.marc_record import MarcRecord
from mappings.model import Description, WebLink
from mappings.text import fold
from mappings.values.titles import with_part
from pipeline.entity import Entity
from pipeline.export.marc.draft import Choice, Draft, field, subfields_of

_TYPES_OF_RECORD = {
    "book": "am",
    "journal": "as",
    "article": "aa",
    "issue": "ab",
    "database": "ai",
    "website": "ai",
    "manuscript": "tm",
    "score": "cm",
    "map": "em",
    "film": "gm",
    "audiobook": "im",
    "music": "jm",
    "picture": "km",
    "computer_file": "mm",
    "kit": "om",
    "collection": "pc",
    "object": "rm",
}
_FORMS_OF_ITEM = {"microform": "a", "large_print": "d", "braille": "f", "ebook": "o", "online": "o", "electronic": "q"}
_LEVELS = {"set": "a", "volume": "b"}
_RELATIONS = {"resource": "40", "version": "41", "related": "42"}
_TITLE = "name", "title", "subtitle", "part_number", "part_name"
_LONGEST_NOTE = 2400
"""So many characters fit into a field of ISO 2709, whatever their script."""


class _List(NamedTuple):
    """A list field. A new item gets a field with the first of the tags."""

    name: str
    tags: tuple[str, ...]
    indicators: str = "  "
    is_local: bool = False
    """Whether what other members say is mostly about their own copies and records."""


_NOTE_TAGS = "500 362 501 504 506 508 511 515 518 520 521 525 530 533 534 538 540 546 550 580 588 590"
_LISTS = (
    _List("call_numbers", ("050", "090"), " 4"),
    _List("dewey_numbers", ("082", "083"), "04"),
    _List("shelf_marks", ("099", "055", "060", "070", "084", "086", *(f"09{n}" for n in range(9))), is_local=True),
    _List("aliases", ("246", "242", "247", "740"), "3 "),
    _List("notes", tuple(_NOTE_TAGS.split()), is_local=True),
    _List("awards", ("586",)),
    _List("keywords", ("653",)),
    _List("web_links", ("856",)),
    _List("covers", ("856",)),
)


def blank_record(facts: Description) -> MarcRecord:
    """What an entity without a MARC member starts from: an abbreviated record with ISBD's punctuation."""
    leader = f"00000na{'s' if facts.type == 'Series' else 'm'} a22000003i 4500"
    return MarcRecord(leader, [("040", field("  ", [("a", AGENCY), ("c", AGENCY)]))])


def is_imprint(tag: str, content: str) -> bool:
    return tag == "260" or (tag == "264" and content[1:2] == "1")


def put_in_imprint(draft: Draft, code: str, texts: Sequence[str]) -> None:
    draft.put(is_imprint, ("264", " 1"), "abcefg", {code: texts})


def describe(draft: Draft, entity: Entity, said: Description) -> None:
    """Rewrite the fields whose mapping, `said`, is not what the entity says. All others stay as they are."""
    facts = entity.facts
    is_made = not said.name

    def differs(*names: str) -> bool:
        return any(getattr(facts, name) != getattr(said, name) for name in names)

    if not draft.contents(("008",)):
        _start_008(draft, facts)
    if not draft.contents(("245",)) or differs(*_TITLE):
        _entitle(draft, entity)
    if entity.status == "pending" and len(entity.sources) == 1 and not is_made:
        return
    # Editors have seen an accepted entity whole, so all that it says holds.
    is_whole = is_made or entity.status == "accepted"
    if is_whole and facts.type == "Edition":
        _code_material(draft, facts, differs)
    if differs("sort_name"):
        _count_article(draft, facts)
    if differs("responsibility"):
        draft.put(_tagged("245"), ("245", "00"), "c", {"c": [facts.responsibility]})
    if differs("edition_statement"):
        draft.put(_tagged("250"), ("250", "  "), "ab", {"a": [facts.edition_statement]})
    if differs("places"):
        put_in_imprint(draft, "a", facts.places)
    if differs("year", "release_date", "end_year"):
        _date(draft, facts)
    if differs("languages"):
        _code_languages(draft, facts.languages)
    _measure(draft, facts, said, differs)
    _annotate(draft, facts, differs, is_whole=is_whole)
    for each in _LISTS:
        if differs(each.name) and (is_whole or not each.is_local):
            _relist(draft, each, facts, said)


def _tagged(wanted: str) -> Choice:
    return lambda tag, _: tag == wanted


def _entitle(draft: Draft, entity: Entity) -> None:
    """A name that was corrected without its parts is the whole title."""
    facts = entity.facts
    short = with_part(facts.title, facts.part_number, facts.part_name)
    parts = {"a": facts.title, "n": facts.part_number, "p": facts.part_name, "b": facts.subtitle}
    if not facts.title or facts.name not in (short, f"{short}: {facts.subtitle}"):
        parts = dict.fromkeys(parts, "") | {"a": entity.name, "b": facts.subtitle * (facts.type == "Series")}
    draft.put(_tagged("245"), ("245", "00"), "afgknpshbc", {code: [text] for code, text in parts.items()})
    _count_article(draft, facts)


def _count_article(draft: Draft, facts: Description) -> None:
    skipped = len(facts.name) - len(facts.sort_name) if facts.name.endswith(facts.sort_name) else 0
    count = skipped if facts.sort_name and skipped < 10 else 0
    # Non-sort marks say it already.
    draft.fields = [
        (tag, f"{content[0]}{count}{content[2:]}" if tag == "245" and "\x98" not in content else content)
        for tag, content in draft.fields
    ]


def _start_008(draft: Draft, facts: Description) -> None:
    """Its date of entry is unknown and cannot be left out, so it is the start of 1970."""
    draft.fields.append(("008", f"700101nuuuuuuuuxx {'|' * 20} d"))
    _code_dates(draft, facts)
    _code(draft, 35, "".join(facts.languages[:1]) or "|||")
    if facts.type == "Series":
        _code(draft, 21, "m")


def _code(draft: Draft, start: int, codes: str) -> None:
    """Overwrite some positions of the 008."""
    draft.fields = [
        (tag, f"{content:{start}.{start}}{codes}{content[start + len(codes) :]}" if tag == "008" else content)
        for tag, content in draft.fields
    ]


def _code_material(draft: Draft, facts: Description, differs: Callable[..., bool]) -> None:
    leader = draft.leader
    if differs("kind") and (type_ := _TYPES_OF_RECORD.get(facts.kind)):
        if type_[0] != leader[6]:  # These positions have other meanings for each type.
            _code(draft, 18, "|" * 17)
        leader = leader[:6] + type_ + leader[8:]
    if differs("level"):
        leader = leader[:19] + _LEVELS.get(facts.level, " ") + leader[20:]
    if facts.format and (differs("format") or leader != draft.leader):
        _code(draft, 29 if leader[6] in "efgkor" else 23, _FORMS_OF_ITEM.get(facts.format, " "))
    if differs("carrier"):
        draft.drop(_tagged("338"))
        draft.add("338", "  ", ("a", facts.carrier))
    draft.leader = leader


def _date(draft: Draft, facts: Description) -> None:
    _code_dates(draft, facts)
    first = facts.release_date or str(facts.year or "")
    is_open = first and draft.leader[7] in "si"
    put_in_imprint(draft, "c", [f"{first}-{facts.end_year or ''}" if facts.end_year or is_open else first])


def _code_dates(draft: Draft, facts: Description) -> None:
    first, last = (f"{year:04}" if year and year > 0 else "" for year in (facts.year, facts.end_year))
    first = first or (f"{facts.decade // 10:03}u" if facts.decade else "")
    present = draft.contents(("008",))[0][6:15]
    if draft.leader[7] in "si":
        codes = f"d{first or 'uuuu'}{last}" if last else f"c{first or 'uuuu'}9999"
    elif not first:
        codes = "b        " if facts.year else "nuuuuuuuu"
    elif present[:1] in ("p", "r", "t") and not last:  # The second date is the original's, or the copyright's.
        codes = present[0] + first
    else:
        codes = f"m{first}{last}" if last else f"s{first}    "
    _code(draft, 6, codes)


def _code_languages(draft: Draft, languages: Sequence[str]) -> None:
    _code(draft, 35, languages[0] if languages else "und")
    if len(languages) > 1 or draft.contents(("041",)):
        draft.put(_tagged("041"), ("041", "  "), "abdefghjkmn2", {"a": languages, "d": ()})


def _measure(draft: Draft, facts: Description, said: Description, differs: Callable[..., bool]) -> None:
    values: dict[str, Sequence[str]] = {}
    if differs("extent", "pages"):
        values |= {"a": [_extent(facts, said)], "f": ()}
    if differs("illustrations"):
        values["b"] = [facts.illustrations]
    if differs("height_mm", "width_mm"):
        sides = " x ".join(f"{side / 10:g}" for side in (facts.height_mm, facts.width_mm) if side)
        values["c"] = [sides and f"{sides} cm"]
    if values:
        draft.put(_tagged("300"), ("300", "  "), "abce", values)


def _extent(facts: Description, said: Description) -> str:
    """Where the number of pages alone was corrected, it takes the place of the old one."""
    if facts.extent and (facts.extent != said.extent or not facts.pages):
        return facts.extent
    corrected, count = re.subn(rf"\b{said.pages}\b", str(facts.pages), facts.extent, count=1)
    return corrected if count else f"{facts.pages} pages" if facts.pages else ""


def _annotate(draft: Draft, facts: Description, differs: Callable[..., bool], *, is_whole: bool) -> None:
    if differs("thesis"):
        draft.drop(_tagged("502"))
        _add_note(draft, "502", "  ", facts.thesis)
    if differs("contents"):
        draft.drop(_tagged("505"))
        _add_note(draft, "505", "0 ", " -- ".join(facts.contents))
    if differs("summary"):
        draft.drop(lambda tag, content: tag == "520" and notes.summary(tag, content))
        _add_note(draft, "520", "  ", facts.summary)
    if is_whole and differs("binding"):
        draft.add("563", "  ", ("a", facts.binding.replace("_", " ")))


def _add_note(draft: Draft, tag: str, indicators: str, text: str) -> None:
    for piece in wrap(text, _LONGEST_NOTE, break_on_hyphens=False) if len(text) > _LONGEST_NOTE else [text]:
        draft.add(tag, indicators, ("a", piece))


def _relist(draft: Draft, listed: _List, facts: Description, said: Description) -> None:
    """Drop the fields of the items that have gone, and add the items that no field gives, or none any more."""
    old, new = ({_form(item): item for item in getattr(each, listed.name)} for each in (said, facts))
    gone = old.keys() - new.keys()
    dropped = draft.drop(lambda tag, content: tag in listed.tags and any(_says(content, form) for form in gone))
    if listed.name == "aliases":
        old |= dict.fromkeys(map(fold, (facts.name, with_part(facts.title, facts.part_number, facts.part_name))))
    for form, item in new.items():
        if form not in old or any(_says(content, form) for content in dropped):
            _add_item(draft, listed, item)


def _form(item: str | WebLink) -> str:
    return item.url if isinstance(item, WebLink) else fold(item)


def _says(content: str, form: str) -> bool:
    """An item may be a part of its field, as one of several terms is, or have words before it, as some notes do."""
    parts = subfields_of(content)
    text = fold(" ".join(text for code, text in parts if code.isalpha() and code != "i"))
    return ("u", form) in parts or bool(text and (f" {form} " in f" {text} " or f" {text} " in f" {form} "))


def _add_item(draft: Draft, listed: _List, item: Any) -> None:
    if isinstance(item, WebLink):
        indicators = _RELATIONS.get(item.relation, "4 ")
        draft.add("856", indicators, ("u", item.url), ("y", item.label), ("z", item.further_note))
    elif listed.name == "covers":
        draft.add("856", "42", ("3", "Cover image"), ("u", item))
    else:
        _add_note(draft, listed.tags[0], listed.indicators, item)
