"""The one address of SRU. A fault in the request is a diagnostic in an answer that is otherwise well."""

from http import HTTPStatus

from litestar import Response

from pipeline.errors import BibmillError, SweptFileError
from pipeline.search.cql import CqlError
from pipeline.web.elements import Element, add, document, root
from pipeline.web.refusal import RefusalError, refusal_of
from pipeline.web.routing import BATCHES, Visiting, route
from pipeline.web.sru import soap
from pipeline.web.sru.explain import explain
from pipeline.web.sru.protocol import DiagnosticError
from pipeline.web.sru.request import SruRequest
from pipeline.web.sru.retrieval import scan, search_retrieve
from pipeline.web.visit import Visit

_OPERATIONS = {"explain": explain, "searchRetrieve": search_retrieve, "scan": scan}


@route("/sru", "GET", "POST", threads=BATCHES)
def sru(visit: Visiting) -> Response[bytes]:
    envelope, parameters = "", {name: value for name, value in (*visit.query.pairs, *visit.form.pairs) if value}
    if visit.body and "xml" in visit.headers.get("content-type", ""):
        try:
            envelope, parameters = soap.unpacked(visit.body)
        except soap.SoapError as error:
            return Response(document(error.envelope()), status_code=HTTPStatus.BAD_REQUEST, media_type="text/xml")
    response, outage = _answer(visit, SruRequest(parameters))
    status, headers = (outage.status, outage.headers) if outage else (HTTPStatus.OK, {})
    content = document(soap.enveloped(response, envelope) if envelope else response)
    return Response(content, status_code=status, headers=headers, media_type=soap.MEDIA_TYPES.get(envelope, "text/xml"))


def _answer(visit: Visit, request: SruRequest) -> tuple[Element, RefusalError | None]:
    """With the refusal, if the fault is that Solr or the workspace is away."""
    version, operation = request.version, request.operation if request.operation in _OPERATIONS else "explain"
    response = root(version.scan if operation == "scan" else version.response, f"{operation}Response")
    add(response, "version", version.number)
    diagnostic, outage = None, None
    try:
        request.check()
        _OPERATIONS[operation](visit, request, response)
    except DiagnosticError as error:
        diagnostic = error
    except CqlError as error:
        diagnostic = DiagnosticError(error.diagnostic, error.details, str(error))
    except SweptFileError:
        raise
    except BibmillError as error:
        refusal = refusal_of(error)
        outage = refusal if refusal.status == HTTPStatus.SERVICE_UNAVAILABLE else None
        diagnostic = DiagnosticError(2 if outage else 47, message=str(refusal))
    if diagnostic:
        if operation == "searchRetrieve" and response.find("{*}numberOfRecords") is None:
            add(response, "numberOfRecords", 0)
        add(response, "diagnostics").append(diagnostic.element(version))
    return response, outage
