"""The six verbs. Each fills the element that is named after it."""

from dataclasses import dataclass
from uuid import UUID

from msgspec.structs import replace

from pipeline.export.gaps import NO_LIBRARIES
from pipeline.web import limits
from pipeline.web.elements import Element, add
from pipeline.web.oai.names import bbid_in, domain, identifier_start, set_spec
from pipeline.web.oai.protocol import GRANULARITY, TOKEN, OaiError, period, spelled
from pipeline.web.oai.records import FORMATS, Page, format_of
from pipeline.web.oai.tokens import Place, place_of, token_of
from pipeline.web.visit import Visit
from pipeline.workspace.datestamps import Datestamps
from pipeline.workspace.items import ALL_GENERATIONS, WHOLE_CATALOGUE, Item, find_item, list_items


@dataclass(frozen=True)
class Request:
    visit: Visit
    arguments: dict[str, str]
    now: int

    def datestamps(self, start: int | None = None) -> Datestamps:
        return Datestamps(self.visit.workspace.manifest, self.now, start)


def _identify(request: Request, answer: Element) -> None:
    visit = request.visit
    add(answer, "repositoryName", visit.catalogue.title)
    add(answer, "baseURL", visit.full_url("/oai"))
    add(answer, "protocolVersion", "2.0")
    add(answer, "adminEmail", visit.settings.admin_email or f"postmaster@{domain(visit.settings)}")
    add(answer, "earliestDatestamp", spelled(request.datestamps().earliest))
    add(answer, "deletedRecord", "persistent")
    add(answer, "granularity", GRANULARITY)


def _list_formats(request: Request, answer: Element) -> None:
    if "identifier" in request.arguments and not _item(request).live:
        raise OaiError("noMetadataFormats", "This item was deleted.")
    for prefix, format_ in FORMATS.items():
        element = add(answer, "metadataFormat")
        add(element, "metadataPrefix", prefix)
        add(element, "schema", format_.schema)
        add(element, "metadataNamespace", format_.namespace)


def _list_sets(request: Request, answer: Element) -> None:
    if TOKEN in request.arguments:
        raise OaiError("badResumptionToken", "The list of sets has one page, and no token.")
    for spec, library in _sets(request).items():
        element = add(answer, "set")
        add(element, "setSpec", spec)
        add(element, "setName", library)


def _get_record(request: Request, answer: Element) -> None:
    format_ = format_of(request.arguments["metadataPrefix"])
    Page(request.visit, request.datestamps(), [_item(request)]).add_records(answer, format_)


def _list(request: Request, answer: Element) -> None:
    """ListIdentifiers and ListRecords."""
    arguments, workspace, verb = request.arguments, request.visit.workspace, request.arguments["verb"]
    if TOKEN in arguments:
        place = place_of(arguments[TOKEN], verb, workspace.manifest)
    else:
        place = Place(arguments["metadataPrefix"], arguments.get("set", ""), *period(arguments))
    format_, library, datestamps = (
        format_of(place.prefix),
        _library(request, place.set),
        request.datestamps(place.start),
    )
    items = list_items(workspace, library, datestamps.generations(place.end), place.bbid, limits.PAGE + 1)
    if place.cursor and not items:
        # All that was left has changed since, and is past `until`. A page may have such an item, but not be empty.
        items = list_items(workspace, library, ALL_GENERATIONS, place.bbid, 1)
    if not items:
        raise OaiError("noRecordsMatch", "No item has a datestamp in that period.")

    page = Page(request.visit, datestamps, items[: limits.PAGE], library)
    if verb == "ListRecords":
        page.add_records(answer, format_)
    else:
        page.add_headers(answer)
    if len(items) > limits.PAGE:
        following = replace(place, bbid=UUID(items[-1].bbid), cursor=place.cursor + limits.PAGE)
        add(answer, TOKEN, token_of(following, verb, workspace.manifest), cursor=str(place.cursor))
    elif place.cursor:
        add(answer, TOKEN, cursor=str(place.cursor))


VERBS = {
    "Identify": _identify,
    "ListMetadataFormats": _list_formats,
    "ListSets": _list_sets,
    "GetRecord": _get_record,
    "ListIdentifiers": _list,
    "ListRecords": _list,
}


def _item(request: Request) -> Item:
    visit = request.visit
    bbid = bbid_in(request.arguments["identifier"], visit.settings)
    if not (item := find_item(visit.workspace, bbid) if bbid else None):
        raise OaiError("idDoesNotExist", f"An identifier is {identifier_start(visit.settings)} and an edition's bbid.")
    return item


def _sets(request: Request) -> dict[str, str]:
    """The libraries by their specs."""
    manifest = request.visit.workspace.manifest
    if NO_LIBRARIES.sources(manifest):
        raise OaiError("noSetHierarchy", "This catalogue has no sets until its operator runs `bibmill backfill`.")
    if not (libraries := manifest.libraries):
        raise OaiError("noSetHierarchy", "No library has holdings in this catalogue, so it has no sets.")
    return {set_spec(library): library for library in libraries}


def _library(request: Request, spec: str) -> str:
    if not spec:
        return WHOLE_CATALOGUE
    if not (library := _sets(request).get(spec)):
        raise OaiError("noRecordsMatch", "There is no such set. ListSets gives them all.")
    return library
