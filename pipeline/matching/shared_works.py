"""Namesakes who are credited with the same distinctive title. `grouping` says which of them join."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations

from mappings.model import Description
from pipeline.matching.evidence import SHARED_WORK, Edge
from pipeline.matching.names import is_credit, is_person, own_name
from pipeline.matching.rule import Block
from pipeline.matching.words import Words, significant, vocabulary

SHARED_WORK_KEY = "wrote"

_COMMONPLACE = vocabulary("collective") | vocabulary("generic") | vocabulary("textbook") | vocabulary("genre")
_MOST_CREDITS = 20
_LONGEST = 6
"""So many words tell a title from the others of one name."""


def writings(facts: Description) -> list[tuple[str, str]]:
    """The key of each author that a record credits, with each of its titles that is distinctive."""
    if facts.type not in ("Edition", "Work") or not (own := _title_form(facts)):
        return []
    credited = {link.key: link.target for link in facts.links if is_credit(link)}
    if len(credited) > 1:  # Namesakes whom one record credits side by side are two people, such as a father and son.
        forms = {key: name_form(author) or key for key, author in credited.items()}
        counts = Counter(forms.values())
        credited = {key: author for key, author in credited.items() if counts[forms[key]] == 1}
    found = [(key, own) for key in credited]
    for link in facts.links:
        if link.role == "work" and link.target.title != facts.title and (uniform := _title_form(link.target)):
            found += [
                (credit.key, uniform) for credit in link.target.links if credit.key in credited and uniform != own
            ]
    return found[:_MOST_CREDITS]


def name_form(facts: Description) -> str | None:
    """A person's first initial and surname, or the name of a body."""
    if facts.undifferentiated or not (name := own_name(facts)):
        return None
    return f"{name[0][0]} {name[-1]}" if len(name) > 1 and is_person(facts) else " ".join(name)


def by_shared_work(block: Block) -> Iterator[Edge]:
    """These edges depend on the key alone, since a change to an author does not touch the keys that it was given."""
    reason = f'both are credited with "{block.value.rpartition("|")[2]}"'
    return (Edge(a.key, b.key, SHARED_WORK, reason) for a, b in combinations(block.members, 2))


def _title_form(facts: Description) -> str:
    words = significant(facts.title)
    if not is_distinctive(words):
        words += significant(facts.subtitle) if facts.subtitle else ()
        return " ".join(words[:_LONGEST]) if is_distinctive(words[:_LONGEST]) else ""
    return " ".join(words[:_LONGEST])


def is_distinctive(words: Words) -> bool:
    """
    >>> [is_distinctive(significant(t)) for t in ("Beowulf", "Introduction to organic chemistry", "Poems, 1950-1960")]
    [True, False, False]
    """
    return len(words) > 4 or any(len(word) > 2 and word not in _COMMONPLACE and not word.isdigit() for word in words)
