"""An entity with all decisions applied, published or not, and the guard that it is still as an editor saw it."""

import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import islice

from msgspec import Struct
from msgspec.json import encode
from msgspec.structs import replace
from xxhash import xxh3_64_hexdigest

from mappings.keys import own_id, public_key, stored_keys
from pipeline.decisions.backlog import unpublished
from pipeline.decisions.database import connected, has_log, one_transaction
from pipeline.decisions.decision import Decision
from pipeline.decisions.log import Log
from pipeline.entity import EDITION_GROUP, Entity, Relationship
from pipeline.errors import BibmillError
from pipeline.lookup.entities import NotFoundError, entities_by_id
from pipeline.migration import open_workspace
from pipeline.normalize.node import Snapshot
from pipeline.review.actions.updates import Update, update_of, versions
from pipeline.review.cases.case import Case
from pipeline.review.cases.fields import RELATIONSHIPS, Targets, fields_of
from pipeline.review.cases.finding import find_case
from pipeline.review.cases.session import Session, reading
from pipeline.settings import Settings
from pipeline.workspace.manifest import Manifest


class Inspection(Struct, frozen=True, kw_only=True):
    entity: Entity
    version: str
    """For `unchanged`."""
    revision: int
    discarded: bool
    discard_votes: tuple[str, ...]
    update: Update | None
    unpublished: int
    """Decisions on it that wait to be published. Votes are not counted."""
    records: tuple[str, ...]
    """What `split` can take out. Empty if there is nothing to part."""


def inspect(settings: Settings, reference: str) -> Inspection:
    """All that an editor needs to know before deciding. It finds a discarded entity too."""
    with reading(settings) as session:
        return inspected(session, [find_case(session, reference)])[0]


def inspected(session: Session, cases: list[Case]) -> list[Inspection]:
    targets = session.targets(*(snapshot for case in cases for snapshot in versions(case)))
    published = entities_by_id(session.workspace, [case.bbid for case in cases])
    return [_inspection(session, case, targets, published.get(case.bbid)) for case in cases]


def is_outdated(settings: Settings, manifest: Manifest, entity: Entity) -> bool:
    """Whether a decision on a published entity waits in the log. It is quick, since it forms no group."""
    if not has_log(settings):
        return False
    keys = (key for source in entity.sources for key in stored_keys(source))
    with connected(settings) as connection:
        last = Log(connection).last_number_among([entity.bbid, *entity.former_bbids, *map(own_id, keys)])
    return last > manifest.decisions


def _inspection(session: Session, case: Case, targets: Targets, published: Entity | None) -> Inspection:
    due = sum(each.action != "vote" for each in session.history(case, session.workspace.manifest.decisions))
    if published and not (due and case.current):
        entity = published
    elif case.current:
        entity = _as_decided(case, case.current, targets, published)
    else:
        raise NotFoundError(f"The entity {case.bbid} was deleted.")
    parts = case.records or tuple(member.key for member in case.group.members if member.description)
    return Inspection(
        entity=entity,
        version=_version(session, case),
        revision=case.verdict.revision if case.verdict else 0,
        discarded=case.is_discarded,
        discard_votes=tuple(session.voters(case)),
        update=update_of(case, targets),
        unpublished=due,
        records=tuple(map(public_key, parts)) if len(parts) > 1 and not case.language else (),
    )


def _as_decided(case: Case, snapshot: Snapshot, targets: Targets, published: Entity | None) -> Entity:
    """What only normalize can work out, such as the disambiguation, stays as it is published."""
    base = published or Entity(bbid=case.bbid, facts=snapshot.description)
    related = (
        each for name, own in fields_of(snapshot, targets).items() if name.startswith(RELATIONSHIPS) for each in own
    )
    relationships = [
        Relationship(each.link.role, each.bbid, each.name, each.link.target.type, each.link.target.heading, each.number)
        for each in related
    ]
    if all(each.type != EDITION_GROUP for each in relationships):
        relationships += (each for each in base.relationships if each.type == EDITION_GROUP)
    return replace(
        base,
        facts=replace(snapshot.description, links=()),
        sources=snapshot.sources,
        provenance=snapshot.provenance,
        status="accepted" if case.acceptance or case.is_in_bookbrainz else "pending",
        relationships=tuple(relationships),
    )


class Waiting(Struct, frozen=True):
    update: bool = False
    discard_votes: tuple[str, ...] = ()
    unpublished: int = 0
    """Decisions on the entity that wait for the next run."""

    def __bool__(self) -> bool:
        return bool(self.update or self.discard_votes or self.unpublished)

    def lines(self, bbid: str) -> Iterator[str]:
        if self.update:
            yield f"An update is pending. See `bibmill review diff {bbid}`."
        if self.discard_votes:
            yield f"Votes to discard it: {', '.join(self.discard_votes)}."
        if self.unpublished:
            yield f"Decisions on it wait for the next run. See `bibmill review history {bbid}`."


def history(settings: Settings, reference: str | None = None, *, limit: int = 50) -> list[Decision]:
    """The latest decisions on an entity, or on any, the oldest first."""
    with reading(settings) as session:
        if reference:
            return session.history(find_case(session, reference))[-limit:]
        return [each for _, each in islice(session.log.newest(sys.maxsize), limit)][::-1]


def waiting(settings: Settings, reference: str) -> Waiting:
    """What `show` adds to an entity."""
    found = inspect(settings, reference)
    return Waiting(bool(found.update), found.discard_votes, found.unpublished)


class StaleError(BibmillError):
    """Another editor, or a run, has changed the entity meanwhile."""


def _version(session: Session, case: Case) -> str:
    """It changes with each decision on the entity and with what its records say, but not by publishing."""
    decisions = [each.id for each in session.history(case)]
    return xxh3_64_hexdigest(encode([decisions, case.imported], order="deterministic"))


@contextmanager
def unchanged(settings: Settings, versions: Mapping[str, str]) -> Iterator[None]:
    """Decide within only if each entity still has the version that `inspect` gave. All is recorded, or nothing."""
    # Checked first, or an empty log would be made in the place of a missing one.
    unpublished(settings, open_workspace(settings).manifest)
    with one_transaction(settings):
        with reading(settings) as session:
            for reference, version in versions.items():
                case = find_case(session, reference)
                if _version(session, case) != version:
                    decided = session.history(case)[-1:]
                    last = "".join(f" The last decision on it is {each.by}'s {each.action}." for each in decided)
                    raise StaleError(f"“{case.name}” has changed since you saw it, so nothing was recorded.{last}")
        yield
