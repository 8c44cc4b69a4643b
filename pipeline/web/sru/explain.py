"""The operation explain: the server's description of itself, in ZeeRex."""

from urllib.parse import urlsplit

from pipeline.search.cql import INDEX_NAMES, CqlError, scan_clause
from pipeline.web import limits
from pipeline.web.elements import Element, add, root
from pipeline.web.labels import worded
from pipeline.web.sru.protocol import add_record
from pipeline.web.sru.request import SruRequest
from pipeline.web.sru.retrieval import SCHEMAS, USUAL_RECORDS
from pipeline.web.visit import Visit

_ZEEREX = "http://explain.z3950.org/dtd/2.0/"
_SETS = {
    "cql": "info:srw/cql-context-set/1/cql-v1.2",
    "dc": "info:srw/cql-context-set/1/dc-v1.1",
    "bath": "http://zing.z3950.org/cql/bath/2.0/",
    "rec": "info:srw/cql-context-set/2/rec-1.1",
}
_INDEXES = {
    "cql": ("serverChoice", "allRecords"),
    "dc": (
        "title",
        "creator",
        "contributor",
        "subject",
        "publisher",
        "date",
        "type",
        "language",
        "format",
        "identifier",
    ),
    "bath": (
        *("name", "personalName", "corporateName", "conferenceName", "uniformTitle", "keyTitle", "seriesTitle"),
        *("topicalSubject", "geographicName", "genreForm", "notes", "possessingInstitution"),
        *("isbn", "issn", "lccn", "standardIdentifier", "lcCallNumber", "deweyClassification"),
    ),
    "rec": ("id",),
}
_TITLES = {"dc": "Dublin Core", "marcxml": "MARCXML, for editions and catalogued series"}


def explain(visit: Visit, request: SruRequest, response: Element) -> None:
    record, address = root(_ZEEREX, "explain"), urlsplit(visit.full_url("/sru"))
    server = add(record, "serverInfo", protocol="SRU", version=request.version.number, transport=address.scheme)
    add(server, "host", address.hostname)
    add(server, "port", address.port or (443 if address.scheme == "https" else 80))
    add(server, "database", address.path.lstrip("/"))
    database = add(record, "databaseInfo")
    add(database, "title", visit.catalogue.title)
    add(database, "description", f"These indexes need no context set: {', '.join(INDEX_NAMES)}.")
    _add_indexes(add(record, "indexInfo"))
    schemas = add(record, "schemaInfo")
    for name, identifier in SCHEMAS.items():
        add(add(schemas, "schema", identifier=identifier, name=name, retrieve="true"), "title", _TITLES[name])
    config = add(record, "configInfo")
    add(config, "default", USUAL_RECORDS, type="numberOfRecords")
    add(config, "default", "dc", type="retrieveSchema")
    add(config, "setting", limits.PAGE, type="maximumRecords")
    add_record(response, request.version, _ZEEREX, record, request.escaping())


def _add_indexes(indexes: Element) -> None:
    for name, identifier in _SETS.items():
        add(indexes, "set", name=name, identifier=identifier)
    for set_, names in _INDEXES.items():
        for name in names:
            index = add(indexes, "index", search="true", scan=str(_can_scan(name)).lower())
            add(index, "title", worded(name))
            add(add(index, "map"), "name", name, set=set_)


def _can_scan(index: str) -> bool:
    try:
        return bool(scan_clause(f"{index} = a"))
    except CqlError:
        return False
