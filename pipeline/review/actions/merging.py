"""Merging and splitting against the matcher's judgement."""

import logging
from collections.abc import Iterable, Mapping

from msgspec.structs import replace

from mappings.keys import public_key
from pipeline.decisions.decision import Decision, Effects, Standing, new_ruling_key
from pipeline.errors import BibmillError
from pipeline.normalize.node import Ruling
from pipeline.review.actions.editing import revise
from pipeline.review.actions.merge_choices import chosen_values, whole_choices
from pipeline.review.actions.merge_edits import carried_apart, carried_together
from pipeline.review.actions.reversal import CHOSEN_IN_A_MERGE, made_together, rulings_before
from pipeline.review.cases.case import Case
from pipeline.review.cases.fields import Fields, fields_of
from pipeline.review.cases.finding import find_case, named_keys
from pipeline.review.cases.session import Session, deciding
from pipeline.settings import Settings

log = logging.getLogger(__name__)


def merge(
    settings: Settings, first: str, second: str, *, by: str, keep: Mapping[str, str] | None = None, note: str = ""
) -> list[Decision]:
    """Make two entities one. Where both were edited, `keep` chooses "ours" (the first's) or "theirs" for a field."""
    with deciding(settings, by, note) as session:
        a, b = comparable(session, first, second)
        if a.keys == b.keys:
            log.info("%s and %s are one entity already.", first, second)
            return []
        return [_join(session, a, b, keep or {})]


def merge_by_field(
    settings: Settings, first: str, second: str, choose: Mapping[str, str], *, by: str, note: str = ""
) -> list[Decision]:
    """Merge, and take each chosen field from the "first" or the "second", or a list from "both".

    A name or title is one choice, and the other stays as an alias. If the merge alone would give other values, an
    edit follows it.
    """
    with deciding(settings, by, note) as session:
        a, b = comparable(session, first, second)
        if a.keys == b.keys:
            log.info("%s and %s are one entity already.", first, second)
            return []
        ours, theirs = both_sides(session, a, b)
        choose = whole_choices(ours, theirs, choose)
        decisions = [_join(session, a, b, _kept_edits(a, b, choose))]
        case = find_case(session, first)
        merged = fields_of(case.live(), session.targets(case.live()))
        if changed := chosen_values(ours, theirs, merged, choose):
            decisions.append(revise(session, case, merged, changed, CHOSEN_IN_A_MERGE))
        return decisions


def _join(session: Session, a: Case, b: Case, keep: Mapping[str, str]) -> Decision:
    if a.is_in_bookbrainz and b.is_in_bookbrainz:
        raise BibmillError(f"BookBrainz has both {a} and {b}. Merge them there, and its next dump merges them here.")
    # Mentions are held too, or what the other side says could drive them out.
    ruling = Ruling(action="merge", type=a.type, anchors=(*a.keys, *b.keys))
    effects: Effects = {new_ruling_key(): Standing(ruling, sides=(a.keys, b.keys))}
    effects |= _without_splits(a.group.standings | b.group.standings, set(ruling.anchors))
    effects |= carried_together(session, a, b, effects, keep)
    return session.record("merge", a, effects, also=b.anchors, detail=f"with {b}")


def split(settings: Settings, first: str, second: str | None = None, *, by: str, note: str = "") -> list[Decision]:
    """Take a record out of its entity; or keep two records or entities apart, whether they are joined now or not."""
    with deciding(settings, by, note) as session:
        case, other = comparable(session, first, second or first)
        leaving: tuple[str, ...]
        if case.keys != other.keys:
            # Every mention of a stub is held, since any one of them may go.
            staying, leaving, effects = case.records or case.keys, other.records or other.keys, Effects()
        else:
            leaving = (_one_key(case, second or first),)
            staying = (_one_key(case, first),) if second else _rest(case, leaving[0])
            if not staying or staying == leaving:
                raise BibmillError(f"{case}: there is nothing to part {public_key(leaving[0])} from.")
            effects = _released(case, leaving[0])
        unmerged = _before_the_merge(session, case, effects)
        effects[new_ruling_key()] = Standing(Ruling(action="split", type=case.type, anchors=leaving, others=staying))
        if unmerged:
            effects |= unmerged
        elif case.keys == other.keys:
            effects |= carried_apart(session, case, leaving[0], effects)
        detail = f"{_listed(leaving)} from {_listed(staying)}"
        return [session.record("split", case, effects, also=(*leaving, *staying), detail=detail)]


