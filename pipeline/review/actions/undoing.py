"""Taking decisions back."""

import logging

from mappings.keys import own_id, stored_keys
from pipeline.decisions.decision import Decision, Effects, typed
from pipeline.errors import BibmillError
from pipeline.lookup.entities import NotFoundError
from pipeline.review.actions.merging import CHOSEN_IN_A_MERGE
from pipeline.review.cases.finding import find_case
from pipeline.review.cases.forecast import Group
from pipeline.review.cases.session import Session, deciding
from pipeline.settings import Settings
from pipeline.workspace.ids import node_id

log = logging.getLogger(__name__)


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
            raise BibmillError(
                f"{whole[0]} cannot be taken back, since a later decision rests on it: {later}. Take that back first. "
                f"`bibmill review undo {later.id}` does."
            )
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
    keys |= {member.key for group in _groups_of(session, keys) for member in group.members}
    # The edition groups of a work are merged and split with it, and the verdicts on them too.
    later = session.log.about(keys, None, after=session.log.number_of(whole[-1].id))
    regroups = ("merge", "split")
    rulings = {key for each in whole for key in each.effects}
    for each in reversed(later):
        if each.stands and (each.language == first.language or first.action in regroups):
            return each
        if each.stands and each.action in regroups and rulings & session.log.before(each).keys():
            return each
    return None


def _groups_of(session: Session, keys: set[str]) -> set[Group]:
    groups = session.groups(ids := [node_id(key) for key in keys])
    return {groups[id_] for id_ in ids if id_ in groups}
