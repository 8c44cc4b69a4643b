"""YAZ's clients with their default settings, and the SOAP that they speak."""

import re
import subprocess

import pytest
from lxml import etree

from tests.pipeline.web.records import ALMANACS

SOAP = "http://schemas.xmlsoap.org/soap/envelope/"
ALMANAC = "dc.title = almanac and type = Edition"


def typed(program, library, *lines):
    opening = f"{'open' if program == 'yaz-client' else 'connect'} {library.url}/sru"
    script = "\n".join([opening, *lines, "quit\n"])
    return subprocess.run(
        [program], input=script, capture_output=True, text=True, timeout=120, cwd=library.folder
    ).stdout


def hits(output):
    return [int(first or second) for first, second in re.findall(r"Number of hits: (\d+)|: (\d+) hits", output)]


def test_yaz_client_searches_shows_scans_and_explains(library):
    queries = "bath.personalName = fenn", "srw.serverChoice = almanac", "bath.name = fenn"
    output = typed(
        "yaz-client",
        library,
        "schema marcxml",
        *(f"find {query}" for query in queries),
        f"find {ALMANAC} sortBy dc.date/sort.descending",
        "show 2",
        "scan dc.creator = fenn",
        "explain",
        "sru soap 2.0",
        "find colour = red",
    )
    assert hits(output)[:4] == [ALMANACS] * 4
    for expected in f"Almanac number {ALMANACS - 1}<", "Fenn, Oda, 1850-1940", "Harbour Library", "diagnostic/1/16":
        assert expected in output


def test_zoomsh_searches_by_prefix_queries_and_by_cql_and_sorts(library):
    output = typed(
        "zoomsh",
        library,
        "set schema marcxml",
        "search almanac",
        "search @and @attr 1=1003 fenn @attr 1=31 @attr 2=2 1872",
        "search @not @attr 1=4 @attr 5=1 almana @attr 1=4 @attr 6=3 {Almanac number 4}",
        'search @attrset bib-1 @attr 1=4 @attr 3=1 @attr 4=1 "almanac number 4"',
        "search @attr 1=7 0261102214",
        "sortby sru11 dc.date > title <",
        f"search cql:{ALMANAC}",
        "show 0 1",
        "sortby cql dc.date <",
        f"search cql:{ALMANAC}",
        "show 1 1",
        "scan @attr 1=1003 fenn",
        "search @attr 1=9999 x",
    )
    assert hits(output) == [ALMANACS, 2, ALMANACS - 1, 7, 1, ALMANACS, ALMANACS]
    assert re.findall(r'code="a">Almanac number (\d+)</subfield></datafield><datafield tag="260"', output) == [
        "45",
        "2",
    ]
    assert ("Fenn, Oda, 1850-1940" in output, "diagnostic/1:16" in output) == (True, True)


def envelope(query, namespace=SOAP, before=""):
    request = (
        f"<searchRetrieveRequest xmlns='http://www.loc.gov/zing/srw/'><query>{query}</query></searchRetrieveRequest>"
    )
    return f"{before}<e:Envelope xmlns:e='{namespace}'><e:Header/><e:Body><!-- a -->{request}</e:Body></e:Envelope>"


@pytest.mark.parametrize(
    ("namespace", "type_"), [(SOAP, "text/xml"), ("http://www.w3.org/2003/05/soap-envelope", "application/soap+xml")]
)
def test_the_answer_comes_in_the_request_s_kind_of_envelope(reader, namespace, type_):
    answer = reader.post("/sru", data=envelope(ALMANAC, namespace).encode("utf-16"), headers={"Content-Type": type_})
    count = etree.fromstring(answer.content).findtext(f"{{{namespace}}}Body/*/{{*}}numberOfRecords")
    assert (count, answer.headers["Content-Type"].partition(";")[0]) == (str(ALMANACS), type_)


def test_a_body_with_entities_or_past_the_limit_or_of_another_kind_gets_a_fault(reader, tmp_path):
    (file := tmp_path / "own.txt").write_text("almanac")
    nested = "".join(f'<!ENTITY a{level} "{f"&a{level + 1};" * 10}">' for level in range(9))
    bodies = {
        "DOCTYPE": envelope("&a;", before=f'<!DOCTYPE e [<!ENTITY a SYSTEM "{file.as_uri()}">]>'),
        "DOCTYPE|well-formed": envelope("&a0;", before=f'<!DOCTYPE e [{nested}<!ENTITY a9 "a">]>'),
        "65,536 bytes": envelope("a" * 70_000),
        "well-formed": "<a>" * 5000,
        "no SOAP envelope": envelope("a", "urn:other"),
    }
    for message, body in bodies.items():
        answer = reader.post("/sru", data=body, headers={"Content-Type": "text/xml"})
        assert answer.status_code == 400
        assert re.search(message, etree.fromstring(answer.content).findtext(".//{*}Fault/faultstring"))
