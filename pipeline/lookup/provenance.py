"""Which records gave each field of an entity."""

from collections.abc import Iterator
from typing import Any

from mappings.keys import public_key
from mappings.model import OWN_FIELDS, Description
from pipeline.entity import EDITOR, Entity
from pipeline.lookup.explanation import nodes_of
from pipeline.workspace.workspace import Workspace


def givers(workspace: Workspace, entity: Entity) -> dict[str, list[str]]:
    """By field, the keys of records, or "editor". An entity names the giver of single values; lists are looked up."""
    members = (node.member() for node in nodes_of(workspace, entity.bbid))
    records = {public_key(each.key): dict(_values(each.facts)) for each in members if each.is_record}
    for own in records.values():  # One record's name may be another name of the entity.
        own["aliases"] = own.get("aliases", set()) | own.get("name", set())
    found = {}
    for name, values in _values(entity.facts):
        if giver := entity.provenance.get(name):
            found[name] = [public_key(giver)]
            continue
        found[name] = [key for key, own in records.items() if values & own.get(name, set())]
        if entity.status == "accepted" and records and not found[name]:
            found[name] = [EDITOR]
    return {name: keys for name, keys in found.items() if keys}


def _values(facts: Description) -> Iterator[tuple[str, set[Any]]]:
    for name in ("name", "aliases", "identifiers", *OWN_FIELDS[facts.type]):
        value = getattr(facts, name)
        if isinstance(value, dict):
            yield from ((f"{name}.{key}", set(own)) for key, own in value.items())
        elif value:
            yield name, set(value) if isinstance(value, tuple) else {value}
