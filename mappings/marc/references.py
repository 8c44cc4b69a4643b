"""An authority's references to other headings (5XX), as links whose role says what the other one is to it."""

import re

from mappings.marc import links
from mappings.marc.authorities import is_hidden
from mappings.marc.fields import values_of
from mappings.marc.headings import describe
from mappings.marc.vocabularies import GND, LC, vocabulary_of
from mappings.model import Link
from mappings.tables import meanings
from mappings.text import fold

_STATED, _GND = meanings("references", "stated"), meanings("references", "gnd")
_GND_CODE = re.compile("\x1f(?:4|94:) *([a-z]{3}[a-z1]) *(?:\x1f|$)")

_controls, _phrases = values_of("w"), values_of("i4")


def relationship(tag: str, content: str, home: str = LC) -> Link | None:
    """None for a reference that is hidden, or that states a fact."""
    code = _GND_CODE.search(content) if home == GND else None
    role = _GND.get(code[1]) if code else _stated_role(content)
    if not role or is_hidden(content):
        return None
    target = describe(tag, content, vocabulary_of(tag, content, home))
    if code and target.type == "Work" and role.endswith("_name"):  # What follows a work is a sequel.
        role = "related"
    return links.linked(role, target, content)


def series_relationship(tag: str, content: str, home: str = LC) -> Link | None:
    """The same in a series' record, where a title is that of another series."""
    link = relationship(tag, content, home)
    if link and link.target.type == "Work" and (series := links.series(f"8{tag[1:]}", content)):
        return Link(link.role, series.key, series.target)
    return link


def _stated_role(content: str) -> str:
    words = [control[0] for control in _controls(content)]
    words += [fold(re.split("[#/]", phrase)[-1]) for phrase in _phrases(content)]
    return next((_STATED[word] for word in words if word in _STATED), "related")
