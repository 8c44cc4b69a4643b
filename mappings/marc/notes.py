"""Readers of notes, of the physical description and of web links. Each takes the tag and the field's text."""

import re

from mappings.marc.fields import subfields, values_of
from mappings.marc.privacy import public_record
from mappings.marc_record import MarcRecord
from mappings.model import WebLink
from mappings.text import without_marks
from mappings.values.punctuation import entries, trim_punctuation, trim_separators

_RELATIONS = {"0": "resource", "3": "resource", "1": "version", "4": "version", "2": "related"}
# Old records end $a at the first comma, in the middle of the pagination.
_PAGES_RUN_ON = re.compile(r", *\x1fb *([\[\divxl][-\[\]\divxl,. ]* p\.(?:, \d+ [lL]\.)?)(?! of)[ ,]*")
# What a note is, by its tag and first indicator, where its text alone would not tell.
_DISPLAY_CONSTANTS = {
    "3620": "Numbering",
    "5201": "Review",
    "5204": "Content advice",
    "521 ": "Audience",
    "5210": "Reading grade level",
    "5211": "Interest age level",
    "5212": "Interest grade level",
    "5213": "Special audience characteristics",
    "5214": "Motivation or interest level",
    "5880": "Source of description",
    "5881": "Latest issue consulted",
}
# These are read with their addresses and numbers, and also where they are about one library's copy.
_READ_WHOLE = {
    **dict.fromkeys(("506", "520", "521", "540", "588", "590"), values_of("abcdefghijklmnopqrstuv")),
    **dict.fromkeys(("362", "534"), values_of("abcefklmnoptxz")),
}

_institutions, _summarized = values_of("5"), values_of("abc")
_b, _u, _materials = values_of("b"), values_of("u"), values_of("3")
_extents, _link_texts, _public_notes = values_of("af"), values_of("y"), values_of("z")
_worded = values_of("abcdefghijklmnopqrstv")


def note(tag: str, content: str) -> str:
    """A note after the part that it is about. One with $5 is about one library's copy, and is left out."""
    if "\x1f5" in content:
        return ""
    return _after_materials(" ".join(_worded(content)), content)


def public_note(tag: str, content: str) -> str:
    """A note that says what it is. A private 590 gives none, and neither does a 520 that is a summary.

    >>> public_note("521", "1 \\x1fa8-12."), public_note("506", "  \\x1faBy appointment.\\x1f5NjP")
    ('Interest age level: 8-12.', 'By appointment. (Copy at NjP)')
    """
    if tag not in _READ_WHOLE:
        return note(tag, content)
    constant = _DISPLAY_CONSTANTS.get(tag + content[:1], "")
    if (tag == "520" and not constant) or not public_record(MarcRecord("", [(tag, content)])).fields:
        return ""
    if not (text := " ".join(_READ_WHOLE[tag](content))):
        return ""
    if tag == "534" and "\x1fp" not in content:
        constant = "Original version"
    if constant and not text.lower().startswith(constant.lower()):
        text = f"{constant}: {text}"
    if institutions := _institutions(content):
        text += f" (Copy at {institutions[0]})"
    return _after_materials(text, content)


def summary(tag: str, content: str) -> str:
    """A 520 with its expansion and its source. A review and content advice are notes."""
    if tag + content[:1] in _DISPLAY_CONSTANTS:
        return ""
    return _after_materials(" ".join(_summarized(content)), content)


def _after_materials(text: str, content: str) -> str:
    if text and "\x1f3" in content and (materials := _materials(content)):
        text = f"{trim_separators(materials[0])}: {text}"
    return without_marks(text)


def contents(tag: str, content: str) -> list[str]:
    """The entries of a contents note, each with its author.

    >>> contents("505", "00\\x1ftEbb /\\x1frAnn Ode --\\x1fgv. 2.\\x1ftFlood\\x1ftSlack water.")
    ['Ebb / Ann Ode', 'v. 2. Flood', 'Slack water']
    """
    text = previous = ""
    for code, value in subfields(without_marks(content)):
        if code in "agrt":
            unpunctuated = previous in ("t", "r") and text[-1] not in "-;:=/,"
            text += " -- " if unpunctuated and code == "t" else " / " if unpunctuated and code == "r" else " "
            text, previous = text + value, code
    return entries(text)


def thesis(tag: str, content: str) -> str:
    """The note as it is written, or put together from its degree, institution and year."""
    parts = [trim_punctuation(value) for code, value in subfields(without_marks(content)) if code in "abcdgo"]
    return ", ".join(filter(None, parts))


def extent(tag: str, content: str) -> str:
    return without_marks(" ".join(_extents(_with_whole_pagination(content))))


def illustrations(tag: str, content: str) -> str:
    if "\x1fb" not in content:
        return ""
    return trim_separators(without_marks(" ".join(_b(_with_whole_pagination(content)))).rstrip(" +"))


def _with_whole_pagination(content: str) -> str:
    return _PAGES_RUN_ON.sub(",\x1fa\\1\x1fb", content) if _PAGES_RUN_ON.search(content) else content


def web_links(tag: str, content: str) -> list[WebLink]:
    """Each address of an 856, as it is written. Its second indicator says what it leads to."""
    content = without_marks(content)
    words = _materials(content)[:1] + (_link_texts(content) or _public_notes(content))[:1]
    label = ": ".join(filter(None, map(trim_separators, words)))
    remarks = "; ".join(filter(None, map(trim_separators, _public_notes(content))))
    return [WebLink(url, label, _RELATIONS.get(content[1:2], ""), remarks) for url in _u(content)]
