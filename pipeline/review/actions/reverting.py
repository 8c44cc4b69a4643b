"""Going back to an earlier revision."""

import logging

from msgspec.structs import replace

from pipeline.decisions.decision import Decision
from pipeline.errors import BibmillError
from pipeline.normalize.node import Snapshot
from pipeline.review.actions.merge_choices import FIXED
from pipeline.review.cases.case import Case
from pipeline.review.cases.fields import changes_between, differing, fields_of, with_fields
from pipeline.review.cases.finding import find_case
from pipeline.review.cases.session import Session, deciding
from pipeline.settings import Settings

log = logging.getLogger(__name__)


def revert(settings: Settings, reference: str, revision: int, *, by: str, note: str = "") -> list[Decision]:
    """Publish the values of an earlier revision again, as a new one. Revision 0 is what the sources say, unedited."""
    with deciding(settings, by, note) as session:
        case = find_case(session, reference)
        current = case.live()
        if not (accepted := case.acceptance):
            raise BibmillError(f"{case} is pending, so it has no revisions.")
        earlier = _revision(session, case, revision) if revision else accepted.seen
        targets = session.targets(current, earlier, accepted.seen)
        old, base = fields_of(current, targets), fields_of(accepted.seen, targets)
        wanted = differing(old, fields_of(earlier, targets))
        if not (changed := {name: value for name, value in wanted.items() if name not in FIXED}):
            log.info("%s has these values already.", case)
            return []
        # What now differs from the sources is the editor's, and the next update must not take it away unasked.
        edited = tuple(name for name in differing(base, old | changed) if name not in FIXED)
        standing = case.accepting(with_fields(current, changed, earlier.provenance), accepted.seen, edited)
        effects = case.judged(replace(standing, outlives_source=accepted.outlives_source))
        detail = f"back to revision {revision}" if revision else "back to what its sources say"
        return [session.record("edit", case, effects, changes=changes_between(old, old | changed), detail=detail)]


def _revision(session: Session, case: Case, revision: int) -> Snapshot:
    """After a merge both parts may have had one of this number. The entity's own counts."""
    found = [
        (decision.bbid == case.bbid, standing.ours)
        for decision in reversed(session.log.whole_about(case.keys, case.language))
        for standing in decision.effects.values()
        if standing and standing.ruling.action == "accept" and standing.revision == revision
    ]
    if not found:
        raise BibmillError(f"{case} has no revision {revision}.")
    return max(found, key=lambda pair: pair[0])[1]
