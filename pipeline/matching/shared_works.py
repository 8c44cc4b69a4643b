"""The titles that records credit to authors, and the evidence that two namesakes have one in common."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import combinations

from mappings.model import Description
from pipeline.matching.evidence import SHARED_WORK, Edge, Member
from pipeline.matching.names import is_credit, is_person, own_name
from pipeline.matching.rule import Block
from pipeline.matching.words import Words, significant, vocabulary

SHARED_WORK_KEY = "wrote"

_COMMONPLACE = vocabulary("collective") | vocabulary("generic") | vocabulary("textbook") | vocabulary("genre")
_RUN_ON = re.compile(r": |; |, (?:or|ou|oder),? | \(")
"""Older records, and Open Library's, have the subtitle or the series in the title."""
_MOST_CREDITS, _MOST_CITED = 20, 50
_LONGEST = 6
"""So many words tell a title from the others of one name."""


def writings(key: str, facts: Description) -> list[tuple[str, str]]:
    """The key of each author that a record credits, with each of its titles that is distinctive."""
    if facts.cited_titles:
        return [(key, title) for title in _cited(facts)]
    if facts.type not in ("Edition", "Work"):
        return []
    own, credited = title_form(facts), credited_keys(facts)
    found = [(author, own) for author in credited if own]
    for link in facts.links:
        if link.role == "work" and link.target.title != facts.title and (uniform := title_form(link.target)):
            found += [
                (credit.key, uniform) for credit in link.target.links if credit.key in credited and uniform != own
            ]
    if facts.original_script and (original := original_form(facts)) not in ("", own):
        found += [(author, original) for author in credited]
    return found[:_MOST_CREDITS]


def credited_keys(facts: Description) -> list[str]:
    """Without the namesakes whom a record credits side by side. They are two people, such as a father and son."""
    credited = {link.key: link.target for link in facts.links if is_credit(link)}
    if len(credited) < 2:
        return list(credited)
    forms = {key: name_form(author) or key for key, author in credited.items()}
    if len(set(forms.values())) == len(forms):
        return list(forms)
    counts = Counter(forms.values())
    return [key for key, form in forms.items() if counts[form] == 1]


def name_form(facts: Description) -> str | None:
    """A person's first initial and surname, or the name of a body."""
    if facts.undifferentiated or facts.tentative or not (name := own_name(facts)):
        return None
    return f"{name[0][0]} {name[-1]}" if len(name) > 1 and is_person(facts) else " ".join(name)


def by_shared_work(block: Block) -> Iterator[Edge]:
    """These edges do not depend on the names, since a change to an author does not touch the keys that it was given."""
    title = block.value.rpartition("|")[2]
    for a, b in combinations([member for member in block.members if not _cites(member, title)], 2):
        yield Edge(a.key, b.key, SHARED_WORK, f'both are credited with "{title}"', title=title)


def by_cited_title(block: Block) -> Iterator[Edge]:
    title = block.value.rpartition("|")[2]
    citing = {member.key for member in block.members if _cites(member, title)}
    reason = f'both have "{title}", which an authority record cites as its own'
    for a, b in combinations(block.members, 2) if citing else ():
        if a.key in citing or b.key in citing:
            yield Edge(a.key, b.key, SHARED_WORK, reason, title=title)


def _cites(member: Member, title: str) -> bool:
    return bool(member.facts.cited_titles) and title in _cited(member.facts)


def _cited(author: Description) -> list[str]:
    forms = (title_form(Description(type="Work", title=title)) for title in author.cited_titles[:_MOST_CITED])
    return list(filter(None, dict.fromkeys(forms)))


def title_form(facts: Description) -> str:
    """The words by which an author's title is known again. Empty unless they are distinctive."""
    words = significant(_RUN_ON.split(facts.title, 1)[0])
    if not is_distinctive(words):
        words = significant(facts.title) + (significant(facts.subtitle) if facts.subtitle else ())
        if not is_distinctive(words):
            return ""
    return " ".join(words[:_LONGEST])


def original_form(facts: Description) -> str:
    """The same for its title in an 880, which is the one that Open Library has."""
    titles = [each.text for each in facts.original_script if each.field == "name"]
    return title_form(Description(type="Work", title=titles[0])) if titles else ""


def is_distinctive(words: Words) -> bool:
    """
    >>> [is_distinctive(significant(t)) for t in ("Beowulf", "Introduction to organic chemistry", "Poems, 1950-1960")]
    [True, False, False]
    """
    for word in words:
        if len(word) > 2 and word not in _COMMONPLACE and not word.isdigit():
            return True
    return len(words) > 4
