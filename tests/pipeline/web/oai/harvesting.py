"""A harvester that holds every answer to the rules of OAI-PMH and of its schema."""

import re
from typing import NamedTuple

from lxml import etree

OAI = "http://www.openarchives.org/OAI/2.0/"

_TIME = r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ"
_WORD = r"[A-Za-z0-9_.!~*'()-]+"
_CHILDREN = {
    "OAI-PMH": r"responseDate request ((error )+|(Identify|List\w+|GetRecord) )",
    "Identify": "repositoryName baseURL protocolVersion (adminEmail )+earliestDatestamp deletedRecord granularity ",
    "ListMetadataFormats": "(metadataFormat )+",
    "metadataFormat": "metadataPrefix schema metadataNamespace ",
    "ListSets": "(set )+(resumptionToken )?",
    "set": "setSpec setName ",
    "ListIdentifiers": "(header )+(resumptionToken )?",
    "ListRecords": "(record )+(resumptionToken )?",
    "GetRecord": "record ",
    "record": "header (metadata )?",
    "header": "identifier datestamp (setSpec )*",
    "metadata": "(dc|record) ",
}
_TEXTS = {
    **dict.fromkeys(("responseDate", "datestamp", "earliestDatestamp"), _TIME),
    "adminEmail": r"\S+@(\S+\.)+\S+",
    "identifier": r"oai:[a-zA-Z][a-zA-Z0-9-]*(\.[a-zA-Z][a-zA-Z0-9-]*)+:[\w.!~*'();/?:@&=+$,%-]+",
    "setSpec": _WORD,
    "request": r"http://[^?]+/oai",
}


class Header(NamedTuple):
    bbid: str
    datestamp: str
    sets: list[str]
    is_deleted: bool


def texts(element, name):
    return [each.text for each in element.iterfind(f".//{{*}}{name}")]


def errors(root):
    return sorted({each.get("code") for each in root.iterfind("{*}error")})


def headers(root):
    return [
        Header(texts(each, "identifier")[0][-36:], *texts(each, "datestamp"), texts(each, "setSpec"), bool(each.attrib))
        for each in root.iter(f"{{{OAI}}}header")
    ]


def valid(answer):
    assert (answer.status_code, answer.headers["Content-Type"].partition(";")[0]) == (200, "text/xml"), answer.text
    root = etree.fromstring(answer.content)
    assert root.get("{http://www.w3.org/2001/XMLSchema-instance}schemaLocation") == f"{OAI} {OAI}OAI-PMH.xsd"
    for element in root.iter(f"{{{OAI}}}*"):
        name, children = etree.QName(element).localname, "".join(f"{etree.QName(each).localname} " for each in element)
        assert re.fullmatch(_CHILDREN.get(name, ""), children), (name, children)
        assert re.fullmatch(_TEXTS.get(name, ".*"), element.text or "", re.S), (name, element.text)
        if name == "record":
            assert (element[0].get("status"), len(element)) in (("deleted", 1), (None, 2))
    assert bool(root[1].attrib) != bool({"badVerb", "badArgument"} & {*errors(root)})
    return root


class Harvester:
    def __init__(self, client, path="/oai"):
        self.client, self._path = client, path

    def ask(self, verb, **arguments):
        """An argument may end in an underscore, as `from_` must."""
        given = {name.rstrip("_"): value for name, value in arguments.items() if value}
        return valid(self.client.get(self._path, params={"verb": verb, **given}))

    def pages(self, verb="ListIdentifiers", **arguments):
        """Each is asked for only when the one before has been taken."""
        page = self.ask(verb, **{"metadataPrefix": "marc21"} | arguments)
        yield page
        while token := page.findtext(".//{*}resumptionToken"):
            yield (page := self.ask(verb, resumptionToken=token))

    def listed(self, **arguments):
        return [header for page in self.pages(**arguments) for header in headers(page)]


class Mirror:
    """A copy of the catalogue or of a set. Each turn starts at the first responseDate of the turn before."""

    def __init__(self, harvester, set_=""):
        self._harvester, self._set, self._since = harvester, set_, ""
        self.records = {}

    def catch_up(self):
        """Gives the headers that came."""
        pages = list(self._harvester.pages("ListRecords", set=self._set, from_=self._since))
        self._since = texts(pages[0], "responseDate")[0]
        for record in (record for page in pages for record in page.iter(f"{{{OAI}}}record")):
            (header,) = headers(record)
            self.records.pop(header.bbid, None)
            if not header.is_deleted:
                self.records[header.bbid] = [(each.attrib.values(), each.text) for each in record[1][0].iter()][1:]
        return [header for page in pages for header in headers(page)]
