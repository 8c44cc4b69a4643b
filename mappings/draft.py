"""What the rules pick from a record, and how that becomes the finished description."""

import re
from collections.abc import Sequence
from operator import attrgetter

from msgspec import Struct
from msgspec.structs import replace

from mappings.errors import RecordError
from mappings.lengths import check_lengths
from mappings.model import Description, Link
from mappings.text import without_marks, without_non_sort
from mappings.values.mentions import is_generic, told_apart
from mappings.values.persons import with_persons_as_authors
from mappings.values.publishers import in_full, once_each
from mappings.values.titles import filed, with_part
from mappings.works import work_link

_FIRST_COPYRIGHT = 1710
"""An earlier year is a slip, or another calendar's."""
_key = attrgetter("key")
_digits = re.compile(r"\d+").findall
_VOLUME_ALONE = re.compile(r"(?:Bd|Band|Teil|Heft|v|vol|volume|part|pt|t|tome)\.? ?\d+\.?", re.I)


class Draft(Struct, gc=False):
    """The rules' outcome. Beside the facts, it has the fields that only help to finish them."""

    facts: Description
    id: str = ""
    article: str = ""
    """What the title starts with and does not file under."""
    other_titles: tuple[str, ...] = ()
    """With non-sort marks. They become aliases and sort titles."""
    further_titles: tuple[str, ...] = ()
    """Those of the other works in an edition that has no collective title."""
    uniform_title: Link | None = None
    work: Link | None = None
    withdrawn: bool = False
    suppressed: bool = False
    redirect: tuple[str, ...] = ()
    supersedes: tuple[str, ...] = ()


def finish_titled(draft: Draft, key: str) -> Description:
    """Name an edition or a work by the parts of its title."""
    facts = draft.facts
    if not facts.title:
        raise RecordError("the record has no title", key)
    if " : " in facts.title and not facts.subtitle:
        facts.title, _, facts.subtitle = facts.title.partition(" : ")
    short = facts.title
    if facts.part_number or facts.part_name:
        short = with_part(short, facts.part_number, facts.part_name)
    facts.name = name = facts.name or (f"{short}: {facts.subtitle}" if facts.subtitle else short)
    facts.sort_name = facts.sort_name or filed(name, draft.article)
    facts.links = with_persons_as_authors(facts.links)
    if draft.other_titles or facts.aliases:
        facts.aliases = _others((short, *facts.aliases, *map(without_marks, draft.other_titles)), name)
    elif short != name:
        facts.aliases = (short,)
    return facts


def finish_edition(draft: Draft, key: str) -> Description:
    """Name an edition, tidy its links and give it its work."""
    facts = finish_titled(draft, key)
    if draft.other_titles:
        titles = [filed(without_non_sort(title), "") for title in draft.other_titles]
        facts.sort_titles = _others((*facts.sort_titles, *titles), facts.sort_name)
    if facts.title.isdecimal() or _VOLUME_ALONE.fullmatch(facts.title):
        _name_by_set(facts)
    if facts.year and not facts.release_date:
        facts.release_date = str(facts.year)
    if facts.end_year and facts.end_year < (facts.year or 0):  # It is another calendar's.
        facts.end_year = None
    if facts.copyright_year and not _FIRST_COPYRIGHT <= facts.copyright_year < (facts.year or 0):
        facts.copyright_year = None
    if facts.medium == facts.format:
        facts.medium = ""
    facts.links = tuple(_tidied(facts, key))
    facts.links += (work_link(key, facts, draft.work, draft.uniform_title, draft.further_titles),)
    check_lengths(facts, key)
    return facts


def _name_by_set(volume: Description) -> None:
    """A volume whose title is only its number goes by the title of its set or series."""
    wholes = [link for link in volume.links if link.role in ("part_of", "series") and link.target.name]
    fitting = (link for link in wholes if _digits(link.number) == _digits(volume.title) or _is_unnumbered(link, volume))
    whole = next((link.target for link in fitting), None)
    if whole and not (volume.subtitle or volume.part_number or volume.part_name):
        volume.title, volume.part_number = whole.name, volume.title
        volume.name = f"{whole.name}, {volume.part_number}"
        volume.sort_name = f"{whole.sort_name or whole.name}, {volume.part_number}"


def _is_unnumbered(link: Link, volume: Description) -> bool:
    """The link to a set may leave the number to the title. One of four figures is as likely a title, as "1984" is."""
    return link.role == "part_of" and not link.number and len(_digits(volume.title)[0]) < 4


def finish_named(draft: Draft, key: str) -> Description:
    """Check and tidy a description that has its name already."""
    facts = draft.facts
    if not facts.name:
        raise RecordError("the record has no name or heading", key)
    facts.sort_name = facts.sort_name or facts.name
    if facts.aliases:
        facts.aliases = _others(facts.aliases, facts.name)
    if facts.variants:
        facts.variants = _others(facts.variants, facts.heading)
    if _has_repeats(facts.links):
        facts.links = tuple({(link.role, link.key): link for link in facts.links}.values())
    check_lengths(facts, key)
    return facts


def _others(values: tuple[str, ...], own: str) -> tuple[str, ...]:
    return tuple([value for value in dict.fromkeys(values) if value and value != own])


def _tidied(facts: Description, key: str) -> list[Link]:
    """Each link once, with what only the whole record can tell about it."""
    links = []
    for link in facts.links:
        role = link.role
        if role == "series" and is_generic(link):
            link = told_apart(link, _issuer(facts, key))
        elif role == "publisher":
            link = in_full(link, facts)
        elif role == "part_of":
            link = _to_set(link, facts)
        links.append(link)
    if len(publishers := [link for link in links if link.role == "publisher"]) > 1:
        links = once_each(links, publishers)
    if not _has_repeats(links):
        return links
    fullest: dict[tuple[str, str], Link] = {}
    for link in links:
        if _says_more(link, fullest.setdefault((link.role, link.key), link)):
            fullest[link.role, link.key] = link
    return list(fullest.values())


def _has_repeats(links: Sequence[Link]) -> bool:
    return len(links) > 1 and len(set(map(_key, links))) < len(links)


def _says_more(link: Link, earlier: Link) -> bool:
    return (bool(link.number), len(link.target.identifiers)) > (bool(earlier.number), len(earlier.target.identifiers))


def _issuer(facts: Description, key: str) -> str:
    return next((link.key.partition(":")[2] for link in facts.links if link.role == "publisher"), key)


def _to_set(link: Link, volume: Description) -> Link:
    """A volume with a dependent title bears the title of its set, so its link need not repeat that."""
    if link.target.name or not (volume.part_number or volume.part_name):
        return link
    sort_name = volume.sort_name[: len(volume.title) - len(volume.name) + len(volume.sort_name)]
    target = replace(link.target, name=volume.title, title=volume.title, sort_name=sort_name, level="set")
    target.tentative = False
    return Link(link.role, link.key, target, link.number or volume.part_number)
