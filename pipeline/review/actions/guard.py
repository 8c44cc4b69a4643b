"""Keeps an editor from deciding on an entity that has changed since they saw it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from msgspec.json import encode
from xxhash import xxh3_64_hexdigest

from pipeline.decisions.backlog import unpublished
from pipeline.decisions.database import one_transaction
from pipeline.errors import BibmillError
from pipeline.migration import open_workspace
from pipeline.review.cases.case import Case
from pipeline.review.cases.finding import find_case
from pipeline.review.cases.session import Session, reading
from pipeline.settings import Settings


class StaleError(BibmillError):
    """Another editor, or a run, has changed the entity meanwhile."""


def version_of(session: Session, case: Case) -> str:
    """It changes with each decision on the entity and with what its records say, but not by publishing."""
    decisions = [each.id for each in session.history(case)]
    return xxh3_64_hexdigest(encode([decisions, case.imported], order="deterministic"))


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
                    raise StaleError(f"“{case.name}” has changed since you saw it, so nothing was recorded.{last}")
        yield
