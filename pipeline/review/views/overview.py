"""What has been decided on an entity, and what waits."""

from collections.abc import Iterator

from msgspec import Struct

from pipeline.decisions.decision import Decision
from pipeline.review.actions.updates import update_of, versions
from pipeline.review.cases.finding import find_case
from pipeline.review.cases.session import reading
from pipeline.settings import Settings


class Waiting(Struct, frozen=True):
    update: bool = False
    discard_votes: tuple[str, ...] = ()
    unpublished: int = 0
    """Decisions on the entity that wait for the next run."""

    def __bool__(self) -> bool:
        return bool(self.update or self.discard_votes or self.unpublished)

    def lines(self, bbid: str) -> Iterator[str]:
        if self.update:
            yield f"An update is pending. See `bibmill review diff {bbid}`."
        if self.discard_votes:
            yield f"Votes to discard it: {', '.join(self.discard_votes)}."
        if self.unpublished:
            yield f"Decisions on it wait for the next run. See `bibmill review history {bbid}`."


def history(settings: Settings, reference: str | None = None, *, limit: int = 50) -> list[Decision]:
    """The latest decisions on an entity, or on any, the oldest first."""
    with reading(settings) as session:
        return session.history(find_case(session, reference))[-limit:] if reference else session.log.recent(limit)


def waiting(settings: Settings, reference: str) -> Waiting:
    """What `show` adds to an entity."""
    with reading(settings) as session:
        case = find_case(session, reference)
        due = [each for each in session.history(case, session.workspace.manifest.decisions) if each.action != "vote"]
        return Waiting(bool(update_of(case, session.targets(*versions(case)))), tuple(session.voters(case)), len(due))
