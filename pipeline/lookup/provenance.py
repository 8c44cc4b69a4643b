"""Who gave each field of an entity: which records, or an editor."""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from typing import Any

from mappings.keys import public_key, stored_keys
from mappings.model import PUBLISHED, Description
from pipeline.decisions.decision import Decision, Shown
from pipeline.entity import EDITION_GROUP, EDITOR, Entity
from pipeline.lookup.entities import NotFoundError, find_ids
from pipeline.lookup.explanation import nodes_of
from pipeline.matching.evidence import Member
from pipeline.normalize.node_rows import find_nodes
from pipeline.workspace.ids import node_id
from pipeline.workspace.members import find_memberships
from pipeline.workspace.workspace import Workspace

MENTIONS = "mentions"
"""The giver of what only other records say of the entity."""
EARLIER = "earlier"
"""The giver of what an accepted entity keeps, though its records no longer say it."""

_Values = dict[str, set[Any]]
"""The values of each field. Those of a role, such as `relationships.author`, are the bbids of its targets."""

_ROLE = "relationships."
_TARGET = re.compile(r"\[([0-9a-f-]{36})\]$")


def givers(workspace: Workspace, entity: Entity, decisions: Iterable[Decision] = ()) -> dict[str, list[str]]:
    """The fields of each record's key, and of EDITOR, MENTIONS and EARLIER. Several may have given to one list.

    `decisions` are the entity's history. It tells what editors added to a list from what they only let stand.
    """
    members = _members(workspace, entity)
    records: dict[str, _Values] = {}
    mentions: _Values = {}
    for member, said in zip(members, _said_by(workspace, members), strict=True):
        _add(records.setdefault(member.source, {}) if member.source else mentions, said)
    typed = _typed(workspace, decisions)

    found: dict[str, list[str]] = {}
    links = [(link.type, link.target) for link in entity.relationships if link.type != EDITION_GROUP]
    for name, values in _values(entity.facts, links).items():
        # The holdings of one source are added up, and so equal none that a record gave.
        keys = [key for key, own in records.items() if name in own and (values & own[name] or name == "holdings")]
        edited = {value for value in values if str(value) in typed.get(name, ())}
        giver = entity.provenance.get(name)
        if giver and (giver != EDITOR or edited or not keys):  # An editor who chose a record's value did not give it.
            keys = [public_key(giver)]
        elif name != "holdings":
            others = values.difference(*(own.get(name, ()) for own in records.values()))
            mentioned = (others - edited) & mentions.get(name, set())
            kept = others - edited - mentioned if entity.status == "accepted" else set()
            keys += [key for key, own in {EDITOR: others & edited, MENTIONS: mentioned, EARLIER: kept}.items() if own]
        for key in keys:
            found.setdefault(key, []).append(name)
    return found


def _members(workspace: Workspace, entity: Entity) -> list[Member]:
    """Those that describe the entity, with the records that a merge brings which is not yet published."""
    members = [node.member() for node in nodes_of(workspace, entity.bbid)]
    coming = set(entity.sources) - {member.source for member in members}
    nodes = find_nodes(workspace.normalized(), [node_id(key) for source in coming for key in stored_keys(source)])
    others = (node.member() for node in nodes.values())
    members += [member for member in others if member.description and member.facts.type == entity.facts.type]
    return [member for member in members if member.description]


def _said_by(workspace: Workspace, members: list[Member]) -> Iterator[_Values]:
    ids = {link.key: node_id(link.key) for member in members for link in member.facts.links}
    bbids = dict(find_memberships(workspace.normalized(), ids.values(), []).select("id", "bbid").iter_rows())
    for member in members:
        yield _values(member.facts, [(link.role, bbids.get(ids[link.key], "")) for link in member.facts.links])


def _typed(workspace: Workspace, decisions: Iterable[Decision]) -> _Values:
    """What edits have added to each field, as text. One with a `detail` only went back, or chose in a merge."""
    typed: _Values = {}
    edits = (decision for decision in decisions if decision.action == "edit" and not decision.detail)
    for change in (change for edit in edits for change in edit.changes):
        added = _texts(change.new) - _texts(change.old)
        _add(typed, {change.field: set(_targets(workspace, added)) if change.field.startswith(_ROLE) else added})
    return typed


def _texts(shown: Shown) -> set[str]:
    return set(shown) if isinstance(shown, tuple) else set() if shown is None else {str(shown)}


def _targets(workspace: Workspace, links: Iterable[str]) -> Iterator[str]:
    """The log words a link as "name [bbid]". The target may have been merged since."""
    for found in filter(None, map(_TARGET.search, links)):
        yield found[1]
        with suppress(NotFoundError):
            yield from find_ids(workspace, found[1])


def _add(known: _Values, values: _Values) -> None:
    for name, own in values.items():
        known.setdefault(name, set()).update(own)
    if "name" in values:  # One giver's name may be another name of the entity.
        known.setdefault("aliases", set()).update(values["name"])


def _values(facts: Description, links: Iterable[tuple[str, str]]) -> _Values:
    values: _Values = {}
    for name in PUBLISHED[facts.type]:
        value = getattr(facts, name)
        if isinstance(value, dict):
            values |= {f"{name}.{key}": set(own) for key, own in value.items()}
        elif value and name != "sort_name":
            values[name] = set(value) if isinstance(value, tuple) else {value}
    for role, target in links:
        values.setdefault(_ROLE + role, set()).add(target)
    return values