def comparable(session: Session, first: str, second: str) -> tuple[Case, Case]:
    a = find_case(session, first)
    b = a if first == second else find_case(session, second)
    for case in a, b:
        case.live()
        if case.language:
            raise BibmillError(f"{case} follows its work and its editions. Merge, split or edit those.")
    if a.type != b.type:
        raise BibmillError(f"{a} and {b} are of different types, so they can never be one.")
    return a, b


def _one_key(case: Case, reference: str) -> str:
    if len(named := named_keys(case, reference)) == 1:
        return named[0]
    raise BibmillError(f"{reference} does not name one record of {case}. Give one of: {_listed(_rest(case, ''))}.")


def _rest(case: Case, key: str) -> tuple[str, ...]:
    """The other records, or else the other mentions. A redirect goes wherever its target goes."""
    others = [node for node in case.group.nodes if node.key != key and not node.tied_to()]
    records = tuple(node.key for node in others if node.key in case.records)
    return records or tuple(node.key for node in others if node.member().description)


def _without_splits(standings: dict[str, Standing], joined: set[str]) -> Effects:
    """Earlier splits give way as far as they part what is now joined."""
    effects: Effects = {}
    for key, standing in standings.items():
        ruling = standing.ruling
        if ruling.action == "split" and joined.intersection(ruling.anchors) and joined.intersection(ruling.others):
            others = tuple(other for other in ruling.others if other not in joined)
            effects[key] = Standing(replace(ruling, others=others)) if others else None
    return effects


def _released(case: Case, leaving: str) -> Effects:
    """Earlier merges let go of a record. One ends if that was all that one of its sides stood on."""
    effects: Effects = {}
    for key, standing in case.group.standings.items():
        if standing.ruling.action == "merge" and leaving in standing.keys:
            sides = tuple(tuple(each for each in side if each != leaving) for side in standing.sides)
            (left,) = (new for new, old in zip(sides, standing.sides, strict=True) if new != old)
            holds = set(left).intersection(case.records) if leaving in case.records else left
            ruling = replace(standing.ruling, anchors=(*sides[0], *sides[1]))
            effects[key] = Standing(ruling, sides=sides) if holds else None
    return effects


def _before_the_merge(session: Session, case: Case, released: Effects) -> Effects:
    """If a split just ends the merge that was last decided, each side has its own acceptance and edits again."""
    if list(released.values()) != [None]:
        return {}
    last = [each for each in session.history(case) if each.stands and each.action != "vote"][-1:]
    whole = made_together(session, last[0]) if last else []
    is_that_merge = whole and whole[0].action == "merge" and all(whole[0].effects.get(key) for key in released)
    return rulings_before(session, whole) if is_that_merge else {}


def _listed(keys: Iterable[str]) -> str:
    return ", ".join(map(public_key, keys))


def both_sides(session: Session, a: Case, b: Case) -> tuple[Fields, Fields]:
    targets = session.targets(a.live(), b.live())
    return fields_of(a.live(), targets), fields_of(b.live(), targets)


def _kept_edits(a: Case, b: Case, choose: Mapping[str, str]) -> dict[str, str]:
    """A choice also settles a field that both entities have had edited."""
    clashing = set(a.acceptance.edited).intersection(b.acceptance.edited) if a.acceptance and b.acceptance else ()
    return {name: "theirs" if side == "second" else "ours" for name, side in choose.items() if name in clashing}
