"""Brings a record's title, imprint, extent and codes in line with its entity."""

import re
from collections.abc import Callable, Sequence

from mappings.keys import is_authority
from mappings.marc.kinds import AGENCY
from mappings.marc_record import MarcRecord
from mappings.model import Description
from mappings.text import NON_SORT_START
from mappings.values.titles import with_part
from pipeline.entity import Entity
from pipeline.export.marc.draft import Draft, field, tagged
from pipeline.export.marc.notes import annotate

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
_TITLE = "name", "title", "subtitle", "part_number", "part_name"


def blank_record(facts: Description) -> MarcRecord:
    """What an entity without a MARC member starts from: an abbreviated record with ISBD's punctuation."""
    leader = f"00000na{'s' if facts.type == 'Series' else 'm'} a22000003i 4500"
    return MarcRecord(leader, [("040", field("  ", [("a", AGENCY), ("c", AGENCY)]))])


def put_in_imprint(draft: Draft, code: str, texts: Sequence[str]) -> None:
    draft.put(_is_imprint, ("264", " 1"), "abcefg", {code: texts})


def describe(draft: Draft, entity: Entity, said: Description) -> None:
    """Rewrite the fields whose mapping, `said`, is not what the entity says. All others stay as they are."""
    facts = entity.facts
    is_made = not said.name

    def differs(*names: str) -> bool:
        return any(getattr(facts, name) != getattr(said, name) for name in names)

    if not draft.contents(("008",)):
        _start_008(draft, facts)
    # A series that goes by its authority's heading keeps the title that its own record has.
    is_headed = is_authority(entity.provenance.get("name", ""))
    if not draft.contents(("245",)) or (differs(*_TITLE) and not is_headed):
        _entitle(draft, entity)
    if entity.status == "pending" and len(entity.sources) == 1 and not is_made:
        return
    # Editors have seen an accepted entity whole, so all that it says holds.
    is_whole = is_made or entity.status == "accepted"
    if is_whole and facts.type == "Edition":
        _code_material(draft, facts, differs)
    if differs("sort_name") and not is_headed:
        _count_article(draft, facts)
    if differs("responsibility"):
        draft.put(tagged("245"), ("245", "00"), "c", {"c": [facts.responsibility]})
    if differs("edition_statement"):
        draft.put(tagged("250"), ("250", "  "), "ab", {"a": [facts.edition_statement]})
    if differs("places"):
        put_in_imprint(draft, "a", facts.places)
    if differs("year") or (is_whole and differs("release_date", "end_year")):
        _date(draft, facts)
    if differs("languages"):
        _code_languages(draft, facts.languages)
    _measure(draft, facts, said, differs)
    annotate(draft, facts, said, is_whole=is_whole)


def _is_imprint(tag: str, content: str) -> bool:
    return tag == "260" or (tag == "264" and content[1:2] == "1")


def _entitle(draft: Draft, entity: Entity) -> None:
    """A name that was corrected without its parts is the whole title."""
    facts = entity.facts
    short = with_part(facts.title, facts.part_number, facts.part_name)
    parts = {"a": facts.title, "n": facts.part_number, "p": facts.part_name, "b": facts.subtitle}
    if not facts.title or facts.name not in (short, f"{short}: {facts.subtitle}"):
        parts = dict.fromkeys(parts, "") | {"a": entity.name, "b": facts.subtitle * (facts.type == "Series")}
    draft.put(tagged("245"), ("245", "00"), "afgknpshbc", {code: [text] for code, text in parts.items()})
    _count_article(draft, facts)


def _count_article(draft: Draft, facts: Description) -> None:
    skipped = len(facts.name) - len(facts.sort_name) if facts.name.endswith(facts.sort_name) else 0
    count = skipped if facts.sort_name and skipped < 10 else 0
    # Non-sort marks say it already.
    draft.fields = [
        (tag, f"{content[0]}{count}{content[2:]}" if tag == "245" and NON_SORT_START not in content else content)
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
        draft.drop(tagged("338"))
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
        draft.put(tagged("041"), ("041", "  "), "abdefghjkmn2", {"a": languages, "d": ()})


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
        draft.put(tagged("300"), ("300", "  "), "abce", values)


def _extent(facts: Description, said: Description) -> str:
    """Where the number of pages alone was corrected, it takes the place of the old one."""
    if facts.extent and (facts.extent != said.extent or not facts.pages):
        return facts.extent
    corrected, count = re.subn(rf"\b{said.pages}\b", str(facts.pages), facts.extent, count=1)
    return corrected if count else f"{facts.pages} pages" if facts.pages else ""
