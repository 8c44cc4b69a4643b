"""Deciding only on what an editor has seen, and only once."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from msgspec.json import encode
from xxhash import xxh3_64_hexdigest

from pipeline.decisions.backlog import unpublished
from pipeline.decisions.database import one_transaction
from pipeline.decisions.decision import Decision
from pipeline.errors import BibmillError
from pipeline.migration import open_workspace
from pipeline.review.cases.finding import find_case
from pipeline.review.cases.session import REQUEST, reading
from pipeline.review.views.inspection import version_of
from pipeline.settings import Settings


class StaleError(BibmillError):
    """Another editor, or a run, has changed the entity meanwhile."""


class AnsweredError(StaleError):
    """The same editor has already decided otherwise on what they saw."""

    def __init__(self, decisions: list[Decision]) -> None:
        first = decisions[0]
        super().__init__(f"Your {first.action} of “{first.name}” is recorded. What you sent after it is not.")
        self.decisions = decisions


@contextmanager
def unchanged(settings: Settings, versions: Mapping[str, str]) -> Iterator[None]:
    """Decide within only if each entity still has the version that `inspect` gave. All is recorded, or nothing."""
    # Checked first, or an empty log would be made in the place of a missing one.
    unpublished(settings, open_workspace(settings).manifest)
    with one_transaction(settings):
        with reading(settings) as session:
            for reference, version in versions.items():
                case = find_case(session, reference)
                if version_of(session, case) != version:
                    decided = session.history(case)[-1:]
                    last = "".join(f" The last decision on it is {each.by}'s {each.action}." for each in decided)
                    raise StaleError(f"“{case.name}” has changed since you saw it, so this was not recorded.{last}")
        yield


def once(
    settings: Settings, versions: Mapping[str, str], decide: Callable[[], list[Decision]], *, by: str, request: object
) -> list[Decision]:
    """Call `decide` as within `unchanged`. The same request on the same versions gives the first call's decisions."""
    seen, sent = (xxh3_64_hexdigest(encode(each)) for each in ([by, sorted(versions.values())], request))
    with unchanged(settings, {}):
        with reading(settings) as session:
            earlier = [each for each in session.log.requested(seen) if not each.undone]
        if earlier:
            if earlier[0].request != f"{seen} {sent}":
                raise AnsweredError(earlier)
            return earlier
        token = REQUEST.set(f"{seen} {sent}" if versions else "")
        try:
            with unchanged(settings, versions):
                return decide()
        finally:
            REQUEST.reset(token)
