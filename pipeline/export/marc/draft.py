"""A merged record while it is put together."""

import re
from collections.abc import Callable, Container, Iterable, Sequence

from mappings.marc.carried import CARRIED
from mappings.marc_record import SUBFIELD, MarcRecord
from mappings.values.punctuation import trim_punctuation

Subfields = Iterable[tuple[str, str]]
Choice = Callable[[str, str], object]
"""Whether a field is meant, by its tag and content."""

_LINK = f"{SUBFIELD}6"
_LINKAGE = re.compile(r"\x1f6\W*(\d{3})-?(\d{0,9})([^\x1f]*)")
_FIELD_LINK = re.compile("\x1f8[^\x1f]*")
_SEPARATORS = " :;/,=+"
# ISBD's marks, by the tag and the subfield that they stand before. The first is the usual one.
_MARKS: dict[str, dict[str, tuple[str, ...]]] = {
    "245": {"b": (" :", " =", " ;"), "c": (" /",), "n": (".", "?", "!"), "p": (",", ".", "?", "!")},
    **{tag: {"a": (" ;",), "b": (" :",), "c": (",",)} for tag in ("260", "264")},
    "300": {"b": (" :",), "c": (" ;",), "e": (" +",)},
}
# Among notes, subjects and added entries, the cataloguer's order counts, and not that of the tags.
_PLACES = {f"{number:03}": number // 100 * 100 if 500 <= number < 758 else number for number in range(1000)}


def field(indicators: str, subfields: Subfields) -> str:
    """A data field's content, without the subfields that are empty."""
    return indicators + "".join([SUBFIELD + code + text.replace(SUBFIELD, " ") for code, text in subfields if text])


def subfields_of(content: str) -> list[tuple[str, str]]:
    return [(part[:1], part[1:]) for part in content.split(SUBFIELD)[1:]]


def tagged(wanted: str) -> Choice:
    return lambda tag, _: tag == wanted


class Draft:
    """Its methods keep each field and its 880 together."""

    def __init__(self, start: MarcRecord) -> None:
        self.leader, self.fields = start.leader, list(start.fields)

    def contents(self, tags: Container[str]) -> list[str]:
        return [content for tag, content in self.fields if tag in tags]

    def add(self, tag: str, indicators: str, *subfields: tuple[str, str]) -> None:
        if (content := field(indicators, subfields)) != indicators:
            self.fields.append((tag, content))

    def drop(self, is_meant: Choice) -> list[tuple[str, str]]:
        """Remove fields, and give them."""
        dropped = [each for each in self.fields if is_meant(*each)]
        if dropped:
            gone = {*dropped, *(other for each in dropped for other in _other_scripts(*each, self.fields))}
            self.fields = [each for each in self.fields if each not in gone]
        return dropped

    def adopt(self, tag: str, content: str, donor: MarcRecord, new_tag: str) -> None:
        """Add another record's field, under a number of its own. Its $8 meant something in that record alone."""
        originals = _other_scripts(tag, content, donor.fields)
        taken = [_link(each)[1] for _, each in self.fields] if originals else []
        number = max(taken, default=0) + 1
        self.fields.append((new_tag, _relinked(_FIELD_LINK.sub("", content), "880" if originals else "", number)))
        self.fields += [("880", _relinked(_FIELD_LINK.sub("", each), new_tag, number)) for _, each in originals]

    def put(self, is_meant: Choice, blank: tuple[str, str], order: str, values: dict[str, Sequence[str]]) -> None:
        """Replace some subfields of the first field that is meant, or of a blank one, and take them from the others.

        `order` has the codes as they follow each other in such a field.
        """
        places = [at for at, each in enumerate(self.fields) if is_meant(*each)]
        if not places:
            places.append(len(self.fields))
            self.fields.append(blank)
        for at in places:
            tag, content = self.fields[at]
            parts = [part for part in subfields_of(content) if part[0] not in values]
            for code, texts in values.items() if at == places[0] else ():
                later = order.partition(code)[2]
                place = next((n for n, part in enumerate(parts) if part[0] in later), len(parts))
                parts[place:place] = [(code, text) for text in texts if text]
            is_punctuated = self.leader[18:19] not in ("c", "n") and tag in _MARKS
            self.fields[at] = tag, field(content[:2], _punctuated(_MARKS[tag], parts) if is_punctuated else parts)
        self.drop(lambda tag, content: is_meant(tag, content) and all(c in "68" for c, _ in subfields_of(content)))

    def finished(self) -> MarcRecord:
        fields = sorted(self.fields, key=lambda each: _PLACES[each[0]])
        has_links = _LINK in "".join([content for _, content in fields])
        return MarcRecord(self.leader, _soundly_linked(fields) if has_links else fields)


def _punctuated(marks: dict[str, tuple[str, ...]], parts: list[tuple[str, str]]) -> Subfields:
    for (code, text), following in zip(parts, [*(code for code, _ in parts[1:]), ""], strict=False):
        fitting = marks.get(following, ())
        if code.isdigit() or text.endswith(fitting) or (following and not fitting):
            yield code, text
        else:
            mark = "." if following == "p" and code != "n" else "".join(fitting[:1])
            is_final_stop = mark and text == f"{trim_punctuation(text)}."
            yield code, (text[:-1] if is_final_stop else text.rstrip(_SEPARATORS)) + mark


def _link(content: str) -> tuple[str, int]:
    """The tag and the number in $6."""
    found = _LINKAGE.search(content)
    return (found[1], int(found[2] or 0)) if found else ("", 0)


def _relinked(content: str, tag: str, number: int) -> str:
    """With another tag and number in $6, or without $6 if there is no tag."""
    return _LINKAGE.sub(rf"{_LINK}{tag}-{number:02}\3" if tag else "", content)


def _other_scripts(tag: str, content: str, fields: list[tuple[str, str]]) -> list[tuple[str, str]]:
    number = _link(content)[1]
    return [each for each in fields if each[0] == "880" and _link(each[1]) == (tag, number)] if number else []


def _soundly_linked(fields: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """No $6 points at nothing: an 880 without a partner gets the number 00, and a partner without one loses its $6."""
    links = {at: _link(content) for at, (_, content) in enumerate(fields) if _LINK in content}
    partners = {(fields[at][0], number) for at, (_, number) in links.items() if number and fields[at][0] != "880"}
    originals = {at: link for at, link in links.items() if fields[at][0] == "880"}
    # A conversion may have made a 264 of the 260, and left the 880.
    single = {number: tag for tag, number in sorted(partners.difference(originals.values()))}
    for at, (tag, number) in originals.items():
        if (tag, number) not in partners:
            originals[at] = (single[number], number) if number in single and tag in CARRIED else (tag, 0)
    paired = set(originals.values())
    for at, (_, number) in links.items():
        tag, content = fields[at]
        link = originals.get(at) or ("880" if number and (tag, number) in paired else "", number)
        fields[at] = tag, _relinked(content, *link) if tag != "880" or link[0] in CARRIED else ""
    return [each for each in fields if each[1]]
