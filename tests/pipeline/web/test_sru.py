import io

import pymarc
import pytest
import sruthi
from lxml import etree

from pipeline import api
from pipeline.export.marc import has_marc
from tests.pipeline.web.records import ALMANACS, MARKUP

OASIS = "http://docs.oasis-open.org/ns/search-ws/"


def ask(reader, **parameters):
    answer = reader.get("/sru", params=parameters)
    assert answer.status_code == 200
    return etree.fromstring(answer.content)


def found(root, name):
    return [each.text for each in root.iterfind(f".//{{*}}{name}")]


def test_a_public_client_pages_through_dublin_core(library):
    query = "dc.title = almanac and type = Edition sortBy year"
    records = sruthi.searchretrieve(f"{library.url}/sru", query, maximum_records=20)
    assert records.count == ALMANACS
    assert [record["title"] for record in records] == [f"Almanac number {n}" for n in range(1, ALMANACS + 1)]
    assert (records[0]["creator"], records[0]["date"]) == ("Fenn, Oda, 1850-1940", "1871")


def test_a_public_client_reads_explain_and_can_search_each_index_in_it(library, reader):
    explained = sruthi.explain(f"{library.url}/sru")
    assert (explained.server["port"], explained.database["title"]) == (int(library.url[17:]), "Harbour Library")
    assert (list(explained.schema), explained.config["maximumRecords"]) == (["dc", "marcxml"], 100)
    indexes = [f"{set_}.{name}" for set_, names in explained.index.items() for name in names]
    assert {"dc.title", "bath.isbn"} <= set(indexes)
    for index in indexes:
        term = "Work" if index == "dc.type" else "1990"
        assert found(ask(reader, query=f"{index} = {term}", maximumRecords=0), "message") == []


def test_a_public_client_is_told_of_a_fault(library):
    with pytest.raises(sruthi.SruError, match="info:srw/diagnostic/1/16"):
        sruthi.searchretrieve(f"{library.url}/sru", "colour = red")


def test_marcxml_is_the_merged_record_also_of_an_edition_without_a_marc_member(reader):
    root = ask(reader, query="lccn = 38005859 or isbn = 0261102214 sortBy year", recordSchema="marcxml")
    data = root.iterfind(".//{*}recordData/*")
    records = [pymarc.parse_xml_to_array(io.BytesIO(etree.tostring(each)))[0] for each in data]
    assert [record["001"].data for record in records] == found(root, "recordIdentifier")
    assert [record["245"]["a"][:10].lower() for record in records] == ["the hobbit"] * 2


def test_under_marcxml_only_what_has_marc_is_counted_and_paged(library, reader):
    entities = [entity for entity in api.entities(library.settings) if entity.facts.name]
    expected = sorted(entity.bbid for entity in entities if has_marc(entity))
    assert {"Edition", "Series"} == {entity.facts.type for entity in entities if has_marc(entity)}
    bbids, start = [], ["1"]
    while start:
        root = ask(reader, query="cql.allRecords = 1", recordSchema="marcxml", maximumRecords=40, startRecord=start)
        assert (found(root, "numberOfRecords"), found(root, "uri")) == ([str(len(expected))], [])
        bbids, start = bbids + found(root, "recordIdentifier"), found(root, "nextRecordPosition")
    assert sorted(bbids) == expected


@pytest.mark.parametrize(
    ("keys", "first"),
    [("dc.date", 1), ("date,,0", ALMANACS), ('author,dc "/dc/dc:date",dc,false,1,highValue', ALMANACS)],
)
def test_sort_keys_give_the_order(reader, keys, first):
    root = ask(reader, query="title = almanac and type = Edition sortBy title", sortKeys=keys, maximumRecords=1)
    assert found(root, "title") == [f"Almanac number {first}"]


