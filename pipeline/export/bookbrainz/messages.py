"""Entities as the messages of BookBrainz's import queue."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any
from urllib.parse import quote

from polars import col

from mappings.model import Description
from pipeline.entity import EDITION_GROUP, Entity
from pipeline.export.bookbrainz import dates, order
from pipeline.export.bookbrainz.aliases import aliases_of, titles_of_editions
from pipeline.export.bookbrainz.existing import documents
from pipeline.export.bookbrainz.ids import BUILT_IN, Ids
from pipeline.export.output import Output
from pipeline.wording import json_line
from pipeline.workspace.ids import short_id
from pipeline.workspace.tables import LINKS
from pipeline.workspace.workspace import Workspace

SOURCE = "bibmill"
"""With the bbid, the key of an import. A record's own number would change as records join and leave an entity."""

_WAITING = "authors whom BookBrainz may have. Merge or split each, as `bibmill review duplicates` lists them."
_SMALLINT = 32767
_AUTOMATIC_ORDER = 1
_SAID_ELSEWHERE = (
    "bbid", "type", "name", "sort_name", "aliases", "disambiguation", "identifiers", "summary", "relationships",
)  # fmt: skip

Members = dict[str, Any]


def is_sent(entity: Entity) -> bool:
    """Not what BookBrainz has, may have or has no type for, nor what is known only by a number."""
    is_new = not (entity.is_in_bookbrainz or entity.may_be_in_bookbrainz)
    return is_new and bool(entity.facts.name) and entity.facts.type in order.TYPES


def series_of_works(workspace: Workspace, series: Iterable[str]) -> set[str]:
    """A series in BookBrainz has members of one type. A new one has editions, unless works alone name it."""
    bbids = {short_id(bbid): bbid for bbid in series}
    members = workspace.find(LINKS, bbids).filter(col("role") == "series")
    of_works, of_editions = (set(members.filter(type=type_)["target"].unique()) for type_ in ("Work", "Edition"))
    return {bbids[id_] for id_ in of_works - of_editions}


class _Batch:
    """Writes the messages of some entities, and looks up at once all that they need."""

    def __init__(self, entities: Sequence[Entity], workspace: Workspace) -> None:
        self._ids = Ids(workspace)
        self._titles = titles_of_editions(workspace, entities)
        self._of_works = series_of_works(workspace, (each.bbid for each in entities if each.facts.type == "Series"))
        self._existing_groups = documents(workspace, (group for each in entities for group in _groups(each)))

    def message(self, entity: Entity) -> Members:
        facts = entity.facts
        origin = {"externalSource": SOURCE, "externalIdentifier": entity.bbid}
        typed, others = self._identifiers(facts)
        data = {
            "alias": list(self._aliases(entity)),
            "identifiers": typed,
            "annotation": facts.summary or None,
            "disambiguation": entity.disambiguation or None,
            **origin,
            **self._own_members(entity),
            "metadata": {
                "links": list(_pages(facts)),
                "relationships": [
                    _present({"type": r.type, "value": r.target, "name": r.name, "number": r.number or None})
                    for r in entity.relationships
                ],
                "originId": entity.bbid,
                "otherIdentifiers": others,
                **{name: value for name, value in entity.public().items() if value and name not in _SAID_ELSEWHERE},
            },
        }
        return {"entityType": facts.type, **origin, "data": _present(data)}

    def _aliases(self, entity: Entity) -> Iterator[Members]:
        for name, sort_name, language in aliases_of(entity, self._titles.get(entity.bbid, {})):
            standing = {"primary": True, "default": True} if name == entity.facts.name else {"primary": False}
            yield {"name": name, "sortName": sort_name, "languageId": self._ids.language(language), **standing}

    def _identifiers(self, facts: Description) -> tuple[list[Members], dict[str, list[str]]]:
        """Those that one of BookBrainz's types takes, and the others."""
        typed, others = [], dict[str, list[str]]()
        for scheme, values in facts.identifiers.items():
            for value in values:
                if type_id := self._ids.identifier_type(facts.type, scheme, value):
                    typed.append({"typeId": type_id, "value": value})
                else:
                    others.setdefault(scheme, []).append(value)
        return typed, others

    def _own_members(self, entity: Entity) -> Members:
        facts, id_of = entity.facts, self._ids.of
        match facts.type:
            case "Author":
                type_ = "group" if facts.kind not in ("", "person") else facts.kind
                return _span(facts) | {"typeId": id_of("author_type", type_), "genderId": id_of("gender", facts.gender)}
            case "Publisher":
                return _span(facts)
            case "Series":
                member_type = "Work" if entity.bbid in self._of_works else "Edition"
                return {"entityType": member_type, "orderingTypeId": _AUTOMATIC_ORDER}
            case "Work":
                return {"languages": self._languages(entity)}
            case "Edition":
                sizes = {"pages": facts.pages, "width": facts.width_mm, "height": facts.height_mm}
                date = dates.valid(facts.release_date)
                return {
                    **{name: size for name, size in sizes.items() if 0 < (size or 0) <= _SMALLINT},
                    "formatId": id_of("edition_format", _format(facts)),
                    "languages": self._languages(entity),
                    "releaseEvents": [{"date": date}] if date else [],
                    # The importer's foreign key takes no group that is an import itself.
                    "editionGroupBbid": next((each for each in _groups(entity) if each in self._existing_groups), None),
                }
        return {}

    def _languages(self, entity: Entity) -> list[Members]:
        return [{"id": id_} for code in entity.languages if (id_ := self._ids.of("language", code))]


def _groups(entity: Entity) -> Iterator[str]:
    return (link.target for link in entity.relationships if link.type == EDITION_GROUP)


def _span(facts: Description) -> Members:
    begin, end = dates.life_span(facts.begin_date, facts.end_date)
    return {"ended": bool(facts.end_date), "beginDate": begin, "endDate": end}


def _format(facts: Description) -> str:
    """As BookBrainz labels it."""
    if facts.format == "audio":
        return "" if facts.kind == "music" else "audiobook"
    return "ebook" if facts.format == "ebook" else facts.binding.replace("_", " ")


def _pages(facts: Description) -> Iterator[dict[str, str]]:
    folder = BUILT_IN["folders"].get(facts.type, "books")
    for scheme, numbers in facts.identifiers.items():
        if page := BUILT_IN["links"].get(scheme):
            for number in numbers:
                yield {"title": page["title"], "url": page["url"].format(number=quote(number, safe=""), folder=folder)}


def _present(members: Members) -> Members:
    return {name: value for name, value in members.items() if value is not None}


def _write(entities: Sequence[Entity], workspace: Workspace) -> Iterable[bytes]:
    return map(json_line, map(_Batch(entities, workspace).message, entities))


MESSAGES = Output(
    _write,
    signature=rb'\{"entityType":"\w+","externalSource":"bibmill"',
    types=order.TYPES,
    takes=is_sent,
    warning=lambda entity: _WAITING if entity.may_be_in_bookbrainz else "",
    by_type=True,
    ranks=order.ranks,
    suffix=".json",
)
