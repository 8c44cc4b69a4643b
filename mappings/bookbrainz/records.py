"""BookBrainz as a source in JSON. The documents are those that its format makes of the dump's tables."""

from pathlib import Path
from typing import Any

from msgspec.structs import replace

from mappings import keys
from mappings.draft import Draft, finish_named
from mappings.errors import RecordError
from mappings.json.records import finished_facts
from mappings.json.source import Identity, JsonSource
from mappings.model import Description, EntityType, Skip
from mappings.values.mentions import named_author

TABLE_NAMES: dict[EntityType, str] = {
    "Author": "author",
    "Publisher": "publisher",
    "Series": "series",
    "Work": "work",
    "EditionGroup": "edition_group",
    "Edition": "edition",
}
"""What the names of each type's tables start with."""


def _identify(document: dict[str, Any]) -> Identity | Skip:
    if document.get("type") not in TABLE_NAMES:
        return Skip("BookBrainz redirect of an entity of an unknown type")
    if not _number(document["bbid"], document["type"]):
        raise RecordError(f"{document['bbid']!r} is no BBID")
    version = document.get("revision"), document.get("modified", "")
    return Identity(document["bbid"], document["type"], *version, "deleted" in document, document.get("redirect"))


def _number(bbid: str, type_: EntityType) -> str:
    return number if keys.BBID.fullmatch(number := bbid.lower()) else ""


def _finish(draft: Draft, key: str) -> Description:
    if draft.facts.type == "Author":
        return _finish_author(draft, key)
    return _finish_edition(draft, key) if draft.facts.type == "Edition" else finished_facts(draft, key)


def _finish_author(draft: Draft, key: str) -> Description:
    """The name and the dates stay as BookBrainz's editors gave them. Only the heading is worked out."""
    facts = draft.facts
    if facts.name:
        facts.kind = facts.kind or named_author(facts.name).kind
        entry = facts.sort_name if "," in facts.sort_name else facts.name
        heading = named_author(entry, facts.begin_date, facts.end_date).heading
        facts.heading = facts.heading or (heading if facts.kind == "person" else facts.name)
    return finish_named(draft, key)


def _finish_edition(draft: Draft, key: str) -> Description:
    """One contained work is the edition's work. With none or several, no work is made up that BookBrainz lacks."""
    facts = draft.facts
    contained = [link for link in facts.links if link.role == "contains"]
    if len(contained) == 1 and not draft.work:
        draft.work, facts.links = contained[0], tuple(link for link in facts.links if link.role != "contains")
    facts = finished_facts(draft, key)
    if not draft.work:
        *others, work = facts.links
        facts.links = (*others, replace(work, target=replace(work.target, tentative=True)))
    return facts


BOOKBRAINZ = JsonSource(
    name=keys.BOOKBRAINZ,
    rules=Path(__file__).parents[1] / "rules" / "bookbrainz.toml",
    identify=_identify,
    number=_number,
    types=tuple(TABLE_NAMES),
    is_public=True,
    finish=_finish,
    keeps_name=True,
)
