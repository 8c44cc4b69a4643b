"""What the rules pick from a record, and how that becomes the finished description."""

from collections.abc import Sequence
from operator import attrgetter

from msgspec import Struct
from msgspec.structs import replace

from mappings.errors import RecordError
from mappings.keys import is_mention, mention_key
from mappings.model import CREATOR_ROLES, Description, Link
from mappings.text import without_marks, without_non_sort
from mappings.values.mentions import is_generic, told_apart
from mappings.values.publishers import in_full
from mappings.values.punctuation import then
from mappings.values.titles import filed, with_part

_key = attrgetter("key")


class Draft(Struct, gc=False):
    """The rules' outcome. Beside the facts, it has the fields that only help to finish them."""

    facts: Description
    id: str = ""
    article: str = ""
    """What the title starts with and does not file under."""
    other_titles: tuple[str, ...] = ()
    """With non-sort marks. They become aliases and sort titles."""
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
    if facts.year and not facts.release_date:
        facts.release_date = str(facts.year)
    links = _tidied(facts, key)
    creators = tuple([link for link in links if link.role in CREATOR_ROLES])
    facts.links = (*links, _work_link(draft, key, creators))
    return facts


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
    return Link(link.role, link.key, target, link.number or volume.part_number)


def _work_link(draft: Draft, key: str, creators: tuple[Link, ...]) -> Link:
    """The work that the source names, or else one of this edition's own, for the matcher to join with others."""
    facts, uniform = draft.facts, draft.uniform_title
    if uniform:
        target = replace(uniform.target, links=creators)
        if not target.heading and creators and creators[0].target.heading:
            target.heading = then(creators[0].target.heading, target.name)
        own_title = with_part(facts.title, facts.part_number, facts.part_name)
        target.aliases = _others((own_title,), target.name)
    else:
        target = Description(
            type="Work",
            name=facts.name,
            sort_name=facts.sort_name,
            title=facts.title,
            subtitle=facts.subtitle,
            part_number=facts.part_number,
            part_name=facts.part_name,
            links=creators,
        )
    named = draft.work or uniform
    if not named or is_mention(named.key):
        return Link("work", mention_key("Work", key), target)
    target.identifiers = named.target.identifiers
    return Link("work", named.key, target)
