"""The XML of SRU's answers: records, diagnostics, and what differs between its versions."""

from typing import NamedTuple

from lxml import etree

from pipeline.web.elements import Element, add, root

MEANINGS = {
    2: "System temporarily unavailable",
    4: "Unsupported operation",
    5: "Unsupported version",
    6: "Unsupported parameter value",
    7: "Mandatory parameter not supplied",
    8: "Unsupported parameter",
    10: "Query syntax error",
    12: "Too many characters in query",
    16: "Unsupported index",
    19: "Unsupported relation",
    28: "Masking character not supported",
    47: "Cannot process query; reason unknown",
    48: "Query feature unsupported",
    61: "First record position out of range",
    65: "Record does not exist",
    66: "Unknown schema for retrieval",
    67: "Record not available in this schema",
    71: "Unsupported record packing",
    72: "XPath retrieval unsupported",
    90: "Unsupported direction",
    92: "Unsupported missing value action",
    110: "Stylesheets not supported",
    120: "Response position out of range",
    121: "Too many terms requested",
}


class Version(NamedTuple):
    number: str
    response: str
    scan: str
    diagnostic: str
    """These three are namespaces."""
    escaping: str
    """The name of the parameter and the element that say whether a record is XML or a string."""


_SRW, _OASIS = "http://www.loc.gov/zing/srw/", "http://docs.oasis-open.org/ns/search-ws/"
VERSIONS = {
    **{number: Version(number, _SRW, _SRW, f"{_SRW}diagnostic/", "recordPacking") for number in ("1.1", "1.2")},
    "2.0": Version("2.0", f"{_OASIS}sruResponse", f"{_OASIS}scan", f"{_OASIS}diagnostic", "recordXMLEscaping"),
}


class DiagnosticError(Exception):
    def __init__(self, number: int, details: str = "", message: str = "") -> None:
        super().__init__(message or MEANINGS[number])
        self.number, self.details = number, details

    def element(self, version: Version) -> Element:
        diagnostic = root(version.diagnostic, "diagnostic")
        add(diagnostic, "uri", f"info:srw/diagnostic/1/{self.number}")
        if self.details:
            add(diagnostic, "details", self.details)
        add(diagnostic, "message", str(self))
        return diagnostic


def add_record(parent: Element, version: Version, schema: str, content: Element, escaping: str) -> Element:
    record = add(parent, "record")
    add(record, "recordSchema", schema)
    add(record, version.escaping, escaping)
    if escaping == "string":
        add(record, "recordData", etree.tostring(content, encoding="unicode"))
    else:
        add(record, "recordData").append(content)
    return record
