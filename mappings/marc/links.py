"""Readers that make links of whole fields. Each takes the tag and the field's text.

One with the parameter `home` is also told the vocabulary of the record's headings that name no source.
"""

import re
from functools import lru_cache

from msgspec.structs import replace

from mappings.identifiers import dnb, issn, lccn
from mappings.keys import mention_key, series_key
from mappings.marc.fields import values_of
from mappings.marc.headings import describe
from mappings.marc.vocabularies import GND, LC, vocabulary_of
from mappings.marc_record import SUBFIELD
from mappings.model import Description, Link
from mappings.text import fold, without_marks
from mappings.values import mentions, publishers
from mappings.values.attribution import is_nobody
from mappings.values.numbers import Numbers, sole_numbers
from mappings.values.persons import is_personal_heading
from mappings.values.punctuation import then, trim_punctuation
from mappings.values.terms import roles
from mappings.values.titles import is_collective

ORIGINAL_SCRIPT = "%"
"""The code of a subfield that the mapping adds to a name: its form in the paired 880."""

_ONE_COPY = "\x1f5"  # A field with $5 is about one library's copy: its donor, its binding, its collection.

_authority_numbers = values_of("01")
_relators, _meeting_relators = values_of("e4"), values_of("j4")
_original_names = values_of(ORIGINAL_SCRIPT)
_a, _t, _v, _w, _x = map(values_of, "atvwx")
_series_titles = values_of("anp")
_entity_types, _term_types = values_of("D"), values_of("A")
_QUALIFIER = re.compile(r" \([^()]*\)$")
_BESIDE_HEADING = re.compile("\x1f[ej]")
_FILING_FORM = re.compile("\x1f[at][^\x1f]*")
_SUBDIVISION = re.compile("\x1f[vxyz][^\x1f]*")
# Of a subdivided name's numbers, only one from LC's file of subjects is not the person's.
_OF_THE_HEADING = re.compile("\x1f(?:[vxyz]|[01][^\x1f]*\\bs[hj] ?\\d)[^\x1f]*")
_NAME_WITH_DATES = re.compile("\x1fa(?:[^\x1f]+, [^\x1f]+|[^\x1f]+[,،]) *(?:\x1f[bcq][^\x1f]*)*\x1fd[^\x1f]*\\d{3}")
_CHAIN_TAGS = {"p": "600", "b": "610", "f": "611", "u": "630", "g": "651", "s": "650"}
_CHAIN_TERM_TAGS = {"f": "655", "g": "651", "z": "648"}


def contributor(tag: str, content: str, home: str = LC) -> list[Link]:
    """A name, once for each of its roles. A name with a title is a work that the item contains or relates to."""
    if _ONE_COPY in content:
        return []
    target = describe(tag, content, vocabulary_of(tag, content, home))
    if target.type == "Work" and tag[0] == "1":
        return list(target.links)
    if target.type != "Author":
        link = linked("contains" if content[1:2] == "2" else "related_work", target, content)
        return [link] if link else []
    if ORIGINAL_SCRIPT in content:
        target.aliases = tuple(_original_names(content))
    if not (link := linked("author" if tag[0] == "1" else "contributor", target, content)):
        return []
    relators = (_meeting_relators if tag[1:] == "11" else _relators)(content)
    if not relators or (found := _stated_roles(*relators)) is None or found == (link.role,):
        return [link]
    return [Link(role, link.key, target) for role in found]


@lru_cache(maxsize=1024)
def _stated_roles(*relators: str) -> tuple[str, ...] | None:
    """None if no relator is known. A publisher has a rule of its own."""
    found = dict.fromkeys(role for relator in relators for role in roles(relator))
    return tuple(role for role in found if role != "publisher") if found else None


def publisher(tag: str, content: str) -> Link | None:
    """A name as a publisher. Its authority number is an identifier, since the record with that key is an author."""
    name = creator(tag, content)
    link = name and publishers.publisher(_QUALIFIER.sub("", name.target.name))
    return replace(link, target=replace(link.target, identifiers=name.target.identifiers)) if name and link else None


def creator(tag: str, content: str, home: str = LC) -> Link | None:
    """The author in a name, or in a name with a title."""
    target = describe(tag, content, vocabulary_of(tag, content, home))
    return linked("author", target, content) if target.type == "Author" else next(iter(target.links), None)


def subject(tag: str, content: str, home: str = LC) -> list[Link]:
    """A subject. A name or a work without subdivisions is the same entity that it is elsewhere.

    A person with subdivisions gives two links: to the person, and to the whole heading.
    """
    if _ONE_COPY in content:
        return []
    vocabulary = vocabulary_of(tag, content, home)
    if tag == "650" and _names_a_person(content, vocabulary):
        tag = "600"
    target = describe(tag, content, vocabulary)
    if tag == "600" and target.type == "Subject" and "\x1ft" not in content:
        name = _OF_THE_HEADING.sub("", content)
        person = linked("subject", describe(tag, name, vocabulary), name)
        whole = linked("subject", target, "".join(_OF_THE_HEADING.findall(content)))
        return [link for link in (person, whole) if link]
    return [link] if (link := linked("subject", target, content)) else []


