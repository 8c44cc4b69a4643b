"""Taking decisions back."""

import logging

from mappings.keys import own_id, stored_keys
from pipeline.decisions.decision import Decision, Effects, typed
from pipeline.errors import BibmillError
from pipeline.lookup.entities import NotFoundError
from pipeline.review.actions.merging import CHOSEN_IN_A_MERGE
from pipeline.review.cases.finding import find_case
from pipeline.review.cases.session import Session, deciding
from pipeline.settings import Settings
from pipeline.workspace.ids import node_id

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
        whole = _made_together(session, decision)
        if later := _in_the_way(session, whole):
            raise InTheWayError(whole[0], later)
        effects: Effects = {}
        for each in reversed(whole):
            effects |= session.log.before(each)
        return [session.record_undo(whole, effects)]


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


def _made_together(session: Session, decision: Decision) -> list[Decision]:
    """A merge by field is a merge and the edit that follows it."""
    number = session.log.number_of(decision.id)
    first = number - (decision.detail == CHOSEN_IN_A_MERGE)
    found = list(session.log.whole(first + 1, after=first - 1))
    is_pair = found[0].action == "merge" and found[-1].detail == CHOSEN_IN_A_MERGE
    return found if is_pair else [found[number - first]]


def _in_the_way(session: Session, whole: list[Decision]) -> Decision | None:
    """The last decision since on any entity that these concern, as the entities are now."""
    first, keys = whole[0], {key for each in whole for key in each.keys}
    groups = session.groups(ids := [node_id(key) for key in keys])
    keys |= {member.key for group in set(map(groups.get, ids)) if group for member in group.members}
    rulings = {key for each in whole for key in each.effects}

    def rests_on_it(later: Decision) -> bool:
        # A work and its edition groups have the same keys. Only a merge or a split of the work concerns them all.
        is_same = later.language == first.language or first.action in ("merge", "split")
        return later.stands and (is_same or not rulings.isdisjoint(later.effects))

    since = session.log.whole_about(keys, None, after=session.log.number_of(whole[-1].id))
    return next(filter(rests_on_it, reversed(since)), None)
