"""Works join by creator and title, and where records of one edition belong to them."""

import re
from collections.abc import Iterator, Sequence

from msgspec import Struct

from mappings.keys import is_authority, is_mention
from mappings.model import Description
from pipeline.matching import authorities
from pipeline.matching.blocks import pairs_of_profiles
from pipeline.matching.evidence import DESCRIPTION, SAME_EDITION, UNIFORM_TITLE, VARIANT, Edge, Member
from pipeline.matching.fields import AGREE, CONFLICT, DIFFER, UNKNOWN, Field, Verdict
from pipeline.matching.names import is_credit, is_person
from pipeline.matching.titles import (
    compare_titles,
    distinctive_words,
    has_generic_word,
    is_generic,
    other_numbers,
    read_title,
    title_of,
    volume_of,
)
from pipeline.matching.words import Words, abbreviates, significant, vocabulary

_DESCRIPTIVE = vocabulary("genre") | vocabulary("apparatus")
_COLLECTIVE = vocabulary("collective")
_ADDITION = re.compile(r"(?:[,;:] (?:or|ou)|[,;:]? oder)\b[, ].*| \([^()\d]*\)$", re.I)
_SIGN_OF_ADDITION = re.compile(r" (?:[oO][rRuUdD]|\()")  # Many times quicker to look for.
_MOST_CREATORS = 3
_MOST_ALIASES = 20
_WORDS_FOR_A_BODY = 3
_WORDS_WITHOUT_A_CREATOR = 4


class _Subtitle(Struct, frozen=True, gc=False):
    words: Words
    is_essential: bool
    """A body issues many reports under one title, and only their subtitles tell them apart."""

    def __str__(self) -> str:
        return " ".join(self.words)


def _subtitle(member: Member) -> _Subtitle | None:
    title = title_of(member.facts) if member.facts.subtitle else None
    if not (title and title.subtitle):
        return None
    by_body = _is_by_body(member.facts)
    return _Subtitle(title.subtitle, by_body) if by_body or _DESCRIPTIVE.isdisjoint(title.subtitle) else None


def _compare_subtitles(a: _Subtitle, b: _Subtitle) -> Verdict:
    if other_numbers(a.words, b.words):
        return DIFFER
    short, long = sorted((a.words, b.words), key=lambda words: (len(words), words))
    shared = sum(any(abbreviates(word, other) for other in long) for word in short)
    needed = len(short) if a.is_essential or b.is_essential else len(short) / 2
    return AGREE if shared >= needed else DIFFER


FIELDS = (*authorities.FIELDS, Field("subtitle", _subtitle, _compare_subtitles, most_values=20))


def keys(member: Member) -> list[str]:
    """A work with a uniform title also offers its other titles, for editions that lack the uniform one."""
    found = authorities.number_keys(member)
    if form := title_form(member):
        forms = (form, *_other_forms(member)) if member.facts.aliases else (form,)
        for creator in member.creators[:_MOST_CREATORS] or ("anonymous",):
            for form in forms:
                found.append(f"work:{creator} {form}")
    return found


def title_form(member: Member) -> str:
    """The title under which a work is looked for. Empty if it would gather unrelated books."""
    facts = member.facts
    is_uniform = _is_uniform(member)
    proper = facts.title
    if not is_uniform and _SIGN_OF_ADDITION.search(proper):
        proper = _ADDITION.sub("", proper)
    title = read_title(facts.name, proper, facts.subtitle, facts.part_number, facts.part_name)
    if not title:
        return ""
    if has_generic_word(title.proper):
        # A person may have written one "History" or "Journal", but "Poems" is any selection.
        is_one_book = _COLLECTIVE.isdisjoint(title.proper) and bool(member.creators) and not _is_by_body(facts)
        names = () if is_one_book else _credited_words(facts)
        if is_generic(title.proper, names) and not (is_uniform and (title.number or is_one_book)):
            return "" if is_generic(title.words, names) else "".join(title.words)
    if not (is_uniform or member.creators):
        return "".join(title.words) if distinctive_words(title.words) >= _WORDS_WITHOUT_A_CREATOR else ""
    if not is_uniform and _is_by_body(facts) and distinctive_words(title.words) < _WORDS_FOR_A_BODY:
        return ""
    return "".join(title.proper + volume_of(title) + title.part)


def _other_forms(member: Member) -> list[str]:
    aliases = member.facts.aliases[:_MOST_ALIASES] if member.creators and _is_uniform(member) else ()
    return [form for alias in aliases if (form := title_form(_titled(member, alias)))]


def by_title(value: str, members: Sequence[Member]) -> Iterator[Edge]:
    form = value.rpartition(" ")[2]
    # Only a work with aliases can have come here under another title than its own.
    forms = {member.key: title_form(member) if member.facts.aliases else form for member in members}
    named = [member for member in members if forms[member.key] == form]
    reason = "same creator and title" if members[0].creators else "same distinctive title, and no creator"
    # Where a cataloguer has established the title as a work's, the subtitles of its editions say nothing more.
    established = any(map(_is_uniform, named)) and not any(_is_by_body(member.facts) for member in named)
    for a, b, found in pairs_of_profiles(authorities.FIELDS if established else FIELDS, named):
        if CONFLICT not in found.values() and DIFFER not in found.values():
            yield Edge(a.key, b.key, UNIFORM_TITLE if established else DESCRIPTION, reason)
    if len(named) == len(members):
        return
    uniform = {forms[member.key]: member for member in reversed(members) if forms[member.key] != form}
    if named and len(uniform) == 1 and not any(map(_is_uniform, named)):
        (work,) = uniform.values()
        yield Edge(named[0].key, work.key, VARIANT, f'same creator, and the title is a variant of "{work.facts.name}"')


def by_edition(a: Member, b: Member) -> Iterator[Edge]:
    """One edition filed under the wrong work must not join two works that a source has records of."""
    if not (a.is_record and b.is_record) or set(a.creators) & set(b.creators) or _have_one_title(a.facts, b.facts):
        yield Edge(a.key, b.key, SAME_EDITION, "records of one edition belong to both")


def _have_one_title(a: Description, b: Description) -> bool:
    ours, theirs = title_of(a), title_of(b)
    return (compare_titles(ours, theirs) if ours and theirs else UNKNOWN) is not CONFLICT


def _is_uniform(member: Member) -> bool:
    """Whether a cataloguer has chosen the title. A derived work has a heading or an alias only then."""
    facts = member.facts
    return bool((facts.heading or facts.aliases) and is_mention(member.key)) or is_authority(member.key)


def _is_by_body(facts: Description) -> bool:
    by_body = False
    for link in facts.links:
        if is_credit(link):
            if is_person(link.target):
                return False
            by_body = True
    return by_body


def _credited_words(facts: Description) -> set[str]:
    return {word for link in facts.links if is_credit(link) for word in significant(link.target.name)}


def _titled(member: Member, title: str) -> Member:
    facts = Description(type="Work", title=title, links=member.facts.links)
    return Member(member.key, facts, creators=member.creators)
