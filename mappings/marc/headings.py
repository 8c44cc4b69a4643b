"""What a heading field says: a name, a work or a subject. Titles and authorities share these forms."""

import re

from msgspec.structs import replace

from mappings.marc.fields import non_filing, subfields
from mappings.marc.vocabularies import LC, of_names
from mappings.model import Description
from mappings.text import fold, without_marks, without_non_sort
from mappings.values import mentions
from mappings.values.attribution import is_qualifier, qualified, qualifier_in
from mappings.values.dates import life_span, year
from mappings.values.names import GENERATIONS, natural_order, without_dates
from mappings.values.punctuation import then, trim_punctuation
from mappings.values.titles import filed

Parts = list[tuple[str, str]]

NAME_TAGS = ("00", "10", "11")
"""How the tags of persons, bodies and meetings end."""

SUBDIVIDED = re.compile("\x1f[vxyz]")

_SUBJECT_KINDS = {"48": "period", "51": "place", "55": "genre"}
_SUBDIVISIONS = "vxyz"
_EXPRESSION = frozenset("flos")  # Date, language, arrangement and version belong to an edition, not to its work.
_LANGUAGE_NOTE = re.compile(r"[a-zäöü]+\.(?: ?(?:u\.|,)? ?[a-zäöü]+\.)*")  # "engl.", in older German records
_OLD_CATALOG = re.compile(r" ?\[from old catalog\]?\.?", re.I)


def describe(tag: str, content: str, vocabulary: str = LC, *, expression: bool = False) -> Description:
    """The thing that a heading names. In a series entry (8XX), $v and $x are no subdivisions."""
    parts = subfields(_OLD_CATALOG.sub("", content) if "[" in content else content)
    ending = tag[1:]
    if ending not in NAME_TAGS:
        if ending != "30" and tag != "240":
            return _subject("", parts, _SUBJECT_KINDS.get(ending, "topic"), vocabulary)
        thing = _work(None, parts, non_filing(tag, content, _first(parts, "a")), expression)
    elif "\x1ft" not in content or (start := _title_start(parts)) is None:
        thing = _name(ending, content, parts, vocabulary)
    else:
        author = _name(ending, content, parts[:start], vocabulary)
        thing = _work(author, parts[start:], non_filing("", content, parts[start][1]), expression)
    if tag[0] not in "78" and SUBDIVIDED.search(content):
        return _subject(thing.heading, [part for part in parts if part[0] in _SUBDIVISIONS], "topic", vocabulary)
    return thing


def _trimmed(value: str) -> str:
    return trim_punctuation(value if value.isascii() else without_marks(value))


def _first(parts: Parts, wanted: str) -> str:
    for code, value in parts:
        if code == wanted:
            return value
    return ""


def _title_start(parts: Parts) -> int | None:
    return next((at for at, (code, _) in enumerate(parts) if code == "t"), None)


def _name(ending: str, content: str, parts: Parts, vocabulary: str) -> Description:
    name = _attributed(content[:1], parts) if ending == "00" else _body(ending, parts)
    if vocabulary:
        name.vocabulary = of_names(vocabulary)
    return name


def _person(entry: str, parts: Parts) -> Description:
    """`entry` is the first indicator: 0 for a forename, 3 for a family."""
    heading = sort_name = name = dates = ""
    for code, raw in parts:
        if code not in "abcdqg" or not (value := _trimmed(raw)):
            continue
        if not heading:
            if code != "d":
                heading = value
                sort_name, dates = without_dates(value)
                name = sort_name if entry == "3" else natural_order(sort_name)
            continue
        if code in "qg" and value[0] != "(":
            value = f"({value})"
        addition = f" {value}" if code == "b" or value[0] == "(" else f", {value}"
        heading += addition
        if code == "d":
            dates = value
        elif code == "b" or (code == "c" and value[0] != "(" and (entry == "0" or fold(value) in GENERATIONS)):
            sort_name += addition
            name += f" {value}" if value[0].islower() else addition  # "Walther von der Vogelweide"
    born, died = life_span(dates) if dates else ("", "")
    kind = "family" if entry == "3" else "person"
    return Description(
        type="Author", name=name, sort_name=sort_name, heading=heading, kind=kind, begin_date=born, end_date=died
    )


