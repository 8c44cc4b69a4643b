"""Carries acceptances and their edits through a merge or a split."""

import logging
from collections.abc import Collection, Mapping
from dataclasses import replace as with_attributes

from msgspec.structs import replace

from mappings.keys import public_key
from pipeline.decisions.decision import Effects, Standing
from pipeline.errors import BibmillError
from pipeline.normalize.node import Snapshot
from pipeline.review.actions.updates import compared, rebased, update_of, versions
from pipeline.review.cases.case import Case
from pipeline.review.cases.fields import TITLE_PARTS, Fields, fields_of
from pipeline.review.cases.session import Session
from pipeline.review.cases.threeway import ThreeWay, three_way

log = logging.getLogger(__name__)


def carried_together(session: Session, a: Case, b: Case, proposed: Effects, keep: Mapping[str, str]) -> Effects:
    """The merged entity is accepted if either part was. The first accepted one keeps its id and its values."""
    effects = _one_verdict_a_language(a, b)
    accepted = [(case, case.acceptance) for case in (a, b) if case.acceptance]
    if not accepted:
        return effects
    if len(accepted) == 2:
        effects |= b.judged(None)
    (leader, first), (_, last) = accepted[0], accepted[-1]
    (after,) = session.cases_at([(leader.anchors[0], "")], proposed | effects)
    targets = session.targets(*versions(a), *versions(b), after.imported)
    waiting = [case for case, _ in accepted if update_of(case, targets)]
    if waiting or not after.imported:
        if len(accepted) == 2:
            raise BibmillError(f"{(waiting or [b])[0]} differs from its source. Approve or decline its update first.")
        log.warning("%s has a pending update, so what the merge brings becomes part of that.", leader)
        return effects

    edited = tuple(dict.fromkeys((*first.edited, *last.edited)))
    ours = _filled_in(compared(first, after.imported, targets), yielding=set(last.edited) - set(first.edited))
    base = fields_of(after.imported, targets)
    theirs = compared(last, after.imported, targets).merged if last is not first else base
    fields = three_way(base, ours, base | {name: theirs.get(name) for name in last.edited}, edited).settled(keep)
    names = *(fields.get("aliases") or ()), *(case.live().description.name for case in (a, b))
    fields["aliases"] = tuple(name for name in dict.fromkeys(names) if name and name != fields.get("name"))
    givers = first.ours.provenance | {
        name: giver for name, giver in last.ours.provenance.items() if name in last.edited
    }
    both = _publishing(replace(first, edited=edited), replace(first.ours, provenance=givers))
    revised = rebased(after, both, after.imported, fields, targets)
    return effects | after.judged(replace(revised, revision=1 + max(first.revision, last.revision)))


def carried_apart(session: Session, case: Case, leaving: str, proposed: Effects) -> Effects:
    """The acceptance stays with the rest, unless it was of the leaving record alone. The other part is pending."""
    if not (accepted := case.acceptance):
        return {}
    anchors = tuple(key for key in accepted.ruling.anchors if key != leaving) or (leaving,)
    held = replace(accepted, ruling=replace(accepted.ruling, anchors=anchors))
    (after,) = session.cases_at([(anchors[0], "")], proposed | case.judged(held))
    targets = session.targets(*versions(case), after.imported)
    if after.imported and not update_of(case, targets):
        fields = compared(held, after.imported, targets).merged
        return case.judged(rebased(after, held, after.imported, fields, targets))
    # Nobody has approved what the source changed, so the fields wait. A record is the source of one entity only.
    if leaving not in anchors:
        held = _publishing(replace(held, base=_without(held.seen, leaving)), _without(held.ours, leaving))
    return case.judged(held)


def _filled_in(merge: ThreeWay, yielding: Collection[str]) -> Fields:
    """The other entity fills gaps and adds to lists, and replaces only the fields that yield to it."""
    fields = dict(merge.merged)
    for name, ours in merge.ours.items():
        grows = isinstance(ours, tuple) and set(ours) <= set(fields.get(name) or ())
        if not grows and name not in yielding:
            fields[name] = ours
    # Half of another title is no gap to fill.
    fields |= {name: merge.ours.get(name) for name in TITLE_PARTS if name not in yielding}
    fields["aliases"] = tuple(dict.fromkeys((*merge.ours.get("aliases", ()), *(merge.merged.get("aliases") or ()))))
    return fields


def _one_verdict_a_language(a: Case, b: Case) -> Effects:
    """Two works become one, and so do their EditionGroups in each language. An edited one's verdict prevails."""
    effects: Effects = {}
    for language in sorted({standing.ruling.language for standing in b.group.standings.values()} - {""}):
        ours, theirs = (with_attributes(case, language=language, imported=None) for case in (a, b))
        if ours.verdict and theirs.verdict:
            loser = ours if theirs.verdict.edited and not ours.verdict.edited else theirs
            if (ours.verdict.edited and theirs.verdict.edited) or ours.is_discarded != theirs.is_discarded:
                log.warning(
                    "Both works have a reviewed EditionGroup in %s. The one of %s gives way.", language, loser.bbid
                )
            effects |= loser.judged(None)
    return effects


def _publishing(standing: Standing, snapshot: Snapshot) -> Standing:
    return replace(standing, ruling=replace(standing.ruling, snapshot=snapshot))


def _without(snapshot: Snapshot, key: str) -> Snapshot:
    return replace(snapshot, sources=tuple(source for source in snapshot.sources if source != public_key(key)))
