"""A session is a workspace and its log, opened together. It finds cases and records decisions on them."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from itertools import takewhile
from typing import Any
from uuid import uuid4

from msgspec.structs import replace

from mappings.keys import own_id
from pipeline.decisions.backlog import check_log, unpublished
from pipeline.decisions.database import connected, transaction
from pipeline.decisions.decision import Action, Decision, Effects, Standing, editor, now, typed
from pipeline.decisions.log import Log
from pipeline.entity import Entity
from pipeline.migration import open_workspace
from pipeline.normalize import drafts
from pipeline.normalize.edition_groups import edition_groups
from pipeline.normalize.node import Snapshot
from pipeline.review.cases.case import Case
from pipeline.review.cases.fields import Targets
from pipeline.review.cases.forecast import Group, forecast
from pipeline.settings import Settings
from pipeline.workspace.ids import node_id, short_id
from pipeline.workspace.members import find_anchors, find_memberships
from pipeline.workspace.table import as_series
from pipeline.workspace.workspace import Workspace

BATCH = 4000
"""How many entities are looked up at once."""

REQUEST = ContextVar("request", default="")
"""What the decisions that are being recorded get as their `request`."""


@dataclass(frozen=True)
class Session:
    settings: Settings
    workspace: Workspace
    log: Log
    by: str = ""
    note: str = ""

    def groups(self, node_ids: Iterable[bytes], proposed: Effects | None = None) -> dict[bytes, Group]:
        return forecast(self.workspace, self.log, self.settings.priority, node_ids, proposed or {})

    def case(self, bbid: str, group: Group, language: str = "") -> Case:
        if not language:
            accepted = (each for each in group.standings.values() if each.ruling.snapshot and not each.ruling.language)
            imported = drafts.imported(group.members, self.settings.priority, next((e.seen for e in accepted), None))
            return Case(bbid, group, "", imported, self.workspace.manifest.mapping_version)
        found = edition_groups(group.nodes).get(language)
        return Case(bbid, group, language, found[0] if found else None)

    def cases_of(self, entities: Sequence[Entity]) -> list[Case]:
        ids = [short_id(entity.bbid) for entity in entities]
        anchors = dict(find_anchors(self.workspace.normalized(), as_series(ids)).iter_rows())
        groups = self.groups(anchors.values())
        found = [(entity, groups.get(anchors[id_])) for id_, entity in zip(ids, entities, strict=True)]
        return [self.case(entity.bbid, group, language_of(entity)) for entity, group in found if group]

    def cases_at(self, places: Sequence[tuple[str, str]], proposed: Effects | None = None) -> list[Case]:
        """The case of each node key and language, if anything is still said of that key."""
        ids = [node_id(key) for key, _ in places]
        groups, labels = self.groups(ids, proposed), self._labels(ids)
        cases = []
        for id_, (key, language) in zip(ids, places, strict=True):
            if id_ not in groups:
                continue
            bbid, label = labels.get(id_, (own_id(key), None))
            if label:
                bbid = next((each.bbid for each in label.groups if each.language == language), bbid)
            cases.append(self.case(bbid, groups[id_], language))
        return cases

    def targets(self, *snapshots: Snapshot | None) -> Targets:
        """The id and name of the entity that each link of these snapshots leads to."""
        keys = {node_id(link.key): link.key for each in snapshots if each for link in each.description.links}
        return {keys[id_]: (bbid, label.name if label else "") for id_, (bbid, label) in self._labels(keys).items()}

    def history(self, case: Case, after: int = 0) -> list[Decision]:
        return self.log.about(case.keys, case.language, after)

    def voters(self, case: Case) -> list[str]:
        """Who wants the entity discarded. Any other decision on it, except on an update, sets their votes aside."""
        decisions = [each for each in self.history(case) if each.stands and each.action not in ("approve", "decline")]
        return [each.by for each in takewhile(lambda each: each.action == "vote", reversed(decisions))][::-1]

    def record(self, action: Action, case: Case, effects: Effects, also: Iterable[str] = (), **more: Any) -> Decision:
        """Append a decision. `also` are the keys of the other entity or record that it concerns."""
        keys = tuple(dict.fromkeys([*case.anchors, *(case.verdict.keys if case.acceptance and case.verdict else ())]))
        keys += tuple(key for key in dict.fromkeys(also) if key not in keys)
        if action in ("merge", "discard"):
            effects = {key: each and self._as_of_now(each) for key, each in effects.items()}
        revisions = [each.revision for each in effects.values() if each and each.ruling.action == "accept"]
        return self._append(action, case, keys, effects, revision=max(revisions, default=0), **more)

    def record_undo(self, undone: Sequence[Decision], effects: Effects) -> Decision:
        """Append the decision that takes others back. It is about all that they were about."""
        first, keys = undone[0], tuple(dict.fromkeys(key for each in undone for key in each.keys))
        detail = f"{first.by}'s {first.action} of {first.at[:10]}"
        return self._append("undo", first, keys, effects, detail=detail, undoes=tuple(each.id for each in undone))

    def _append(
        self, action: Action, case: Case | Decision, keys: tuple[str, ...], effects: Effects, **more: Any
    ) -> Decision:
        decision = Decision(
            id=uuid4().hex,
            at=now(),
            by=self.by,
            action=action,
            type=case.type,
            bbid=case.bbid,
            name=case.name,
            keys=keys,
            language=case.language,
            note=self.note,
            request=REQUEST.get(),
            follows=self.log.last_to_rule(keys, case.language),
            effects=effects,
            **more,
        )
        self.log.append(decision)
        return decision

    def _as_of_now(self, standing: Standing) -> Standing:
        return replace(standing, ruling=replace(standing.ruling, version=self.workspace.manifest.mapping_version))

    def _labels(self, node_ids: Iterable[bytes]) -> dict[bytes, tuple[str, drafts.Label | None]]:
        rows = find_memberships(self.workspace.normalized(), node_ids, ["label"]).select("id", "bbid", "label").rows()
        return {id_: (bbid, drafts.decode_label(label) if label else None) for id_, bbid, label in rows}


def language_of(entity: Entity) -> str:
    return entity.facts.languages[0] if entity.facts.type == "EditionGroup" and not entity.sources else ""


@contextmanager
def reading(settings: Settings) -> Iterator[Session]:
    workspace = open_workspace(settings)
    with connected(settings) as connection:
        check_log(connection, settings, workspace.manifest)
        yield Session(settings, workspace, Log(connection))


@contextmanager
def deciding(settings: Settings, by: str, note: str = "") -> Iterator[Session]:
    """All that is recorded within is kept, or none of it. A run may hold the workspace meanwhile."""
    by, note = editor(by), typed(note)
    # Checked first, or an empty log would be made in the place of a missing one.
    unpublished(settings, open_workspace(settings).manifest)
    with connected(settings, create=True) as connection, transaction(connection):
        yield Session(settings, open_workspace(settings), Log(connection), by, note)
