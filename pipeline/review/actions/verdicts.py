"""Accepting, discarding and restoring."""

import logging
from collections.abc import Iterator, Sequence

from msgspec import Struct
from polars import col

from mappings.keys import source_of
from mappings.model import ENTITY_TYPES
from pipeline.decisions.decision import Decision, Standing
from pipeline.entity import Entity
from pipeline.errors import BibmillError, UsageError
from pipeline.migration import open_workspace
from pipeline.normalize.node import Ruling
from pipeline.review.cases.case import Case
from pipeline.review.cases.finding import find_case
from pipeline.review.cases.session import BATCH, Session, deciding
from pipeline.settings import Settings
from pipeline.tasks.progress import progress
from pipeline.workspace.entities import CONTENT, entities_of
from pipeline.workspace.tables import ENTITIES
from pipeline.workspace.workspace import Workspace

log = logging.getLogger(__name__)


class Bulk(Struct):
    accepted: int = 0
    contested: int = 0
    """Left pending, because someone has voted to discard them."""


def accept(settings: Settings, *references: str, by: str, note: str = "") -> list[Decision]:
    """Keep these entities as they are now, whatever later imports say. Those accepted already are passed over."""
    decisions = []
    with deciding(settings, by, note) as session:
        for reference in references:
            case = find_case(session, reference)
            if (case.acceptance or (case.is_in_bookbrainz and not case.verdict)) and not session.voters(case):
                log.info("%s is accepted already.", case)
            else:
                decisions.append(_accept(session, case))
    return decisions


def accept_all(
    settings: Settings, *, by: str, sources: Sequence[str] = (), types: Sequence[str] = (), note: str = ""
) -> Bulk:
    """Accept every pending entity that has a record from one of the sources, and is of one of the types.

    Each batch is recorded on its own, so that others can decide meanwhile and a second call goes on from there.
    """
    workspace, bulk = open_workspace(settings), Bulk()
    check_among(sources, sorted({name.partition("/")[0] for name in workspace.manifest.fill}), "source")
    check_among(types, ENTITY_TYPES, "type")
    with progress("Accepting", None, "entities") as advance:
        for entities in _pending(workspace, sources, types):
            with deciding(settings, by, note) as session:
                # Entities that wait to be merged share one case.
                for case in {(case.group, case.language): case for case in session.cases_of(entities)}.values():
                    if case.verdict or not case.imported:
                        continue
                    if session.voters(case):
                        bulk.contested += 1
                    else:
                        _accept(session, case)
                        bulk.accepted += 1
            advance(len(entities))
    return bulk


def discard(settings: Settings, *references: str, by: str, note: str = "") -> list[Decision]:
    """Vote to discard. The action of each decision is "vote", or "discard" once enough different people agree."""
    decisions = []
    with deciding(settings, by, note) as session:
        for reference in references:
            case = find_case(session, reference)
            voters = session.voters(case)
            if case.is_discarded:
                log.info("%s is discarded already.", case)
            elif session.by.casefold() in map(str.casefold, voters) and len(voters) < settings.discard_votes:
                log.warning(
                    "%s has already voted to discard %s. The next vote must be someone else's.", session.by, case
                )
            else:
                decisions.append(_vote(session, case, list(dict.fromkeys([*voters, session.by]))))
    return decisions


def restore(settings: Settings, *references: str, by: str, note: str = "") -> list[Decision]:
    """Undo a discard, or set aside the votes for one. An entity that was accepted returns with its edits."""
    decisions = []
    with deciding(settings, by, note) as session:
        for reference in references:
            case = find_case(session, reference)
            if case.verdict and case.is_discarded:
                decisions.append(session.record("restore", case, case.judged(case.verdict.suspended)))
            elif session.voters(case):
                decisions.append(session.record("restore", case, {}, detail="the votes to discard it are set aside"))
            else:
                raise BibmillError(f"{case} is not discarded, and nobody has voted for that.")
    return decisions


def _accept(session: Session, case: Case) -> Decision:
    snapshot = case.live()
    return session.record("accept", case, {} if case.acceptance else case.judged(case.accepting(snapshot, snapshot)))


def _vote(session: Session, case: Case, voters: list[str]) -> Decision:
    facts, needed = case.live().description, session.settings.discard_votes
    if len(voters) < needed:
        return session.record("vote", case, {}, detail=f"{len(voters)} of {needed} votes to discard it")
    # Every node is held, or a mention would bring the entity back as a stub.
    anchors = case.anchors if case.language else tuple(dict.fromkeys((*case.anchors, *case.keys)))
    ruling = Ruling(action="discard", type=case.type, anchors=anchors, language=case.language)
    return session.record(
        "discard",
        case,
        case.judged(Standing(ruling, suspended=case.acceptance)),
        detail=f"voted for by {', '.join(voters)}",
        identifiers=tuple(f"{scheme}:{value}" for scheme, values in facts.identifiers.items() for value in values),
    )


def _pending(workspace: Workspace, sources: Sequence[str], types: Sequence[str]) -> Iterator[list[Entity]]:
    for rows in workspace.scan(ENTITIES, ["type", "status", *CONTENT]):
        chosen = rows.filter(col("status") == "pending", col("type").is_in(list(types or ENTITY_TYPES)))
        for batch in chosen.iter_slices(BATCH):
            entities = list(entities_of(batch))
            if sources:
                entities = [each for each in entities if any(source_of(key) in sources for key in each.sources)]
            if entities:
                yield entities


def check_among(given: Sequence[str], known: Sequence[str], what: str) -> None:
    if unknown := [name for name in given if name not in known]:
        raise UsageError(f"There is no {what} {unknown[0]!r} here. There are: {', '.join(known) or 'none'}.")