def _names_a_person(topic: str, vocabulary: str) -> bool:
    """Whether a 650 has the subfields of a person, or is a German cataloguer's free text for one."""
    if "\x1fd" in topic:
        return bool(_NAME_WITH_DATES.search(topic))
    return vocabulary == GND and "\x1f0" not in topic and any(map(is_personal_heading, _a(topic)))


def genre(tag: str, content: str, home: str = LC) -> Link | None:
    """A genre or form. After one of the GND's, subdivisions give the place and time of this one item."""
    if _ONE_COPY in content:
        return None
    vocabulary = vocabulary_of(tag, content, home)
    term = _SUBDIVISION.sub("", content) if vocabulary == GND and "\x1f0" in content else content
    return linked("genre", describe("655", term, vocabulary), content)


def chain_subject(tag: str, content: str) -> list[Link]:
    """One member of a German subject chain (689), whose type is in $D or $A. A form term is a genre."""
    tags = [*map(_CHAIN_TAGS.get, _entity_types(content)), *map(_CHAIN_TERM_TAGS.get, _term_types(content))]
    tag = next(filter(None, tags), "650")
    if tag == "630" and "\x1ft" in content:
        tag = "600" if "\x1fd" in content else "610"
    content = ("1 " if tag == "600" and "," in "".join(_a(content)) else "0 ") + content[2:]
    if tag == "655":
        return [link] if (link := genre(tag, content, GND)) else []
    return subject(tag, content, GND)


def uniform_title(tag: str, content: str) -> Link | None:
    """The work that a 130 or 240 names, unless its title is a collective one."""
    target = describe(tag, content)
    if target.type != "Work" or is_collective(target.name):
        return None
    link = linked("work", target, content)
    if tag != "130":
        target.heading = ""  # It starts with the main entry, which is another field.
    return link


def series(tag: str, content: str) -> Link | None:
    """A series, as transcribed (490) or as a heading (440, 8XX)."""
    link = _series_statement(content) if tag[0] == "4" else _series_heading(tag, content)
    if not link:
        return None
    numbers = _v(without_marks(content))
    number = trim_punctuation(numbers[0]) if numbers else link.number
    key, identifiers = record_link(content)
    key = key and series_key(key)
    # Only LC's $0 counts: in German records, that of a series entry is its author's.
    if not key and "\x1f0" in content and (lc := _linked_numbers(content).get("lccn")):
        key, identifiers = f"lcauth:{lc[0]}", identifiers | {"lccn": lc}
    target = replace(link.target, identifiers=dict(sorted(identifiers.items()))) if identifiers else link.target
    return Link("series", key or link.key, target, number)


def _series_statement(content: str) -> Link | None:
    statement = ""
    for title in _series_titles(without_marks(content)):
        statement = then(statement, trim_punctuation(title))
        if title.endswith("="):  # The rest repeats it in another language.
            break
    return mentions.series(statement.partition(" = ")[0])


def _series_heading(tag: str, content: str) -> Link | None:
    if tag == "830" and (main_series := _t(content)):  # German subseries have a filing form in $a, the title in $t.
        content = content[:2] + f"\x1fa{main_series[0]}" + _FILING_FORM.sub("", content[2:])
    work = describe(tag, content)
    if work.type != "Work" or not (link := mentions.series(work.name)):
        return None
    if work.links:
        return Link("series", mention_key("Series", fold(work.heading)), replace(link.target, heading=work.heading))
    if work.sort_name != work.name == link.target.name:  # The field knows its article better than a guess does.
        return replace(link, target=replace(link.target, sort_name=work.sort_name))
    return link


def record_link(content: str) -> tuple[str, Numbers]:
    """The key of the title record that $w names, and the numbers in $w and $x."""
    key = ""
    identifiers: Numbers = {}
    for raw in _w(content):
        if raw.startswith("(DE-101)") and (number := dnb(raw)):
            key, identifiers = f"dnb:{number}", {"dnb": (number,)}
            break
        if raw.startswith("(DLC)") and (number := lccn(raw)):
            key, identifiers = f"loc:{number}", {"lccn": (number,)}
    if "\x1fx" in content and (serial := next(filter(None, map(issn, _x(content))), None)):
        identifiers = dict(sorted((identifiers | {"issn": (serial,)}).items()))
    return key, identifiers


def linked(role: str, target: Description, content: str) -> Link | None:
    """A link by the authority number in the field, or else by the heading. A follower's number may be the master's."""
    if ("\x1f0" in content or "\x1f1" in content) and not (target.attribution and _BESIDE_HEADING.search(content)):
        target.identifiers = numbers = _linked_numbers(content)
        if target.type == "Author" and is_nobody(target):
            return None
        if "gnd" in numbers:
            return Link(role, f"gnd:{numbers['gnd'][0]}", target)
        if "lccn" in numbers:
            return Link(role, f"lcauth:{numbers['lccn'][0]}", target)
    return mentions.headed(role, target)


def _linked_numbers(content: str) -> Numbers:
    """Several numbers of one scheme belong to the parts of a heading, and none to the whole."""
    return sole_numbers(SUBFIELD.join(_authority_numbers(content)))
