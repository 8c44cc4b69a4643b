"""What pages and API do around every decision."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from pipeline import review
from pipeline.errors import BibmillError, DamagedFileError
from pipeline.web.refusal import refusal_of
from pipeline.web.visit import Visit


@contextmanager
def deciding(visit: Visit, versions: Mapping[str, str]) -> Iterator[str]:
    """Gives the editor's name. What is decided within is guarded by the versions, and then published."""
    if not visit.identity:
        raise ValueError("the route lets others than editors in")
    with telling_why(), review.unchanged(visit.settings, versions):
        yield visit.identity.user.name
    visit.site.publisher.wake(visit.settings)


@contextmanager
def telling_why() -> Iterator[None]:
    """An editor is told why an entity's state does not allow something."""
    try:
        yield
    except DamagedFileError:
        raise
    except BibmillError as error:
        raise refusal_of(error, deciding=True) from error
