"""Going back to an earlier revision of an entity."""

import logging

from pipeline.decisions.decision import Decision, Standing
from pipeline.errors import BibmillError
from pipeline.review.actions.editing import FIXED, next_revision
from pipeline.review.cases.case import Case
from pipeline.review.cases.fields import Fields, Targets, changes_between, differing, fields_of, with_fields
from pipeline.review.cases.finding import find_case
from pipeline.review.cases.session import Session, deciding
from pipeline.review.cases.threeway import united
from pipeline.settings import Settings

log = logging.getLogger(__name__)


def revert(settings: Settings, reference: str, revision: int, *, by: str, note: str = "") -> list[Decision]:
    """Publish the values of an earlier revision again, as a new one. Revision 0 is what the sources say, unedited."""
    with deciding(settings, by, note) as session:
        case = find_case(session, reference)
        current = case.live()
        if not (accepted := case.acceptance):
            raise BibmillError(f"{case} is pending, so it has no revisions.")
        then, regrouped = _earlier(session, case, revision) if revision else (None, [])
        earlier = then.ours if then else accepted.seen
        snapshots = (each.ours for pair in regrouped for each in pair)
        targets = session.targets(current, earlier, accepted.seen, then.seen if then else None, *snapshots)
        old, base, wanted = (fields_of(each, targets) for each in (current, accepted.seen, earlier))
        if then and regrouped:
            wanted = _of_present_records(wanted, then, accepted, regrouped, targets)
        if not (changed := {name: value for name, value in differing(old, wanted).items() if name not in FIXED}):
            log.info("%s has these values already.", case)
            return []
        # What now differs from the sources is the editor's, and the next update must not take it away unasked.
        edited = tuple(name for name in differing(base, old | changed) if name not in FIXED)
        effects = next_revision(case, with_fields(current, changed, earlier.provenance), edited)
        detail = f"back to revision {revision}" if revision else "back to what its sources say"
        return [session.record("edit", case, effects, changes=changes_between(old, old | changed), detail=detail)]


def _earlier(session: Session, case: Case, revision: int) -> tuple[Standing, list[tuple[Standing, Standing]]]:
    """The entity's own revision of this number, and its standing before and after each merge or split since."""
    found, last, regrouped = None, None, list[tuple[Standing, Standing]]()
    for decision in session.log.whole_about(case.keys, case.language):
        own = (decision.effects.get(key) for key in case.verdicts)
        standing = next((each for each in own if each and each.ruling.action == "accept"), None) or last
        if not (decision.stands and standing):
            continue
        if standing.revision == revision and not (last and last.revision == revision):
            found, regrouped = standing, []
        elif last and decision.action in ("merge", "split"):
            regrouped.append((last, standing))
        last = standing
    if not found:
        raise BibmillError(f"{case} has no revision {revision}.")
    return found, regrouped


def _of_present_records(
    wanted: Fields, then: Standing, now: Standing, regrouped: list[tuple[Standing, Standing]], targets: Targets
) -> Fields:
    """Earlier values, with the list items that merges have brought since, and without what has left by a split."""
    steps = [(before.ours, after.ours) for before, after in regrouped] + [(then.seen, now.seen)]
    for before, after in ((fields_of(each, targets) for each in step) for step in steps):
        for name, value in differing(before, after).items():
            if isinstance(value or before[name], tuple):
                wanted[name] = united(before.get(name, ()), wanted.get(name) or (), value or ())
    seen, present = fields_of(then.seen, targets), fields_of(now.seen, targets)
    gone = set(then.seen.sources) - set(now.seen.sources)
    given = (name for name, giver in then.seen.provenance.items() if giver in gone)
    return wanted | {name: present.get(name) for name in given if wanted.get(name) == seen.get(name)}
