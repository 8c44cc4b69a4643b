"""The work that an edition belongs to.

An omnibus, which has several works under their own titles, is a work of its own that contains them.
"""

import re

from msgspec.structs import replace

from mappings.clues import OMNIBUS, clues
from mappings.keys import is_mention, mention_key
from mappings.model import CREATOR_ROLES, EDITOR_ROLES, Description, Link
from mappings.text import fold, without_marks
from mappings.values import mentions
from mappings.values.derivation import derivation, has_others, joint_authors, season_of, unmarked_author
from mappings.values.punctuation import then
from mappings.values.titles import filed, guessed_article, with_part

_MOST_EDITORS, _MOST_ADAPTERS = 3, 5
_MOST_NAMED = 2
_AND_ANOTHER = re.compile(r"(?:and|und|et),? (?=[A-ZÄÖÜ])|(?:and|und|et|with|together with), |suivie? de,? ")
_NEXT_TITLE = re.compile(r" ; (?:(?:and|und|et),? )?(?=[A-ZÄÖÜ])")


def work_link(
    key: str, edition: Description, named: Link | None, uniform: Link | None, further: tuple[str, ...]
) -> Link:
    """The work that the source names, or else one of this edition's own, for the matcher to join with others.

    `further` are the titles that follow the first in an edition without a collective one.
    """
    creators = tuple([link for link in edition.links if link.role in CREATOR_ROLES])
    if kind := "" if named else derivation(edition):
        uniform = uniform if kind == "film" and uniform and _names_the_film(uniform.target, edition) else None
    elif edition.responsibility:
        creators = creators or tuple(filter(None, [unmarked_author(edition)]))
        creators += joint_authors(edition, creators)
    if not (named or kind) and (target := _omnibus(edition, uniform, further, creators)):
        return Link("work", mention_key("Work", key), target)
    if uniform:
        target = replace(uniform.target, links=creators)
        if not (target.heading or (creators and not creators[0].target.heading)):
            target.heading = then(creators[0].target.heading if creators else "", target.name)
        own_title = with_part(edition.title, edition.part_number, edition.part_name)
        target.aliases = (own_title,) if own_title != target.name else ()
    else:
        target = Description(
            type="Work",
            name=edition.name,
            sort_name=edition.sort_name,
            title=edition.title,
            subtitle=edition.subtitle,
            part_number=edition.part_number,
            part_name=edition.part_name,
            links=(*creators, *_adapters(edition)) if kind else creators or _editors(edition),
        )
    target.kind = kind
    if kind == "film" and not (uniform or target.part_number or target.part_name):
        _add_season(target, season_of(edition))
    if not (uniform or target.links):
        target.responsibility = edition.responsibility
    named = named or uniform
    if not named or is_mention(named.key):
        target.clues = clues(edition, target)
        return Link("work", mention_key("Work", key), target)
    target.identifiers = named.target.identifiers
    return Link("work", named.key, target)


def _names_the_film(uniform: Description, edition: Description) -> bool:
    """The uniform title of a television series is not that of one of its seasons."""
    return bool(uniform.heading and (uniform.part_number or season_of(uniform) or not season_of(edition)))


def _add_season(film: Description, season: str) -> None:
    if season not in film.name:  # It stands in the edition statement.
        film.name, film.sort_name = then(film.name, season), then(film.sort_name, season)
    if season != film.title:
        film.part_number = season


def _editors(edition: Description) -> tuple[Link, ...]:
    """The first few in the most telling role that the record has."""
    for role in EDITOR_ROLES:
        if found := [link for link in edition.links if link.role == role]:
            return tuple(found[:_MOST_EDITORS])
    return ()


def _adapters(edition: Description) -> list[Link]:
    return [link for role in ("adapter", *EDITOR_ROLES) for link in edition.links if link.role == role][:_MOST_ADAPTERS]


def _omnibus(
    edition: Description, uniform: Link | None, further: tuple[str, ...], creators: tuple[Link, ...]
) -> Description | None:
    """The edition's work, if it is an omnibus. By the older rules, such a book has its first work's uniform title."""
    entries = [link for link in edition.links if link.role == "contains"]
    if not (titles := _titles(edition, uniform, further, entries)):
        return None
    name = _name(edition, titles, entries)
    sort_name = name[len(edition.name) - len(edition.sort_name) :] if edition.name.endswith(edition.sort_name) else name
    contained = _contents(titles, uniform, entries, creators)
    links = (*creators, *contained)
    return Description(type="Work", name=name, sort_name=sort_name, title=name, links=links, clues=OMNIBUS)


def _titles(edition: Description, uniform: Link | None, further: tuple[str, ...], entries: list[Link]) -> list[str]:
    """Those of the works that an omnibus's title page names. Any other book has none."""
    first = edition.title
    may_go_on = further or edition.subtitle or entries or uniform or " ; " in first
    if not may_go_on or edition.part_number or edition.part_name:
        return []
    if further:
        return [first, *map(without_marks, further)]
    if " ; " in first and len(stated := _NEXT_TITLE.split(first)) > 1 and (uniform or entries or " ; and" in first):
        return stated
    if found := _AND_ANOTHER.match(edition.subtitle):
        return [first, edition.subtitle[found.end() :]]
    has_more = _goes_on(edition, entries) or (has_others(edition) and not (uniform and has_others(uniform.target)))
    return [first] if has_more else []


def _name(edition: Description, titles: list[str], entries: list[Link]) -> str:
    """It must not be that of the first work alone."""
    first = edition.title
    if edition.subtitle:
        return f"{first}; {edition.subtitle}"
    if len(titles) > 1 or has_others(Description(type="Work", name=first)):
        return first
    unnamed = [link.target.name for link in entries if fold(link.target.sort_name) not in fold(first)]
    return "; ".join((first, *unnamed[:_MOST_NAMED])) if entries else f"{first} [and other works]"


def _contents(titles: list[str], uniform: Link | None, entries: list[Link], creators: tuple[Link, ...]) -> list[Link]:
    """The added entries. Where they are too few to be all, the titles stand in for the rest."""
    if len({link.key for link in entries}) < 2 and (len(titles) > 1 or uniform):
        headed = [uniform.target.name, *titles[1:]] if uniform else titles
        stated = [
            _contained(title, creators, is_uniform=bool(uniform and not place))
            for place, title in enumerate(headed[:1] if entries else headed)
        ]
        entries = [*filter(None, stated), *entries]
    return list({link.key: link for link in entries}.values())


def _goes_on(edition: Description, entries: list[Link]) -> bool:
    """Whether the added entries have a work that the title page names later, or a second by the first one's author."""
    if not entries:
        return False
    breaks = re.split(r" ; | / |\. |,? and,? | & ", f"{edition.title} ; {edition.subtitle} ; {edition.responsibility}")
    first, *later = (fold(filed(part, guessed_article(part))) for part in breaks)
    contained = {fold(link.target.sort_name): {each.key for each in link.target.links} for link in entries}
    authors = contained.pop(first, set())
    return not contained.keys().isdisjoint(filter(None, later)) or any(authors & own for own in contained.values())


def _contained(title: str, creators: tuple[Link, ...], *, is_uniform: bool) -> Link | None:
    """As an added entry would name it. Without an author, a title is too little to name a work by."""
    if not (creators and creators[0].target.heading):
        return None
    sort_name = filed(title, guessed_article(title))
    heading = then(creators[0].target.heading, sort_name)
    target = Description(type="Work", name=title, sort_name=sort_name, heading=heading, title=title, links=creators[:1])
    return mentions.headed("contains", replace(target, tentative=not is_uniform))
