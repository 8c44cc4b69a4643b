"""The one address of OAI-PMH. A fault in the request is an error in an answer that is otherwise well."""

import time

from litestar import Response

from pipeline.errors import UsageError
from pipeline.web.elements import add, document, located, root
from pipeline.web.oai.protocol import OaiError, checked, echoed, spelled
from pipeline.web.oai.verbs import VERBS, Request
from pipeline.web.routing import Visiting, route
from pipeline.web.visit import Visit

_NAMESPACE = "http://www.openarchives.org/OAI/2.0/"


@route("/oai", "GET", "POST")
def oai(visit: Visiting) -> Response[bytes]:
    now = int(time.time())  # Before the workspace is opened, or it could be later than a change that is not seen.
    response = located(root(_NAMESPACE, "OAI-PMH"), f"{_NAMESPACE}OAI-PMH.xsd")
    add(response, "responseDate", spelled(now))
    request = add(response, "request", visit.full_url("/oai"))
    try:
        arguments = checked(_pairs(visit))
        request.attrib.update([*echoed(arguments).items()])
        VERBS[arguments["verb"]](Request(visit, arguments, now), add(response, arguments["verb"]))
    except OaiError as error:
        del response[2:]
        for message in error.args:
            add(response, "error", message, code=error.code)
    return Response(document(response), media_type="text/xml")


def _pairs(visit: Visit) -> list[tuple[str, str]]:
    try:
        return [*visit.query.pairs, *visit.form.pairs]
    except UsageError as error:
        raise OaiError("badArgument", str(error)) from None
