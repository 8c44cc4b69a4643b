"""Readers of the fields of authority records. Each takes the tag and the field's text."""

from collections.abc import Callable
from functools import lru_cache

from mappings.marc.fields import values_of
from mappings.marc.headings import describe
from mappings.model import Description

_controls = values_of("w")


@lru_cache(maxsize=1)  # Several rules ask about a field, one after the other.
def _described(tag: str, content: str) -> Description:
    return describe(tag if tag[0] != "7" else f"4{tag[1:]}", content, expression=True)


def heading_part(name: str) -> Callable[[str, str], str]:
    """A reader for one thing that a heading says, such as its `name`, `sort_name` or `begin_date`."""

    def read(tag: str, content: str) -> str:
        part: str = getattr(_described(tag, content), name)
        return part

    return read


def reference(tag: str, content: str) -> str:
    """The heading in a 4XX or 5XX, unless $w says not to display it."""
    return "" if is_hidden(content) else _described(tag, content).heading


def is_hidden(content: str) -> bool:
    """Code c is let through. It hands a pseudonym's reference to a note (663), which a browse list does not show."""
    return "\x1fw" in content and any(control[3:4] in ("a", "b", "d") for control in _controls(content))
