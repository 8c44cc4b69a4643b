"""The work that an edition belongs to."""

from msgspec.structs import replace

from mappings.keys import is_mention, mention_key
from mappings.model import CREATOR_ROLES, EDITOR_ROLES, Description, Link
from mappings.omnibus import omnibus
from mappings.values.derivation import derivation, unmarked_author
from mappings.values.punctuation import then
from mappings.values.titles import with_part

_MOST_EDITORS, _MOST_ADAPTERS = 3, 5


def work_link(
    key: str, edition: Description, named: Link | None, uniform: Link | None, further: tuple[str, ...]
) -> Link:
    """The work that the source names, or else one of this edition's own, for the matcher to join with others.

    `further` are the titles that follow the first in an edition without a collective one.
    """
    creators = tuple([link for link in edition.links if link.role in CREATOR_ROLES])
    if kind := "" if named else derivation(edition):
        uniform = uniform if kind == "film" and uniform and uniform.target.heading else None
    elif not creators and edition.responsibility and (author := unmarked_author(edition)):
        creators = (author,)
    if not (named or kind) and (target := omnibus(edition, uniform, further, creators)):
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
    if not (uniform or target.links):
        target.responsibility = edition.responsibility
    named = named or uniform
    if not named or is_mention(named.key):
        return Link("work", mention_key("Work", key), target)
    target.identifiers = named.target.identifiers
    return Link("work", named.key, target)


def _editors(edition: Description) -> tuple[Link, ...]:
    """The first few in the most telling role that the record has."""
    for role in EDITOR_ROLES:
        if found := [link for link in edition.links if link.role == role]:
            return tuple(found[:_MOST_EDITORS])
    return ()


def _adapters(edition: Description) -> list[Link]:
    return [link for role in ("adapter", *EDITOR_ROLES) for link in edition.links if link.role == role][:_MOST_ADAPTERS]
