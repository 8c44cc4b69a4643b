"""What an entity's links mean to search."""

from collections import defaultdict

from mappings.model import CREATOR_ROLES
from pipeline.entity import EDITION_GROUP, Entity, Relationship

LINK_FIELDS = (
    *("work_id", "author_id", "subject_id", "genre_id"),
    *("series_id", "publisher_id", "edition_group_id", "related_id"),
)

OTHER_IDENTITIES = ("pseudonym", "real_name", "earlier_name", "later_name")
BOOK_TYPES = ("Work", "Edition", "EditionGroup")

_BETWEEN_AUTHORITIES = frozenset((*OTHER_IDENTITIES, "broader", "narrower", "related"))
_BY_TYPE = {kind: f"{kind}_id" for kind in ("work", "subject", "series", EDITION_GROUP)}
_BY_TYPE |= dict.fromkeys(_BETWEEN_AUTHORITIES, "related_id")
# A genre is searched and browsed with the subjects. Only `link_fields` keeps it apart.
_BY_TYPE["genre"] = "subject_id"
# A state writes laws, though its authority record is a place's, and so a Subject.
_BY_TYPE |= dict.fromkeys(CREATOR_ROLES, "author_id")
_BY_TARGET = {"Author": "author_id", "Series": "series_id", "Publisher": "publisher_id"}


def id_field(link: Relationship) -> str:
    """The one of `LINK_FIELDS` that tells what the target is to the entity."""
    return _BY_TYPE.get(link.type) or _BY_TARGET.get(link.target_type, "related_id")


def work_group(entity: Entity) -> str:
    """The id of the row that the entity belongs to, in a search by work."""
    if entity.facts.type in ("Edition", "EditionGroup"):
        for link in entity.relationships:
            if link.type == "work":
                return link.target
    return entity.bbid


def link_fields(entity: Entity) -> dict[str, list[str]]:
    """The links' ids, and the headings that show and count them. Without creators, the other contributors count."""
    lists: dict[str, list[str]] = defaultdict(list)
    others, in_other_roles = [], set()
    for link in entity.relationships:
        field = "genre_id" if link.type == "genre" else id_field(link)
        lists[field].append(link.target)
        if field.removesuffix("_id") != link.type:
            in_other_roles.add(link.target)
        if not link.heading:
            continue
        if field in ("subject_id", "genre_id"):
            lists[link.type].append(link.heading)
        elif field == "publisher_id":
            lists["publisher"].append(link.name)
        elif field == "author_id" and entity.facts.type != "Author":
            if link.type not in CREATOR_ROLES:
                others.append(link.heading)
            elif link.heading not in lists["author"]:  # One person may both write and draw.
                lists["authors"].append(link.name)
                lists["author"].append(link.heading)
    if others:
        lists.setdefault("author", others)
    if in_other_roles:
        lists["link_role"] = [
            f"{one.target} {one.type}" for one in entity.relationships if one.target in in_other_roles
        ]
    return lists
