"""The fast way through MARCXML: a few passes of patterns over a record that is laid out as writers lay them out.

Every bracket in the record must be accounted for. If one is not, the record is left to the XML parser.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from mappings.marc_record import SUBFIELD
from producers.marc.mending import Fields

_CONTROLS = bytes(set(range(0x20)) - set(b"\t\n\r"))
_BLANKS = r"[ \t\r\n]*+"
_TEXT = r"([^<>\r\n]*+)"
_CODE = r'[^"&<\s]">'
_ODD_CODE = re.compile(f' code="(?!{_CODE})')
_START = re.compile(
    rf"<((?:[\w.-]+:)?)record(?: [^<>]*)?>{_BLANKS}<\1leader>([^<>&\r\n]*)</\1leader>{_BLANKS}", re.ASCII
)
_ENTITIES = (("&lt;", "<"), ("&gt;", ">"), ("&quot;", '"'), ("&apos;", "'"), ("&amp;", "&"))
_OTHER_REFERENCE = re.compile(r"&(?!(?:amp|lt|gt|quot|apos);)")


class _Layout(NamedTuple):
    between_subfields: re.Pattern[str]
    control_field: re.Pattern[str]
    data_field: re.Pattern[str]
    columns: tuple[int, ...]
    """The groups of `data_field` that hold the tag, the two indicators and the subfields."""
    end: str


def read_plain(raw: bytes) -> tuple[str, Fields] | None:
    """The leader and the fields, or None if anything about the record is out of the ordinary."""
    try:
        text = raw.decode()
    except UnicodeDecodeError:
        return None
    start = _START.match(text)
    if not start or len(raw.translate(None, _CONTROLS)) != len(raw):
        return None
    layout = _layout(start[1], tag_first=text.startswith("tag", text.find("datafield ") + 10))
    at = start.end()
    fields: Fields = []
    while control := layout.control_field.match(text, at):
        fields.append((control[1], control[2]))
        at = control.end()
    data_fields = _data_fields(text[at:], layout)
    if data_fields is None:
        return None
    fields += data_fields
    if "&" in text:
        if _OTHER_REFERENCE.search(text):
            return None
        fields = [(tag, _unescaped(content) if "&" in content else content) for tag, content in fields]
    return start[2], fields


def _data_fields(text: str, layout: _Layout) -> Fields | None:
    # Subfields become "\x1faText" in two passes over the whole record, so none of them is ever an object.
    text, joints = layout.between_subfields.subn(SUBFIELD, text)
    bare = text.replace('">', "")
    parts = layout.data_field.split(bare)
    if parts.pop() != layout.end or any(parts[::5]) or _ODD_CODE.search(text):
        return None
    # Each start tag had one `">`. Any more were part of the text.
    if (len(text) - len(bare)) // 2 != joints + 2 * (len(parts) // 5):
        return None
    columns = (parts[column::5] for column in layout.columns)
    return [(tag, f"{one}{two}\x1f{rest}") for tag, one, two, rest in zip(*columns, strict=True)]


@lru_cache(maxsize=32)
def _layout(prefix: str, *, tag_first: bool) -> _Layout:
    p = re.escape(prefix)
    tag, indicators = r'tag="((?!00)[0-9A-Za-z]{3})', r'ind1="([\w #|])" ind2="([\w #|])'
    attributes = f'{tag}" {indicators}' if tag_first else f'{indicators}" {tag}'
    return _Layout(
        re.compile(rf'</{p}subfield>{_BLANKS}<{p}subfield code="(?={_CODE})'),
        re.compile(rf'<{p}controlfield tag="(00\d)">{_TEXT}</{p}controlfield>{_BLANKS}'),
        re.compile(
            rf'<{p}datafield {attributes}{_BLANKS}<{p}subfield code="{_TEXT}'
            rf"</{p}subfield>{_BLANKS}</{p}datafield>{_BLANKS}"
        ),
        (1, 2, 3, 4) if tag_first else (3, 1, 2, 4),
        f"</{prefix}record>",
    )


def _unescaped(text: str) -> str:
    for entity, character in _ENTITIES:
        text = text.replace(entity, character)
    return text
