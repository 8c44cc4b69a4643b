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
    return tag, with_id(tag, reworded(tag, field(indicators, relators), to), to)


def reworded(tag: str, content: str, to: Relationship) -> str:
    """A field with the target's name and the relationship's number in place of its own."""
    parts = subfields_of(content)
    if to.target_type == "Author":
        name, dates = without_dates(to.heading or to.name) if tag.endswith("00") else (to.heading or to.name, "")
        old, new = "abcdgnq", [("a", f"{name}," if dates else name), ("d", dates)]
    elif to.target_type == "Subject":
        term, *subdivisions = to.name.split(" -- ")
        old, new = "abcdgnpqtvxyz", [("a", term), *(("x", each) for each in subdivisions)]
    else:
        code = "t" if tag in _LINKING or "\x1ft" in content else "a"
        number = "g" if tag in _LINKING else "v" if to.type == "series" else ""
        old, new = f"{code}np{number}", [(code, to.heading and to.name), (number, number and to.number)]
        content = content[0] + "0" + content[2:] if tag in ("440", "830") else content  # The count of its article
    place = next((at for at, (code, _) in enumerate(parts) if code in old), sum(code in "68" for code, _ in parts))
    return field(content[:2], [*parts[:place], *new, *(part for part in parts[place:] if part[0] not in old)])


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
