"""Brings a record's notes and other repeated fields in line with its entity."""

from textwrap import wrap
from typing import Any, NamedTuple

from mappings.marc.notes import summary
from mappings.marc.related_editions import related_edition
from mappings.model import Description, OriginalText, RelatedEdition, WebLink
from mappings.text import fold
from mappings.values.titles import with_part
from pipeline.export.marc.draft import Draft, subfields_of, tagged

_LONGEST_NOTE = 2400
"""So many characters fit into a field of ISO 2709, whatever their script."""
_WEB_RELATIONS = {"resource": "40", "version": "41", "related": "42"}
_RELATED = {"other_form": ("776", "0 "), "earlier_title": ("780", "00"), "later_title": ("785", "00")}
_AGENCIES = {"lccn": "(DLC)", "oclc": "(OCoLC)", "dnb": "(DE-101)", "zdb": "(DE-600)"}
_STANDARD_NUMBERS = {"isbn": "z", "issn": "x"}


class _List(NamedTuple):
    """A list field, and the tags that give it. A new text gets the first."""

    name: str
    tags: str
    indicators: str = "  "
    is_local: bool = False
    """Whether what other members say is mostly about their own copies and records."""


_NOTE_TAGS = "500 362 501 504 506 508 511 515 518 520 521 525 530 533 534 538 540 546 550 580 588 590"
_LISTS = (
    _List("call_numbers", "050 090", " 4"),
    _List("dewey_numbers", "082 083", "04"),
    _List("shelf_marks", "099 055 060 070 084 086 090 091 092 094 095 096 097 098", is_local=True),
    _List("aliases", "246 242 247 740", "3 "),
    _List("notes", _NOTE_TAGS, is_local=True),
    _List("awards", "586"),
    _List("keywords", "653"),
    _List("related_editions", "765 767 775 776 780 785"),
    _List("web_links", "856"),
    _List("covers", "856"),
    _List("original_script", "880", is_local=True),
)


def annotate(draft: Draft, facts: Description, said: Description, *, is_whole: bool) -> None:
    """`said` is what the draft's fields were mapped to. Unless it `is_whole`, local lists stay the best member's."""
    if facts.thesis != said.thesis:
        draft.drop(tagged("502"))
        _add_text(draft, "502", "  ", facts.thesis)
    if facts.contents != said.contents:
        draft.drop(tagged("505"))
        _add_text(draft, "505", "0 ", " -- ".join(facts.contents))
    if facts.summary != said.summary:
        draft.drop(lambda tag, content: tag == "520" and summary(tag, content))
        _add_text(draft, "520", "  ", facts.summary)
    if is_whole and facts.binding != said.binding:
        draft.add("563", "  ", ("a", facts.binding.replace("_", " ")))
    for each in _LISTS:
        if getattr(facts, each.name) != getattr(said, each.name) and (is_whole or not each.is_local):
            _relist(draft, each, facts, said)


def _relist(draft: Draft, listed: _List, facts: Description, said: Description) -> None:
    """Drop the fields of the items that have gone, and add the items that no field gives, or none any more."""
    old, new = ({_form(item): item for item in getattr(each, listed.name)} for each in (said, facts))
    gone = old.keys() - new.keys()
    dropped = draft.drop(lambda tag, content: tag in listed.tags and any(_says(tag, content, form) for form in gone))
    if listed.name == "aliases":  # The 245 gives these.
        old |= dict.fromkeys(map(fold, (facts.name, with_part(facts.title, facts.part_number, facts.part_name))))
    for form, item in new.items():
        if form not in old or any(_says(*each, form) for each in dropped):
            _add_item(draft, listed, item)


def _form(item: str | WebLink | OriginalText | RelatedEdition) -> str:
    """What two wordings of an item share."""
    if isinstance(item, RelatedEdition):
        return fold(item.title) or " ".join(item.identifiers)
    return item.url if isinstance(item, WebLink) else fold(item if isinstance(item, str) else item.text)


def _says(tag: str, content: str, form: str) -> bool:
    """An item may be a part of its field, as one of several terms is, or have words before it, as some notes do."""
    if "765" <= tag <= "785":
        return any(_form(each) == form for each in [related_edition(tag, content)] if each)
    parts = subfields_of(content)
    if tag == "856":
        return any(code == "u" and form in (text.strip(), fold(text)) for code, text in parts)
    text = fold(" ".join(text for code, text in parts if code.isalpha() and code != "i"))
    return bool(text) and (f" {form} " in f" {text} " or f" {text} " in f" {form} ")


def _add_item(draft: Draft, listed: _List, item: Any) -> None:
    """A text in its original script gets no field, since it has no partner here."""
    if isinstance(item, WebLink):
        indicators = _WEB_RELATIONS.get(item.relation, "4 ")
        draft.add("856", indicators, ("u", item.url), ("y", item.label), ("z", item.further_note))
    elif isinstance(item, RelatedEdition):
        numbers = (each.partition(":")[::2] for each in item.identifiers)
        written = [(_STANDARD_NUMBERS.get(scheme, "w"), _AGENCIES.get(scheme, "") + value) for scheme, value in numbers]
        draft.add(*_RELATED.get(item.relation, ("775", "0 ")), ("i", item.note), ("t", item.title), *written)
    elif listed.name == "covers":
        draft.add("856", "42", ("3", "Cover image"), ("u", item))
    elif isinstance(item, str):
        _add_text(draft, listed.tags[:3], listed.indicators, item)


def _add_text(draft: Draft, tag: str, indicators: str, text: str) -> None:
    for piece in wrap(text, _LONGEST_NOTE, break_on_hyphens=False) if len(text) > _LONGEST_NOTE else [text]:
        draft.add(tag, indicators, ("a", piece))
