"""The parameters of an SRU request."""

from typing import NamedTuple

from pipeline.search.cql import sort_name
from pipeline.web import limits
from pipeline.web.sru.pqf import as_cql
from pipeline.web.sru.protocol import VERSIONS, DiagnosticError, Version

_LATEST = "2.0"
_COMMON = ("operation", "version", "recordPacking", "recordXMLEscaping", "httpAccept")
_PARAMETERS = {
    "explain": _COMMON,
    "searchRetrieve": (
        *(*_COMMON, "query", "queryType", "sortKeys"),
        *("startRecord", "maximumRecords", "recordSchema", "resultSetTTL"),
    ),
    "scan": (*_COMMON, "scanClause", "queryType", "responsePosition", "maximumTerms"),
}
_REFUSED = {"stylesheet": 110, "recordXPath": 72}
_IN_PQF = {"query": "x-pquery", "scanClause": "x-pScanClause"}
"""Where YAZ puts a prefix query, before version 2.0."""
_DESCENDING = {"": False, "1": False, "true": False, "0": True, "false": True}
_MOST_DIGITS = 9


class SruRequest(NamedTuple):
    given: dict[str, str]

    @property
    def version(self) -> Version:
        """The one to answer in, also if the request's is not supported."""
        asked = self.given.get("version", "1.2" if "operation" in self.given else _LATEST)
        return VERSIONS.get(asked) or VERSIONS["1.2" if asked < "2" else _LATEST]

    @property
    def operation(self) -> str:
        """In 2.0, the other parameters tell it."""
        implied = "scan" if "scanClause" in self.given else "searchRetrieve" if "query" in self.given else "explain"
        return self.given.get("operation", implied)

    def check(self) -> None:
        if self.given.get("version", _LATEST) not in VERSIONS:
            raise DiagnosticError(5, _LATEST)
        if self.operation not in _PARAMETERS:
            raise DiagnosticError(4, self.operation)
        for name in self.given:
            if name not in _PARAMETERS[self.operation] and not name.startswith("x-"):
                raise DiagnosticError(_REFUSED.get(name, 8), name)
        if self.given.get("queryType", "cql") not in ("cql", "pqf"):
            raise DiagnosticError(6, "queryType")

    def escaping(self) -> str:
        if (value := self.given.get(self.version.escaping, "xml")) not in ("xml", "string"):
            raise DiagnosticError(71, value)
        return value

    def clause(self, name: str) -> str:
        """The query or the clause to scan, in CQL."""
        if not (text := self.given.get(name, self.given.get(_IN_PQF[name], "")).strip()):
            raise DiagnosticError(7, name)
        if len(text) > limits.QUERY_CHARACTERS:
            raise DiagnosticError(12, str(limits.QUERY_CHARACTERS))
        return as_cql(text) if name not in self.given or self.given.get("queryType") == "pqf" else text

    def sort(self) -> list[str]:
        """Each of the `sortKeys` is a path, a schema, whether it ascends, whether case counts, and a missing value."""
        names = []
        for key in self.given.get("sortKeys", "").split():
            path, _, ascending, _, missing, *_ = *(part.strip('"') for part in key.split(",")), "", "", "", ""
            if ascending not in _DESCENDING:
                raise DiagnosticError(90, ascending)
            if missing not in ("", "highValue"):
                raise DiagnosticError(92, missing)
            index = path.rpartition("/")[2].rpartition(":")[2]
            names.append(sort_name(index, descending=_DESCENDING[ascending]))
        return names

    def number(self, name: str, default: int, least: int) -> int:
        text = self.given.get(name, str(default))
        if not (text.isascii() and text.isdecimal() and len(text) <= _MOST_DIGITS and int(text) >= least):
            raise DiagnosticError(6, name)
        return int(text)
