"""Taking decisions back."""

import logging

from mappings.keys import own_id, stored_keys
from pipeline.decisions.decision import Decision, typed
from pipeline.errors import BibmillError
from pipeline.lookup.entities import NotFoundError
from pipeline.review.actions.reversal import in_the_way, made_together, rulings_before
from pipeline.review.cases.finding import find_case
from pipeline.review.cases.session import Session, deciding
from pipeline.settings import Settings

log = logging.getLogger(__name__)


class InTheWayError(BibmillError):
    """A later decision rests on the one that is to be taken back."""

    def __init__(self, decision: Decision, later: Decision) -> None:
        super().__init__(
            f"{decision} cannot be taken back, since a later decision rests on it: {later}. Take that back first. "
            f"`bibmill review undo {later.id}` does."
        )
        self.later = later


def undo(settings: Settings, reference: str, *, by: str, note: str = "") -> list[Decision]:
    """Take back the last decision on an entity, or the decision that has this id. A second call goes further back."""
    with deciding(settings, by, note) as session:
        decision = session.log.with_id(typed(reference)) or _last_on(session, reference)
        if decision.undoes:
            raise BibmillError("An undo cannot be taken back. Make the decision again.")
        if session.log.is_undone(decision.id):
            log.info("%s was taken back already.", decision)
            return []
        whole = made_together(session, decision)
        if later := in_the_way(session, whole):
            raise InTheWayError(whole[0], later)
        return [session.record_undo(whole, rulings_before(session, whole))]


def _last_on(session: Session, reference: str) -> Decision:
    try:
        case = find_case(session, reference)
        name, decisions = str(case), session.history(case)
    except NotFoundError:  # It may have gone by the very decision.
        reference = typed(reference)
        if not (last := session.log.last_on([reference.lower(), *map(own_id, stored_keys(reference))])):
            raise
        name, decisions = last.name, session.log.about(last.keys, last.language)
    if not (standing := [each for each in decisions if each.stands]):
        raise BibmillError(f"{name} has no decision to take back.")
    return standing[-1]
