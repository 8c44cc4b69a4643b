"""An entity with all decisions applied, published or not, and the guard that it is still as an editor saw it."""

from collections.abc import Iterator

from msgspec import Struct
from msgspec.json import encode
from msgspec.structs import replace
from xxhash import xxh3_64_hexdigest

from mappings.keys import own_id, public_key, stored_keys
from pipeline.decisions.database import connected, has_log
from pipeline.decisions.log import Log
from pipeline.entity import EDITION_GROUP, Entity, Relationship
from pipeline.load.ledger import Ledger
from pipeline.lookup.entities import NotFoundError, entities_by_id
from pipeline.normalize.node import Snapshot
from pipeline.review.actions.updates import Update, update_of, versions
from pipeline.review.cases.case import Case
from pipeline.review.cases.fields import RELATIONSHIPS, Targets, fields_of
from pipeline.review.cases.finding import find_case
from pipeline.review.cases.session import Session, reading
from pipeline.settings import Settings
from pipeline.workspace.manifest import Manifest
from pipeline.workspace.tables import ENTITIES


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
    in_solr: bool
    """Whether Solr has acknowledged the entity as it is here."""
    records: tuple[str, ...]
    """What `split` can take out. Empty if there is nothing to part."""


def inspect(settings: Settings, reference: str) -> Inspection:
    """All that an editor needs to know before deciding. It finds a discarded entity too."""
    with reading(settings) as session:
        return inspected(session, [find_case(session, reference)])[0]


def inspected(session: Session, cases: list[Case]) -> list[Inspection]:
    targets = session.targets(*(snapshot for case in cases for snapshot in versions(case)))
    published = entities_by_id(session.workspace, [case.bbid for case in cases])
    unloaded = _unloaded(session, [case.bbid for case in cases])
    return [_inspection(session, case, targets, published.get(case.bbid), case.bbid not in unloaded) for case in cases]


def _unloaded(session: Session, bbids: list[str]) -> set[str]:
    """Those of the entities that were written after the last load, or that Solr refused."""
    manifest = session.workspace.manifest
    ledger = Ledger.read(manifest, session.settings.collection)
    if not (receipt := ledger.receipts.get(ledger.latest)):
        return set(bbids)
    rows = session.workspace.find(ENTITIES, bbids, ["bbid", "generation"]).rows() if receipt.is_behind(manifest) else []
    return {bbid for bbid, generation in rows if generation > receipt.generation}.union(receipt.rejected.keys() & bbids)


def is_outdated(settings: Settings, manifest: Manifest, entity: Entity) -> bool:
    """Whether a decision on a published entity waits in the log. It is quick, since it forms no group."""
    if not has_log(settings):
        return False
    keys = (key for source in entity.sources for key in stored_keys(source))
    with connected(settings) as connection:
        last = Log(connection).last_number_among([entity.bbid, *entity.former_bbids, *map(own_id, keys)])
    return last > manifest.decisions


def _inspection(
    session: Session, case: Case, targets: Targets, published: Entity | None, is_loaded: bool
) -> Inspection:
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
        version=version_of(session, case),
        revision=case.verdict.revision if case.verdict else 0,
        discarded=case.is_discarded,
        discard_votes=tuple(session.voters(case)),
        update=update_of(case, targets),
        unpublished=due,
        in_solr=is_loaded and not due,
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


def waiting(settings: Settings, reference: str) -> Waiting:
    """What `show` adds to an entity."""
    found = inspect(settings, reference)
    return Waiting(bool(found.update), found.discard_votes, found.unpublished)


def version_of(session: Session, case: Case) -> str:
    """It changes with each decision on the entity and with what its records say, but not by publishing."""
    decisions = [each.id for each in session.history(case)]
    return xxh3_64_hexdigest(encode([decisions, case.imported], order="deterministic"))
