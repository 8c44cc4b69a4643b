"""From the id in a request to its entity."""

from http import HTTPStatus

from pipeline.entity import Entity
from pipeline.lookup.entities import entities_by_id, find_ids
from pipeline.search.queries.filters import FILTERS, extra_name
from pipeline.web import limits
from pipeline.web.refusal import RefusalError
from pipeline.web.visit import Visit

_BBID_LENGTH = 36


def published(visit: Visit, reference: str) -> tuple[str, Entity | None]:
    """The id that a reference leads to, and the entity unless it is deleted or discarded."""
    if len(reference) > limits.QUERY_CHARACTERS:
        raise RefusalError(HTTPStatus.BAD_REQUEST, f"An id may have {limits.QUERY_CHARACTERS:,} characters at most.")
    if len(reference) == _BBID_LENGTH and (entity := entities_by_id(visit.workspace, [reference]).get(reference)):
        return reference, entity
    bbids = find_ids(visit.workspace, reference)
    live = entities_by_id(visit.workspace, bbids)
    return next(((bbid, live[bbid]) for bbid in bbids if bbid in live), (bbids[0], None))


def live_entity(visit: Visit, reference: str) -> Entity:
    if entity := published(visit, reference)[1]:
        return entity
    raise gone()


def gone() -> RefusalError:
    return RefusalError(HTTPStatus.GONE, "This entry was removed from the catalogue.")


def filters_of(visit: Visit) -> dict[str, list[str]]:
    """The facets and links that a search is narrowed to."""
    own = dict.fromkeys(name for name, _ in visit.query.pairs if extra_name(name))
    if len(own) > limits.FILTER_VALUES:
        raise RefusalError(HTTPStatus.BAD_REQUEST, f"A search may name {limits.FILTER_VALUES} extra fields at most.")
    filters = {name: list(dict.fromkeys(filter(None, visit.query.all(name)))) for name in (*FILTERS, *own)}
    for name, values in filters.items():
        if len(values) > limits.FILTER_VALUES:
            raise RefusalError(HTTPStatus.BAD_REQUEST, f"{name} may have {limits.FILTER_VALUES} values at most.")
    return {name: values for name, values in filters.items() if values}
