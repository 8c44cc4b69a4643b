"""The other forms of a name or subject that its authority knows.

They stand in the authority's document only. A search looks its words up there, and then also finds the books that link
to that authority. So a new variant changes one document, and not those of a million books.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from rapidfuzz.fuzz import ratio

from mappings.model import Description
from mappings.text import fold
from pipeline.entity import Entity, Relationship
from pipeline.search.collection import Collection
from pipeline.search.links import OTHER_IDENTITIES
from pipeline.search.scripts import unified
from pipeline.search.syntax import quoted
from pipeline.search.words import Word, stop_words

_QUALIFIER = re.compile(r"\([^()]*\)")
_YEAR = re.compile(r"\d{3,4}")
_LONGEST_FORM = 6
_LONGEST_QUERY = 12
_MOST_AUTHORITIES = 8
_ALIKE = 60


class Authority(NamedTuple):
    """An author or subject, and the words of the query that are one of its other forms."""

    bbid: str
    type: str
    name: str
    words: list[Word]


def name_forms(entity: Entity) -> list[str]:
    """The keys of an author's or subject's other forms, but for those that the words of its name find anyway."""
    facts = entity.facts
    headings = [*facts.variants, *(link.heading for link in entity.relationships if _is_the_same(link, facts))]
    texts = [_QUALIFIER.sub("", text) for text in (*headings, *facts.aliases)]
    if facts.type == "Author" and facts.kind not in ("body", "event"):
        surname = fold((facts.sort_name or facts.heading).partition(",")[0])
        texts += [short for heading in texts[: len(headings)] for short in _short_headings(heading)]
        texts += [short for alias in facts.aliases for short in _short_names(alias, surname)]
    own = set(_key_words([facts.name]))
    forms = (_key_words([text]) for text in texts)
    return sorted({" ".join(form) for form in forms if len(form) <= _LONGEST_FORM and _is_new(form, own)})


def authorities_in(collections: Sequence[Collection], words: list[Word]) -> list[Authority]:
    """The best known authorities that any run of the words is a form of. Longer runs go first."""
    if len(words) > _LONGEST_QUERY:
        return []
    ends = range(len(words) + 1)
    runs = (words[start:end] for start in ends for end in ends if 0 < end - start <= _LONGEST_FORM)
    keyed = {key: run for run in runs if (key := " ".join(_key_words(word.text for word in run)))}
    if not keyed:
        return []
    clauses = (f"name_forms:{quoted(key)}^={len(run)}" for key, run in keyed.items())
    params = {"q": "{!maxscore}" + " ".join(clauses), "fl": "bbid,type,name,name_forms", "rows": _MOST_AUTHORITIES}
    found = [one for collection in collections for one in collection.find(params)["response"]["docs"]]
    return [
        Authority(
            one["bbid"], one["type"], one["name"], max((keyed.get(key, []) for key in one["name_forms"]), key=len)
        )
        for one in found[:_MOST_AUTHORITIES]
    ]


def _is_the_same(link: Relationship, facts: Description) -> bool:
    """LC links a person's pen names without saying what they are. They have that person's dates, or none."""
    if (
        link.type != "related"
        or link.target_type != "Author"
        or facts.kind != "person"
        or "lccn" not in facts.identifiers
    ):
        return link.type in OTHER_IDENTITIES
    return "," in link.heading and _YEAR.findall(link.heading) in ([], _YEAR.findall(facts.heading))


def _key_words(texts: Iterable[str]) -> list[str]:
    """Sorted, since a name is typed in either order."""
    words = (word for text in texts for word in fold(unified(text)).split())
    return sorted(word for word in words if not word.isdecimal() and word not in stop_words())


def _is_new(form: list[str], own: set[str]) -> bool:
    """Initials alone stand for too many."""
    return not own.issuperset(form) and any(len(word) > 2 or not word.isascii() for word in form)


def _short_headings(heading: str) -> Iterator[str]:
    """Of "Clemens, Samuel Langhorne, 1835-1910", people type "Clemens" and "Samuel Clemens"."""
    surname, _, rest = heading.partition(",")
    if forenames := rest.partition(",")[0].split():
        yield from (surname, f"{surname} {forenames[0]}")


def _short_names(name: str, surname: str) -> Iterator[str]:
    """In natural order, the last word may be anything. It counts as a surname if it is like the known one."""
    first, *others = name.split() or [""]
    if others and ratio(fold(others[-1]), surname) >= _ALIKE:
        yield from (others[-1], f"{first} {others[-1]}")
