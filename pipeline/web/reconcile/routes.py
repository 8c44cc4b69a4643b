"""The service's manifest, batches of queries, data extension, suggestions and previews."""

from contextlib import suppress
from http import HTTPStatus
from importlib.metadata import version
from typing import Any

import msgspec
from msgspec import Raw

from mappings.model import ENTITY_TYPES
from pipeline.entity import Entity
from pipeline.lookup.entities import NotFoundError, entities_by_id
from pipeline.search import suggest
from pipeline.web import limits
from pipeline.web.finding import live_entity, published
from pipeline.web.guards.middleware import POLICY, policy
from pipeline.web.labels import worded
from pipeline.web.pages.rendering import Page, page
from pipeline.web.pages.rows import row_of_entity
from pipeline.web.reconcile.candidates import candidates
from pipeline.web.reconcile.properties import PROPERTIES, as_property, as_type, proposed, values_of
from pipeline.web.reconcile.protocol import Extension, Query, decoded
from pipeline.web.refusal import RefusalError
from pipeline.web.routing import BATCHES, SEARCHING, Reference, Visiting, route
from pipeline.web.visit import Visit

_SUGGESTED = 10


@route("/reconcile", "GET", "POST", threads=BATCHES)
def reconcile(visit: Visiting) -> dict[str, Any]:
    if text := visit.form.get("queries") or visit.query.get("queries"):
        queries = decoded("queries", text, dict[str, Raw])
        _check_size(len(queries), limits.QUERIES_IN_A_BATCH, "queries")
        return {name: {"result": _answered(visit, each)} for name, each in queries.items()}
    if text := visit.form.get("extend") or visit.query.get("extend"):
        return _extended(visit, decoded("extend", text, Extension))
    return _manifest(visit)


@route("/reconcile/suggest/entity", threads=SEARCHING)
def suggest_entities(visit: Visiting) -> dict[str, Any]:
    types = [each for each in visit.query.all("type") if each in ENTITY_TYPES][: len(ENTITY_TYPES)]
    start, prefix = _cursor(visit), visit.query.text("prefix")
    hits = suggest(visit.settings, prefix, filters={"type": types}, limit=start + _SUGGESTED).results[start:]
    return {
        "result": [
            {"id": hit.bbid, "name": hit.name, "description": hit.disambiguation, "notable": [as_type(hit.type)]}
            for hit in hits
        ]
    }


@route("/reconcile/suggest/type")
def suggest_types(visit: Visiting) -> dict[str, Any]:
    return _starting(visit, list(map(as_type, ENTITY_TYPES)))


@route("/reconcile/suggest/property")
def suggest_properties(visit: Visiting) -> dict[str, Any]:
    return _starting(visit, [{"id": pid, "name": as_property(pid)["name"]} for pid in PROPERTIES])


@route("/reconcile/properties")
def propose_properties(visit: Visiting) -> dict[str, Any]:
    type_, limit = visit.query.text("type"), visit.query.number("limit", len(PROPERTIES), 1, limits.DEPTH)
    properties = [{"id": pid, "name": as_property(pid)["name"]} for pid in proposed(type_)[:limit]]
    return {"type": type_, "limit": limit, "properties": properties}


@route("/reconcile/preview/{reference:str}")
def preview(visit: Visiting, reference: Reference) -> Page:
    entity = live_entity(visit, reference)
    numbers = {worded(scheme): values[0] for scheme, values in entity.facts.identifiers.items()}
    shown = page(visit, "preview.html", row=row_of_entity(entity), summary=entity.facts.summary, numbers=numbers)
    shown.headers[POLICY] = policy(visit, in_frames=True)
    return shown


def _answered(visit: Visit, raw: Raw) -> list[dict[str, Any]]:
    """A query that is past a limit finds nothing, and the others of its batch go on."""
    try:
        query = msgspec.json.decode(raw, type=Query)
    except msgspec.ValidationError:
        return []
    return candidates(visit.settings, visit.workspace, query)


def _manifest(visit: Visit) -> dict[str, Any]:
    service = visit.full_url("/reconcile")
    return {
        "versions": ["0.2"],
        "name": visit.catalogue.title,
        "serviceVersion": f"bibmill {version('bibmill')}",
        "identifierSpace": visit.full_url("/entity/"),
        "schemaSpace": f"{service}/properties",
        "defaultTypes": list(map(as_type, ENTITY_TYPES)),
        "batchSize": limits.QUERIES_IN_A_BATCH,
        "view": {"url": visit.full_url("/entity/{{id}}")},
        "preview": {"url": service + "/preview/{{id}}", "width": 420, "height": 160},
        "suggest": {
            kind: {"service_url": service, "service_path": f"/suggest/{kind}"}
            for kind in ("entity", "type", "property")
        },
        "extend": {"propose_properties": {"service_url": service, "service_path": "/properties"}},
    }


def _extended(visit: Visit, wanted: Extension) -> dict[str, Any]:
    _check_size(len(wanted.ids), limits.IDS_TO_EXTEND, "ids")
    found: dict[str, Entity | None] = dict(entities_by_id(visit.workspace, wanted.ids))
    for id_ in set(wanted.ids) - found.keys():  # It may have been merged away since the column was reconciled.
        with suppress(NotFoundError):
            found[id_] = published(visit, id_)[1]
    pids = [each.id for each in wanted.properties]
    rows = {id_: {pid: values_of(one, pid) if (one := found.get(id_)) else [] for pid in pids} for id_ in wanted.ids}
    return {"meta": list(map(as_property, pids)), "rows": rows}


def _starting(visit: Visit, entries: list[dict[str, str]]) -> dict[str, Any]:
    prefix = visit.query.text("prefix").casefold()
    fitting = [each for each in entries if any(text.casefold().startswith(prefix) for text in each.values())]
    return {"result": fitting[_cursor(visit) :]}


def _cursor(visit: Visit) -> int:
    return visit.query.number("cursor", 0, 0, limits.PAGE)


def _check_size(count: int, most: int, what: str) -> None:
    if count > most:
        raise RefusalError(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, f"A batch may have {most} {what} at most.")
