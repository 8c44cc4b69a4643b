"""The titles under which a work is looked for."""

import re

from msgspec.structs import replace

from mappings.keys import is_authority, is_mention
from mappings.model import Description
from pipeline.matching.evidence import Member
from pipeline.matching.names import is_credit, is_person
from pipeline.matching.titles import (
    Title,
    distinctive_words,
    has_generic_word,
    is_generic,
    read_title,
    title_of,
    volume_of,
)
from pipeline.matching.words import Words, significant, vocabulary

_COLLECTIVE, _SELECTIONS = vocabulary("collective"), vocabulary("selections")
_COMMON = _COLLECTIVE | vocabulary("generic") | vocabulary("textbook") | vocabulary("genre")
_TELLS_NOTHING = _COMMON | vocabulary("apparatus") | vocabulary("part")
_FORMS_OF_MUSIC = (vocabulary("music") | _COLLECTIVE) - {"requiem", "magnificat"}
"""A composer has seldom written two of those."""
_FRONT_MATTER = vocabulary("front_matter") | vocabulary("generic")
_ADDITION = re.compile(r"(?:[,;:] (?:or|ou)|[,;:]? oder)\b[, ].*| \([^()\d]*\)$", re.I)
_SIGN_OF_ADDITION = re.compile(r" (?:[oO][rRuUdD]|\()")  # Many times quicker to look for.
# Each alternative begins with a plain character, which makes the search several times quicker.
_AFTER_SERIES = re.compile(r"(?: [-–] |/(?<=\w/)(?=\w)|:(?<=\d:) | (?<=\d )[-–] \w+: )([^:/–]+)$")
_BEFORE_SERIES = re.compile(r"([^:(]+) \([^()]+ \d\d?\)$")
_SUBTITLE_FOLLOWS = re.compile(
    r": |, (?=(?:an?|being|eine?) )|; (?=(?:An?|Eine?|Un[ae]?) [a-zà-ü]|Eine? |(?!(?:and|und|et|e|y|with|together|also"
    r"|suivie?s?|précédée?s?|followed|seguit[oi]|nebst|sowie|wa)\b)[a-zà-ü])"
)
_MOST_ALIASES = 20
_WORDS_FOR_A_BODY = 3
_WORDS_WITHOUT_A_CREATOR, _WEIGHT_WITHOUT_A_CREATOR = 4, 3


def weight(words: Words) -> float:
    """How many words they are, where one that many titles have counts half.

    >>> weight(("modern", "organic", "chemistry")), weight(("baltic", "waders"))
    (1.5, 2.0)
    """
    return len(words) - sum(word in _COMMON for word in words) / 2


def title_form(member: Member) -> str:
    return "".join(title_words(member))


def title_words(member: Member) -> Words:
    """The words of the title under which a work is looked for. None if they would gather unrelated books."""
    facts, uniform = member.facts, is_uniform(member)
    title = _read(facts, uniform=uniform)
    if not title or (not uniform and _names_only_a_form(member, title)):
        return ()
    if has_generic_word(title.proper):
        # A person may have written one "History" or "Journal", but "Poems" is any selection.
        is_one_book = _COLLECTIVE.isdisjoint(title.proper) and bool(member.creators) and not is_by_body(facts)
        names = () if is_one_book else _credited_words(facts)
        if is_generic(title.proper, names) and not (uniform and (title.number or is_one_book)):
            return () if is_generic(title.words, names) else title.words
    if not (uniform or member.creators):
        is_long = distinctive_words(title.words) >= _WORDS_WITHOUT_A_CREATOR
        return title.words if is_long and weight(title.words) >= _WEIGHT_WITHOUT_A_CREATOR else ()
    if not uniform and is_by_body(facts) and distinctive_words(title.words) < _WORDS_FOR_A_BODY:
        return ()
    return title.proper + volume_of(title) + title.part


def _read(facts: Description, *, uniform: bool) -> Title | None:
    """The title without what editions add to it: an alternative title, or a closing bracket."""
    proper, subtitle = (facts.title, facts.subtitle) if uniform else title_and_subtitle(facts)
    if not uniform and _SIGN_OF_ADDITION.search(proper):
        whole = title_of(facts)
        if not (whole and volume_of(whole) and proper[-1] == ")") or whole.names_series:  # "(Level A)" is a part.
            proper = _ADDITION.sub("", proper)
    return read_title(facts.name, proper, subtitle.partition(" ; ")[0], facts.part_number, facts.part_name)


