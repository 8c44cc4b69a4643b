"""How a relationship is written as a field."""

import re

from mappings.marc.kinds import AGENCY
from mappings.model import NO_CREDITS
from mappings.tables import table
from mappings.values.names import without_dates
from pipeline.entity import Relationship
from pipeline.export.marc.draft import field, subfields_of

OWN_ID = f"({AGENCY})"
"""Stands before a bbid in $0 and in 035."""

_INSTANCE_OF = field("  ", [("4", "http://id.loc.gov/ontologies/bibframe/instanceOf"), ("i", "Instance of:")])
_RELATORS = {role: codes[0] for role, codes in table("relators", "roles").items()} | {"contributor": "ctb"}
_NAMES = {"": ("00", "1"), "family": ("00", "3"), "body": ("10", "2"), "event": ("11", "2")}
"""By kind, how the tag ends, and the first indicator."""
_SUBJECTS = {"place": "651", "period": "648", "genre": "655"}
_OTHERS = {
    "series": ("490", "0 "),
    "contains": ("730", "02"),
    "related_work": ("730", "0 "),
    "part_of": ("773", "0 "),
    "has_part": ("774", "0 "),
}
_ID = re.compile(f"\x1f0{re.escape(OWN_ID)}[^\x1f]*")
_NUMBERED = "series", "part_of", "has_part"
_LINKING = "773", "774"
# Without an agency, these are numbers in the member's own catalogue. Koha has its ids in $0 and $9.
_LOCAL_NUMBER = re.compile("\x1f(?:w(?! *\\()|[09])[^\x1f]*")


def new_field(to: Relationship, *, is_main: bool = False) -> tuple[str, str]:
    """The tag and content for a relationship that no member's field gives."""
    if to.type == "work":
        return "758", field(_INSTANCE_OF, [("a", to.name), ("0", OWN_ID + to.target)])
    ending, entry = _NAMES.get(to.kind, _NAMES[""])
    entry = "0" if entry == "1" and "," not in without_dates(to.heading)[0] else entry
    relators = []
    if to.type in _OTHERS:
        tag, indicators = _OTHERS[to.type]
    elif to.target_type == "Subject":
        tag, indicators = "655" if to.type == "genre" else _SUBJECTS.get(to.kind, "650"), " 4"
    elif to.type == "subject":
        tag, indicators = (f"6{ending}", f"{entry}4") if to.target_type == "Author" else ("630", "04")
    else:
        tag, indicators = ("1" if is_main else "7") + ending, f"{entry} "
        relators = [("j" if ending == "11" else "e", to.type.replace("_", " ")), ("4", _RELATORS.get(to.type, ""))]
    content = renamed(tag, field(indicators, relators), to)
    return tag, with_id(tag, renumbered(tag, content, to), to)


def renamed(tag: str, content: str, to: Relationship) -> str:
    """A field with the target's name in place of its own."""
    if to.target_type == "Author":
        name, dates = without_dates(to.heading or to.name) if tag.endswith("00") else (to.heading or to.name, "")
        return _replaced(content, "abcdgnq", [("a", f"{name}," if dates else name), ("d", dates)])
    if to.target_type == "Subject":
        term, *subdivisions = to.name.split(" -- ")
        return _replaced(content, "abcdgnpqtvxyz", [("a", term), *(("x", each) for each in subdivisions)])
    code = "t" if tag in _LINKING or "\x1ft" in content else "a"
    content = content[0] + "0" + content[2:] if tag in ("440", "830") else content  # The count of its article
    return _replaced(content, f"{code}np", [(code, to.heading and to.name)])


def renumbered(tag: str, content: str, to: Relationship) -> str:
    """A field with the relationship's place in its series or host."""
    code = "g" if tag in _LINKING else "v"
    return _replaced(content, code, [(code, to.number)], is_first=False) if to.type in _NUMBERED else content


def _replaced(content: str, codes: str, new: list[tuple[str, str]], *, is_first: bool = True) -> str:
    """With new subfields in place of those with these codes. If it has none, they come first or last."""
    parts = subfields_of(content)
    otherwise = sum(code in "68" for code, _ in parts) if is_first else len(parts)
    place = next((at for at, (code, _) in enumerate(parts) if code in codes), otherwise)
    return field(content[:2], [*parts[:place], *new, *(part for part in parts[place:] if part[0] not in codes)])


def with_id(tag: str, content: str, to: Relationship) -> str:
    """A credit gets its author's bbid in $0. A linking field gets the 001 of its target as its first $w."""
    if tag in _LINKING:
        before, mark, rest = _LOCAL_NUMBER.sub("", content).partition("\x1fw")
        return f"{before}\x1fw{to.target}{mark}{rest}"
    is_credit = to.target_type == "Author" and to.type not in NO_CREDITS
    return f"{content}\x1f0{OWN_ID}{to.target}" if is_credit else content


def without_ids(fields: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """The fields of a record from an earlier export, without its work and the ids that its authors had there."""
    return [(tag, _ID.sub("", content)) for tag, content in fields if not (tag == "758" and OWN_ID in content)]
