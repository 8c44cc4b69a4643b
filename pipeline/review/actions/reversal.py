"""What it takes to reverse a decision, whether by an undo or by the split of a merge."""

from pipeline.decisions.decision import Decision, Effects
from pipeline.review.cases.session import Session
from pipeline.workspace.ids import node_id

CHOSEN_IN_A_MERGE = "the values chosen in a merge"
"""The `detail` of the edit that belongs to a merge. Logs of all formats have these words."""


def made_together(session: Session, decision: Decision) -> list[Decision]:
    """A merge by field is a merge and the edit that follows it."""
    number = session.log.number_of(decision.id)
    first = number - (decision.detail == CHOSEN_IN_A_MERGE)
    found = list(session.log.whole(first + 1, after=first - 1))
    is_pair = found[0].action == "merge" and found[-1].detail == CHOSEN_IN_A_MERGE
    return found if is_pair else [found[number - first]]


def in_the_way(session: Session, whole: list[Decision]) -> Decision | None:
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


def rulings_before(session: Session, whole: list[Decision]) -> Effects:
    """The rulings that these decisions changed, as they were until the first."""
    effects: Effects = {}
    for each in reversed(whole):
        effects |= session.log.before(each)
    return effects
