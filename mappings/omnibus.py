"""A book that has several works under their own titles is a work of its own, which contains them."""

import re

from msgspec.structs import replace

from mappings.model import Description, Link
from mappings.text import fold, without_marks
from mappings.values import mentions
from mappings.values.derivation import has_others
from mappings.values.punctuation import then
from mappings.values.titles import filed, guessed_article

_MOST_NAMED = 2
_AND_ANOTHER = re.compile(r"(?:and|und|et),? (?=[A-ZÄÖÜ])|(?:and|und|et|with|together with), |suivie? de,? ")
_NEXT_TITLE = re.compile(r" ; (?:(?:and|und|et),? )?(?=[A-ZÄÖÜ])")


def omnibus(
    edition: Description, uniform: Link | None, further: tuple[str, ...], creators: tuple[Link, ...]
) -> Description | None:
    """The edition's work, if it is an omnibus. By the older rules, such a book has its first work's uniform title."""
    entries = [link for link in edition.links if link.role == "contains"]
    if not (titles := _titles(edition, uniform, further, entries)):
        return None
    name = _name(edition, titles, entries)
    sort_name = name[len(edition.name) - len(edition.sort_name) :] if edition.name.endswith(edition.sort_name) else name
    contained = _contents(titles, uniform, entries, creators)
    return Description(type="Work", name=name, sort_name=sort_name, title=name, links=(*creators, *contained))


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
