"""The operations searchRetrieve and scan."""

from collections.abc import Iterable

from lxml import etree

from pipeline.entity import Entity
from pipeline.export.marc import has_marc, marcxml, merged_records
from pipeline.lookup.entities import entities_by_id
from pipeline.search import browse, search
from pipeline.search.cql import scan_clause
from pipeline.web import limits
from pipeline.web.dublin_core import dublin_core
from pipeline.web.elements import Element, add
from pipeline.web.sru.protocol import DiagnosticError, add_record
from pipeline.web.sru.request import SruRequest
from pipeline.web.visit import Visit

SCHEMAS = {"dc": "info:srw/schema/1/dc-v1.1", "marcxml": "info:srw/schema/1/marcxml-v1.1"}
USUAL_RECORDS, USUAL_TERMS = 10, 20

_DIAGNOSTICS = "info:srw/schema/1/diagnostics-v1.1"


def search_retrieve(visit: Visit, request: SruRequest, response: Element) -> None:
    query, escaping = request.clause("query"), request.escaping()
    asked = request.given.get("recordSchema", "dc")
    if (schema := SCHEMAS.get(asked, asked)) not in SCHEMAS.values():
        raise DiagnosticError(66, asked)
    start = request.number("startRecord", 1, 1)
    limit = max(0, min(request.number("maximumRecords", USUAL_RECORDS, 0), limits.PAGE, limits.DEPTH + 1 - start))
    offset, sort, with_marc = min(start - 1, limits.DEPTH), request.sort(), schema == SCHEMAS["marcxml"]
    found = search(
        visit.settings, query, cql=True, with_marc=with_marc, sort=sort, offset=offset, limit=limit, facet_limit=0
    )
    add(response, "numberOfRecords", found.total)
    last = min(found.total, limits.DEPTH)
    if start > max(last, 1):
        raise DiagnosticError(61, str(start))
    if not found.results:
        return
    records, entities = add(response, "records"), entities_by_id(visit.workspace, [hit.bbid for hit in found.results])
    described = (_in_marc if with_marc else _in_dublin_core)(visit, entities.values())
    for position, hit in enumerate(found.results, start):
        if hit.bbid in described:
            content = schema, described[hit.bbid]
        else:  # Solr is behind the workspace.
            content = _DIAGNOSTICS, DiagnosticError(67 if hit.bbid in entities else 65).element(request.version)
        record = add_record(records, request.version, *content, escaping)
        if request.version.number != "1.1":
            add(record, "recordIdentifier", hit.bbid)
        add(record, "recordPosition", position)
    if (following := start + len(found.results)) <= last:
        add(response, "nextRecordPosition", following)


def scan(visit: Visit, request: SruRequest, response: Element) -> None:
    index, target = scan_clause(request.clause("scanClause"))
    limit, position = request.number("maximumTerms", USUAL_TERMS, 1), request.number("responsePosition", 1, 0)
    if limit > limits.PAGE:
        raise DiagnosticError(121, str(limits.PAGE))
    if position > limit + 1:
        raise DiagnosticError(120, str(position))
    window = browse(visit.settings, index, target, offset=position - 1, limit=limit)
    # Browse fills a window at the ends of the list, where a scan just stops.
    shift = window.target_offset - (position - 1)
    if headings := window.headings[max(shift, 0) : limit + min(shift, 0)]:
        terms = add(response, "terms")
        for heading in headings:
            term = add(terms, "term")
            add(term, "value", heading.heading)
            add(term, "numberOfRecords", heading.count)


def _in_dublin_core(visit: Visit, entities: Iterable[Entity]) -> dict[str, Element]:
    return {entity.bbid: dublin_core(entity, visit.full_url(f"/entity/{entity.bbid}")) for entity in entities}


def _in_marc(visit: Visit, entities: Iterable[Entity]) -> dict[str, Element]:
    titles = list(filter(has_marc, entities))
    records = zip(titles, merged_records(visit.workspace, titles), strict=True)
    return {entity.bbid: etree.fromstring(marcxml(record)) for entity, record in records}