def test_a_publisher_s_number_is_found_in_any_spelling_and_no_other_number_is(reader):
    counts = {"publisher_number = ds123": "1", 'publisherNumber = "DS 12*"': "1", "publisher_number = 39001": "0"}
    assert {query: found(ask(reader, query=query), "numberOfRecords")[0] for query in counts} == counts


def test_each_version_has_its_own_namespaces_and_names(reader):
    new, old = ask(reader, query="dune"), ask(reader, query="dune", version="1.2", operation="searchRetrieve")
    assert new.tag == f"{{{OASIS}sruResponse}}searchRetrieveResponse"
    assert old.tag == "{http://www.loc.gov/zing/srw/}searchRetrieveResponse"
    assert found(new, "recordXMLEscaping") == found(old, "recordPacking") != []
    assert ask(reader, scanClause="title = a").tag == f"{{{OASIS}scan}}scanResponse"
    assert ask(reader, query="(").find(f".//{{{OASIS}diagnostic}}uri") is not None
    posted = etree.fromstring(reader.post("/sru", data={"query": "dune"}).content)
    assert found(posted, "title") == found(new, "title")


def test_text_stays_text_in_records_and_in_diagnostics(reader):
    query = "title = tides and type = Edition"
    assert found(ask(reader, query=query), "title") == [MARKUP]
    assert MARKUP in found(ask(reader, query=query, recordSchema="marcxml"), "subfield")
    (packed,) = found(ask(reader, query=query, recordXMLEscaping="string"), "recordData")
    assert found(etree.fromstring(packed), "title") == [MARKUP]
    assert found(ask(reader, query=query, recordSchema=f"\x01{MARKUP}"), "details") == [f"\ufffd{MARKUP}"]


def test_a_scan_puts_the_term_in_its_place_and_stops_at_the_ends(reader):
    def scan(term, position):
        clause = f'title = "{term}"'
        return ask(
            reader, operation="scan", version="1.2", scanClause=clause, responsePosition=position, maximumTerms=3
        )

    assert found(scan("Almanac number 21", 2), "value") == [f"Almanac number {n}" for n in (20, 21, 22)]
    assert found(scan("Almanac number 21", 0), "value") == [f"Almanac number {n}" for n in (22, 23, 24)]
    assert found(scan("Almanac number 21", 1), "numberOfRecords") == ["1", "1", "1"]
    assert (len(found(scan("0", 3), "value")), found(scan("\U00020000", 1), "value")) == (1, [])


@pytest.mark.parametrize(
    ("parameters", "number"),
    [
        ({"operation": "update"}, 4),
        ({"version": "3.0"}, 5),
        ({"query": "a", "maximumRecords": "-1"}, 6),
        ({"operation": "searchRetrieve", "version": "1.2"}, 7),
        ({"query": "a", "colour": "red"}, 8),
        ({"query": "title ="}, 10),
        ({"query": "a" * 1001}, 12),
        ({"scanClause": "year = 1900"}, 16),
        ({"query": "a prox b"}, 39),
        ({"query": "dune", "startRecord": "999"}, 61),
        ({"query": "a", "recordSchema": "mods"}, 66),
        ({"query": "a", "version": "1.2", "recordPacking": "json"}, 71),
        ({"query": "a", "sortKeys": "colour"}, 88),
        ({"query": "a", "sortKeys": "title,,up"}, 90),
        ({"query": "a", "sortKeys": "title,,1,0,omit"}, 92),
        ({"query": "@and a", "queryType": "pqf"}, 10),
        ({"query": "@prox 0 1 0 2 k 2 a b", "queryType": "pqf"}, 48),
        ({"operation": "searchRetrieve", "x-pquery": "@attr 5=102 a"}, 28),
        ({"scanClause": "title = a", "responsePosition": "22"}, 120),
        ({"scanClause": "title = a", "maximumTerms": "101"}, 121),
    ],
)
def test_a_fault_has_its_numbered_diagnostic(reader, parameters, number):
    assert found(ask(reader, **parameters), "uri") == [f"info:srw/diagnostic/1/{number}"]