def _attributed(entry: str, parts: Parts) -> Description:
    """The person, or with a qualifier such as "Follower of" another hand, who has not the master's dates."""
    for at, (code, raw) in enumerate(parts):
        if code in "cgej" and (qualifier := _trimmed(raw).strip("()")) and is_qualifier(code, qualifier):
            master = _person(entry, [*parts[:at], *parts[at + 1 :]])
            heading = _person(entry, parts).heading if code in "cg" else f"{master.heading}, {qualifier}"
            name, sort_name = master.name and qualified(master.name, qualifier), f"{master.sort_name}, {qualifier}"
            hand = replace(master, name=name, sort_name=sort_name, heading=heading, attribution=fold(qualifier))
            return replace(hand, begin_date="", end_date="")
    person = _person(entry, parts)
    person.attribution = qualifier_in(person.sort_name)
    return person


def _body(ending: str, parts: Parts) -> Description:
    units = "aeq" if ending == "11" else "ab"
    heading = ""
    occasion: list[str] = []
    for code, raw in parts:
        if code in units:
            heading = then(_qualified(heading, occasion), trim_punctuation(raw))
            occasion = []
        elif code in "ndcg":
            occasion.append(_without_outer_brackets(trim_punctuation(raw)))
    heading = _qualified(heading, occasion)
    name = without_marks(heading)
    held = year(_first(parts, "d")) if occasion else None
    return Description(
        type="Author",
        name=name,
        sort_name=without_non_sort(heading),
        heading=name,
        kind="event" if ending == "11" else "body",
        begin_date=str(held or ""),
    )


def _without_outer_brackets(value: str) -> str:
    """One pair of round brackets spans a meeting's number, date and place."""
    value = value.removeprefix("(")
    return value.removesuffix(")") if value.count(")") > value.count("(") else value


def _qualified(heading: str, qualifiers: list[str]) -> str:
    return f"{heading} ({' : '.join(filter(None, qualifiers))})" if any(qualifiers) else heading


def _work(author: Description | None, parts: Parts, article: str, expression: bool) -> Description:
    name = title = previous = ""
    numbers, part_names = [], []
    for code, raw in parts:
        if code not in "atdgkmnprflos" or (code in _EXPRESSION and not expression):
            continue
        if not (value := _trimmed(raw)) or (code == "g" and _LANGUAGE_NOTE.fullmatch(raw)):
            continue
        name = _extended(name, code, value, after_number=previous in ("n", "m"))
        if code == "n":
            numbers.append(value)
        elif code == "p":
            part_names.append(value)
        elif code not in _EXPRESSION:
            title = _extended(title, code, value, after_number=False)
        previous = code
    by = mentions.headed("author", author) if author else None
    return Description(
        type="Work",
        name=name,
        sort_name=filed(name, article),
        heading=then(author.heading, name) if author else name,
        title=title,
        part_number=", ".join(numbers),
        part_name=". ".join(part_names),
        links=(by,) if by else (),
    )


def _extended(title: str, code: str, value: str, *, after_number: bool) -> str:
    if not title:
        return value
    if value[0] == "(" or code in "dg":
        return f"{title} {value}" if value[0] == "(" else f"{title} ({value})"
    is_listed = code in "mr" or (code == "n" and value[0].islower()) or (after_number and code in "np")
    return f"{title}, {value}" if is_listed else then(title, value)


def _subject(heading: str, parts: Parts, kind: str, vocabulary: str) -> Description:
    for code, raw in parts:
        if code not in "abcdgvxyz" or not (value := _trimmed(raw)):
            continue
        if not heading:
            heading = value
        elif code in _SUBDIVISIONS:
            heading = f"{heading} -- {value}"
        else:
            heading = _extended(heading, code, value, after_number=False)
    return Description(
        type="Subject", name=heading, sort_name=heading, heading=heading, kind=kind, vocabulary=vocabulary
    )
