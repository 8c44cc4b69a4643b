"""Carries acceptances and their edits through a merge or a split."""

import logging
from collections.abc import Mapping
from dataclasses import replace as with_attributes

from msgspec.structs import replace

from mappings.keys import public_key
from pipeline.errors import BibmillError
from pipeline.normalize.node import Snapshot
from pipeline.review.case import Case
from pipeline.review.decision import Effects, Standing
from pipeline.review.desk import Desk
from pipeline.review.fields import fields_of
from pipeline.review.proposals import compared, rebased, update_of, versions
from pipeline.review.threeway import three_way

log = logging.getLogger(__name__)


def carried_together(desk: Desk, a: Case, b: Case, proposed: Effects, keep: Mapping[str, str]) -> Effects:
    """The merged entity is accepted if either part was, with the edits of both."""
    effects = _one_verdict_a_language(a, b)
    accepted = [(case, case.acceptance) for case in (a, b) if case.acceptance]
    if not accepted:
        return effects
    if len(accepted) == 2:
        effects |= b.judged(None)
    (after,) = desk.cases_at([(a.anchors[0], "")], proposed | effects)
    targets = desk.targets(*versions(a), *versions(b), after.imported)
    waiting = [case for case, _ in accepted if update_of(case, targets)]
    if len(accepted) == 2 and (waiting or not after.imported):
        raise BibmillError(f"{(waiting or [b])[0]} differs from its source. Approve or decline its update first.")
    if waiting or not after.imported:
        log.warning("%s has a pending update, so what the merge brings becomes part of that.", accepted[0][0])
        return effects

    standings = [standing for _, standing in accepted]
    ours, theirs = (compared(standing, after.imported, targets).merged for standing in (standings[0], standings[-1]))
    edited = tuple(dict.fromkeys(name for standing in standings for name in standing.edited))
    fields = three_way(fields_of(after.imported, targets), ours, theirs, edited).settled(keep)
    givers = standings[-1].ours.provenance | standings[0].ours.provenance
    givers |= {name: "editor" for name in edited if name in givers}
    both = _publishing(replace(standings[0], edited=edited), replace(standings[0].ours, provenance=givers))
    revised = rebased(after, both, after.imported, fields, targets)
    return effects | after.judged(replace(revised, revision=1 + max(standing.revision for standing in standings)))


def carried_apart(desk: Desk, case: Case, leaving: str, proposed: Effects) -> Effects:
    """The acceptance stays with the rest, unless it was of the leaving record alone. The other part is pending."""
    if not (accepted := case.acceptance):
        return {}
    anchors = tuple(key for key in accepted.ruling.anchors if key != leaving) or (leaving,)
    held = replace(accepted, ruling=replace(accepted.ruling, anchors=anchors))
    (after,) = desk.cases_at([(anchors[0], "")], proposed | case.judged(held))
    targets = desk.targets(*versions(case), after.imported)
    if after.imported and not update_of(case, targets):
        fields = compared(held, after.imported, targets).merged
        return case.judged(rebased(after, held, after.imported, fields, targets))
    # Nobody has approved what the source changed, so the fields wait. A record is the source of one entity only.
    if leaving not in anchors:
        held = _publishing(replace(held, base=_without(held.seen, leaving)), _without(held.ours, leaving))
    return case.judged(held)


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
