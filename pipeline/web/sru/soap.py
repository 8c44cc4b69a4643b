"""SRU in a SOAP envelope, which is how YAZ's clients send it unless they are told otherwise."""

from typing import NamedTuple

from lxml import etree

from pipeline.web import limits
from pipeline.web.elements import Element, add

SOAP_1_1 = "http://schemas.xmlsoap.org/soap/envelope/"
MEDIA_TYPES = {SOAP_1_1: "text/xml", "http://www.w3.org/2003/05/soap-envelope": "application/soap+xml"}

_AS_IN_AN_ADDRESS = {"pQuery": "x-pquery", "pScanClause": "x-pScanClause", "extraRequestData": "x-extra"}


class SoapError(Exception):
    """The body is no SRU request in an envelope."""

    def envelope(self) -> Element:
        fault = etree.Element(f"{{{SOAP_1_1}}}Fault", nsmap={"soap": SOAP_1_1})
        add(fault, "{}faultcode", "soap:Client")
        add(fault, "{}faultstring", str(self))
        return enveloped(fault, SOAP_1_1)


class Unpacked(NamedTuple):
    namespace: str
    """The envelope's."""
    parameters: dict[str, str]
    """As they would be in an address."""


def unpacked(body: bytes) -> Unpacked:
    envelope = etree.QName(parsed := _parsed(body))
    request = parsed.find("{*}Body/*")
    if envelope.localname != "Envelope" or envelope.namespace not in MEDIA_TYPES or request is None:
        raise SoapError("The body is no SOAP envelope with a request in it.")
    name = etree.QName(request)
    version = "2.0" if "oasis-open.org" in (name.namespace or "") else "1.2"
    given = {etree.QName(child).localname: child.text for child in request}
    parameters = {_AS_IN_AN_ADDRESS.get(key, key): text for key, text in given.items() if text}
    operation = name.localname.removesuffix("Request")
    return Unpacked(envelope.namespace, {"version": version, **parameters, "operation": operation})


def enveloped(content: Element, namespace: str) -> Element:
    envelope = etree.Element(f"{{{namespace}}}Envelope", nsmap={"soap": namespace})
    add(envelope, "Body").append(content)
    return envelope


def _parsed(body: bytes) -> Element:
    """No entity is expanded and nothing is fetched. SOAP forbids the DTD that could ask for either."""
    if len(body) > limits.SOAP_BYTES:
        raise SoapError(f"A SOAP request may have {limits.SOAP_BYTES:,} bytes.")
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        parsed = etree.fromstring(body, parser)
    except etree.XMLSyntaxError as error:
        raise SoapError(f"The body is not well-formed XML: {error.msg}") from None
    if parsed.getroottree().docinfo.internalDTD is not None:
        raise SoapError("A SOAP request may have no DOCTYPE.")
    return parsed