def title_and_subtitle(facts: Description) -> tuple[str, str]:
    """What follows the first title of an omnibus is no subtitle."""
    is_omnibus = facts.clues and facts.clues.kind == "omnibus"
    return (facts.title, facts.subtitle) if facts.subtitle or is_omnibus else _divided(facts.title)


def _divided(title: str) -> tuple[str, str]:
    """A title and the subtitle that it runs on to, as older records and Open Library's do.

    >>> _divided("Ben-Hur; a tale of the Christ"), _divided("Emma; and, Persuasion")
    (('Ben-Hur', 'a tale of the Christ'), ('Emma; and, Persuasion', ''))
    """
    found = _SUBTITLE_FOLLOWS.search(title)
    return (title[: found.start()].rstrip(), title[found.end() :]) if found else (title, "")


def _names_only_a_form(member: Member, title: Title) -> bool:
    """Whether it is a title such as "Sonata" or "Editorial", which one person gives to many works."""
    content = content_of(member)
    if content == "music":
        return _FORMS_OF_MUSIC.issuperset(title.proper) and not (title.number or title.part)
    return content == "article" and _FRONT_MATTER.issuperset(title.words)


def further_forms(member: Member) -> list[str]:
    """The forms of its other titles: variants, or the one after a series and the one in the original script."""
    if member.facts.aliases:
        return variant_forms(member)
    forms = [form] if (form := inner_form(member)) else []
    if (original := in_original_script(member)) and (form := title_form(original)):
        forms.append(form)
    return forms


def variant_forms(member: Member) -> list[str]:
    """A work with a uniform title also goes by its other titles, for editions that lack the uniform one."""
    facts = member.facts
    titles = facts.aliases[:_MOST_ALIASES] if member.creators and is_uniform(member) else ()
    if titles and facts.clues and facts.clues.title:
        titles += (facts.clues.title,)
    return [form for title in titles if (form := _form_under(title, member))]


def inner_form(member: Member) -> str:
    """The trade puts the series first: "The Maradaine novels - A murder of mages", "Western 58: Big Muddy"."""
    facts = member.facts
    found = member.creators and (_AFTER_SERIES.search(facts.name) or _before_series(facts))
    if not found or facts.part_number or facts.part_name:
        return ""
    words = significant(found[1])
    if len([word for word in words if word not in _TELLS_NOTHING and not word.isdigit()]) < 2 or is_uniform(member):
        return ""
    return _form_under(found[1], member)


def _before_series(facts: Description) -> re.Match[str] | None:
    title = title_of(facts) if facts.name[-1:] == ")" else None
    return _BEFORE_SERIES.match(facts.name) if title and title.names_series else None


def _form_under(title: str, member: Member) -> str:
    facts = Description(type="Work", title=title, links=member.facts.links, clues=member.facts.clues)
    return title_form(Member("", facts, creators=member.creators))


def in_original_script(member: Member) -> Member | None:
    """The work under the title of its edition's 880, unless it has a uniform title."""
    facts = member.facts
    if not (facts.clues and facts.clues.title) or is_uniform(member):
        return None
    title, subtitle = facts.clues.title, facts.clues.subtitle
    return replace(member, description=replace(facts, name=title, title=title, subtitle=subtitle))


def content_of(member: Member) -> str:
    """What the edition of a derived work is, unless that is a plain text: see mappings/clues.py."""
    return clues.kind if (clues := member.facts.clues) else ""


def is_uniform(member: Member) -> bool:
    """Whether a cataloguer has chosen the title. A derived work has a heading or an alias only then."""
    facts = member.facts
    is_headed = bool(facts.heading or facts.aliases) and not facts.tentative
    return (is_headed and is_mention(member.key)) or is_authority(member.key)


def is_expression(member: Member) -> bool:
    """Whether this is the authority record of a translation or a version: its name has more than its title."""
    facts = member.facts
    if not (member.is_record and is_authority(member.key)):
        return False
    return len(significant(facts.name)) > len(significant(f"{facts.title} {facts.part_number} {facts.part_name}"))


def is_selection(facts: Description) -> bool:
    return not _SELECTIONS.isdisjoint(significant(facts.name)[1:])


def is_by_body(facts: Description) -> bool:
    by_body = False
    for link in facts.links:
        if is_credit(link):
            if is_person(link.target):
                return False
            by_body = True
    return by_body


def _credited_words(facts: Description) -> set[str]:
    return {word for link in facts.links if is_credit(link) for word in significant(link.target.name)}
