"""The links of some entities as BookBrainz would have them, without those that it has."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from mappings.keys import BOOKBRAINZ
from mappings.text import fold
from pipeline.entity import EDITION_GROUP, Entity, Relationship
from pipeline.export.bookbrainz.existing import Document, documents, links_in
from pipeline.export.bookbrainz.ids import Ids, LinkType
from pipeline.export.bookbrainz.messages import is_sent, series_of_works
from pipeline.export.bookbrainz.order import TYPES
from pipeline.lookup.entities import entities_by_id
from pipeline.workspace.workspace import Workspace

_ROLES_OF_WHOLES = {"Work": "work", "EditionGroup": EDITION_GROUP}


class Ends(NamedTuple):
    """What a link may start and end at: what BookBrainz has, and the messages that these options choose."""

    types: Sequence[str | None]
    status: str | None

    def has(self, entity: Entity) -> bool:
        is_chosen = entity.facts.type in self.types and self.status in (None, entity.status)
        return entity.is_in_bookbrainz or (is_chosen and is_sent(entity))

    @property
    def are_all(self) -> bool:
        return self.status is None and set(TYPES) <= set(self.types)


class Link(NamedTuple):
    members: dict[str, Any]
    """Those of its line."""
    may_recur: bool
    """Whether another entity may give the same link."""


class _Held(NamedTuple):
    holder: Entity
    link: Relationship
    is_moved: bool = False
    """It was an edition's, and BookBrainz has such a link on the work or the group."""


def links_of(entities: Sequence[Entity], workspace: Workspace, ends: Ends) -> Iterator[Link]:
    """The entities must be ends themselves."""
    ids = Ids(workspace)
    held = [_Held(entity, link) for entity in entities for link in entity.relationships if _may_be_end(link)]
    held = [each for each in _in_their_places(held, workspace, ends) if _types(ids, each)]
    # Where all is chosen, only an author whom BookBrainz may have is no end.
    unsure = TYPES if not ends.are_all else ("Author",) if BOOKBRAINZ in workspace.manifest.rules else ()
    if asked := {each.link.target for each in held if each.link.target_type in unsure}:
        left_out = asked - {bbid for bbid, target in entities_by_id(workspace, asked).items() if ends.has(target)}
        held = [each for each in held if each.link.target not in left_out]
    records = documents(workspace, (each.holder.bbid for each in held if each.holder.is_in_bookbrainz))
    known = {tie for record in records.values() for tie in _ties_in(record, ids)}
    for each in held:
        pair = each.holder.bbid, each.link.target
        for type_ in _types(ids, each):
            if (*pair, type_) not in known and not (type_.vague and (*pair, None) in known):
                known.add((*pair, type_))
                yield Link(_members(each, type_), each.is_moved or type_.source == type_.target)


def _may_be_end(link: Relationship) -> bool:
    """A target without a name has no heading. A group has none either, but always has a name."""
    return link.target_type in TYPES and bool(link.heading or link.type == EDITION_GROUP)


def _types(ids: Ids, held: _Held) -> list[LinkType]:
    return ids.link_types(held.holder.facts.type, held.link.type, held.link.target_type)


def _ties_in(record: Document, ids: Ids) -> Iterator[tuple[str, str, LinkType | None]]:
    """Each link of BookBrainz's under its types, and under None."""
    for role, target_type, target in links_in(record):
        for type_ in None, *ids.link_types(record["type"], role, target_type):
            yield record["bbid"], target, type_


def _in_their_places(held: list[_Held], workspace: Workspace, ends: Ends) -> Iterator[_Held]:
    """In BookBrainz, a translator belongs to a work, and the members of a series are of one type."""
    in_series = [each for each in held if each.link.type == "series"]
    existing = documents(workspace, (each.link.target for each in in_series))
    of_works = series_of_works(workspace, (each.link.target for each in in_series if each.holder.facts.type == "Work"))
    moving = []
    for each in held:
        holder, link, _ = each
        place = own_type = holder.facts.type
        if link.type == "series":
            default = "Work" if link.target in of_works else "Edition"
            place = existing.get(link.target, {"member_type": default}).get("member_type", own_type)
        elif link.type == "translator" and own_type == "Edition":
            place = "Work"
        if place == own_type:
            yield each
        elif own_type == "Edition":
            moving += [(each, to.target) for to in holder.relationships if to.type == _ROLES_OF_WHOLES.get(place)]
    wholes = entities_by_id(workspace, {bbid for _, bbid in moving})
    for (edition, link, _), bbid in moving:
        whole = wholes[bbid]
        is_its_own = any((own.type, own.target) == (link.type, link.target) for own in whole.relationships)
        if ends.has(whole) and not is_its_own and (link.type == "series" or _is_translation(whole, edition)):
            yield _Held(whole, link, is_moved=True)


def _is_translation(work: Entity, edition: Entity) -> bool:
    """Whether the work is the translated text, and not the original under which libraries file that."""
    if any(link.type in ("translation_of", "translator") for link in work.relationships):
        return True
    has_its_title = fold(work.facts.title or work.name) == fold(edition.facts.title)
    return has_its_title and set(work.languages) <= set(edition.languages)


def _members(held: _Held, type_: LinkType) -> dict[str, Any]:
    holder, link, _ = held
    source, target = (holder.bbid, link.target) if link.type in type_.roles else (link.target, holder.bbid)
    members = {"typeId": type_.id, "type": type_.name, "source": source, "sourceType": type_.source}
    members |= {"target": target, "targetType": type_.target, "number": link.number or None}
    if type_.name == "credit":
        credited = list(dict.fromkeys(each.target for each in holder.relationships if each.type in type_.backward))
        members |= {"position": credited.index(link.target), "name": link.name}
        members["joinPhrase"] = "" if link.target == credited[-1] else ", "
    return members
