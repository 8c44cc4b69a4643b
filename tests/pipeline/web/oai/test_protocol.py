"""A real server without Solr, and the requests that harvesters send it."""

import io
from datetime import datetime, timedelta

import pymarc
import pytest
from lxml import etree
from msgspec.structs import replace
from sickle import Sickle

from pipeline import api
from pipeline.settings import Source
from tests.pipeline.mill import Mill, book, deletion, open_library
from tests.pipeline.web.oai.harvesting import Harvester, errors, headers, texts, valid
from tests.pipeline.web.records import MARKUP
from tests.pipeline.web.serving import Library

BOOKS = 205
EDITIONS = BOOKS + 2
ODD_NAMES = "Bibliothèque: Nord", "مكتبة الواحة", "図書館", '"A" & <b> \\'
_CONFIG = "".join(
    f"[[sources]]\npath = 'none/*'\nsource = 'odd{n}'\nlibrary = '{name}'\n" for n, name in enumerate(ODD_NAMES)
)


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    library = Library(tmp_path_factory.mktemp("oai"), _CONFIG, no_load=True, title="Harbour", max_deleted=1)
    secrets = "583 0# $aSecret", "852 ## $bVault$hX1$xSecret"
    library.run(
        *(book(number, f"Ledger {number}", "852 ## $bStacks$hA1", year=1700 + number) for number in range(1, BOOKS)),
        book(BOOKS, f"{MARKUP} \x0b\ufffe", *secrets, "490 0# $aUncatalogued papers", author="Marsh, Una"),
        book(900, "Withdrawn"),
        open_library("OL1M", title="Only \x00 in Open Library"),
    )
    library.withdrawn = api.show(library.settings, "loc:900").bbid
    dumps = Mill(library.folder / "odd")
    for source in library.settings.sources:
        copy = book(1, "Shared", "035 ## $a(OCoLC)77", "852 ## $bMain", agency="")
        api.produce(replace(library.settings, source=source.source), dumps.write(copy))
    library.run(deletion(900, day=2))
    with library.serving():
        yield library


@pytest.fixture
def harvester(served):
    return Harvester(served.client())


def identifier(bbid):
    return f"oai:bibmill.localhost:{bbid}"


def editions(settings):
    return {entity.bbid for entity in api.entities(settings) if entity.facts.type == "Edition"}


def test_identify_promises_persistent_deletions_and_no_datestamp_before_the_earliest(served, harvester):
    said = {etree.QName(each).localname: each.text for each in harvester.ask("Identify")[2]}
    assert said.pop("earliestDatestamp") <= min(header.datestamp for header in harvester.listed())
    assert said == {
        "repositoryName": "Harbour",
        "baseURL": f"{served.url}/oai",
        "protocolVersion": "2.0",
        "adminEmail": "postmaster@bibmill.localhost",
        "deletedRecord": "persistent",
        "granularity": "YYYY-MM-DDThh:mm:ssZ",
    }


@pytest.mark.parametrize(("prefix", "method"), [("oai_dc", "GET"), ("marc21", "POST")])
def test_sickle_gets_each_edition_once_and_the_deleted_one(served, prefix, method):
    records = list(Sickle(f"{served.url}/oai", http_method=method).ListRecords(metadataPrefix=prefix))
    live = [record.header.identifier for record in records if not record.deleted]
    assert (sorted(live), len(live)) == (sorted(map(identifier, editions(served.settings))), EDITIONS)
    assert [record.header.identifier for record in records if record.deleted] == [identifier(served.withdrawn)]


def test_a_list_comes_in_pages_of_which_the_last_has_an_empty_token(harvester):
    pages = list(harvester.pages())
    tokens = [page.find(".//{*}resumptionToken") for page in pages]
    assert [len(headers(page)) for page in pages] == [100, 100, EDITIONS + 1 - 200]
    assert [(token.get("cursor"), bool(token.text)) for token in tokens] == [("0", True), ("100", True), ("200", False)]
    assert headers(harvester.ask("ListIdentifiers", resumptionToken=tokens[0].text)) == headers(pages[1])
    assert dict(pages[1][1].attrib) == {"verb": "ListIdentifiers", "resumptionToken": tokens[0].text}


def test_the_records_are_those_of_the_export_with_text_as_text_and_nothing_private(served, harvester, tmp_path):
    api.export(served.settings, tmp_path / "all.xml", format="marcxml")
    pages = list(harvester.pages("ListRecords"))
    parsed = [record for page in pages for record in page.iterfind(".//{*}metadata/*")]
    harvested = [pymarc.parse_xml_to_array(io.BytesIO(etree.tostring(record)))[0] for record in parsed]
    assert list(map(str, harvested)) == list(map(str, pymarc.parse_xml_to_array(str(tmp_path / "all.xml"))))

    asked = identifier(api.show(served.settings, f"loc:{BOOKS}").bbid)
    in_dc, in_marc = (
        harvester.ask("GetRecord", identifier=asked, metadataPrefix=each) for each in ("oai_dc", "marc21")
    )
    assert in_dc.find(".//{*}metadata/*").tag == "{http://www.openarchives.org/OAI/2.0/oai_dc/}dc"
    assert (texts(in_dc, "title")[0][: len(MARKUP)], texts(in_dc, "creator")) == (MARKUP, ["Marsh, Una"])
    assert ("Vault" in texts(in_marc, "subfield"), b"Secret" in etree.tostring(in_marc)) == (True, False)


def test_a_deleted_item_has_a_header_and_no_format(served, harvester):
    gone, live = identifier(served.withdrawn), identifier(api.show(served.settings, "loc:1").bbid)
    assert headers(harvester.ask("GetRecord", identifier=gone, metadataPrefix="oai_dc"))[0].is_deleted
    assert errors(harvester.ask("ListMetadataFormats", identifier=gone)) == ["noMetadataFormats"]
    for asked in live, "":
        assert texts(harvester.ask("ListMetadataFormats", identifier=asked), "metadataPrefix") == ["oai_dc", "marc21"]


def test_each_library_is_a_set_whatever_its_name_is_written_in(served, harvester):
    sets = {each.setName: each.setSpec for each in Sickle(f"{served.url}/oai").ListSets()}
    assert (sorted(sets), sets["loc"]) == (sorted(["loc", *ODD_NAMES]), "loc")
    assert sorted(texts(harvester.ask("ListSets"), "setSpec")) == sorted(set(sets.values()))
    assert len(harvester.listed(set="loc")) == BOOKS
    for name in ODD_NAMES:
        (page,) = harvester.pages(set=sets[name])
        assert page.find(".//{*}resumptionToken") is None
        assert [sorted(header.sets) for header in headers(page)] == [sorted(map(sets.get, ODD_NAMES))]


def test_from_and_until_take_in_their_own_second_and_their_whole_day(harvester):
    everything = harvester.listed()
    first, last = min(each.datestamp for each in everything), max(each.datestamp for each in everything)

    def moved(stamp, **span):
        return f"{datetime.fromisoformat(stamp) + timedelta(**span):%Y-%m-%dT%H:%M:%SZ}"

    assert (
        harvester.listed(from_=first, until=last) == harvester.listed(from_=first[:10], until=last[:10]) == everything
    )
    assert harvester.listed(from_=last, until=last) == [each for each in everything if each.datestamp == last]
    assert harvester.listed(from_="0001-01-01", until="9999-12-31") == everything
    assert harvester.listed(from_=moved(last, seconds=1)) == harvester.listed(until=moved(first, seconds=-1)) == []
    assert harvester.listed(from_=moved(last, days=1)[:10]) == harvester.listed(until=moved(first, days=-1)[:10]) == []


LIST = "verb=ListRecords&metadataPrefix=marc21"
FAULTS = {
    "badVerb": ["", "verb=", "verb=identify", "verb=Identify&verb=Identify", "metadataPrefix=oai_dc"],
    "badArgument": [
        *("verb=Identify&set=loc", "verb=Identify&%01=", "verb=ListRecords", "verb=ListSets&metadataPrefix=oai_dc"),
        *("verb=GetRecord&metadataPrefix=oai_dc", "verb=GetRecord&identifier=a", "verb=GetRecord&resumptionToken=a"),
        *(f"{LIST}&{more}" for more in ("metadataPrefix=marc21", "set=", "set=a+b", "resumptionToken=a", "a&" * 1001)),
        *(f"{LIST}&from={time}" for time in ("junk", "2024", "2024-02-30", "2024-01-01T10:00:00", "٢٠٢٤-01-01")),
        *(f"{LIST}&until={time}" for time in ("2024-01-01T24:00:00Z", "2024-01-01T10:00:00.5Z", "2024-01-01%0A")),
        *(f"{LIST}&from=2024-01-02&until={time}" for time in ("2024-01-01", "2099-01-01T00:00:00Z")),
        "verb=ListRecords&metadataPrefix=%3C",
    ],
    "badResumptionToken": [
        f"verb={verb}&resumptionToken={token}" for verb in ("ListRecords", "ListSets") for token in ("junk", "%00é.é")
    ],
    "cannotDisseminateFormat": ["verb=ListIdentifiers&metadataPrefix=mods"],
    "idDoesNotExist": [
        *(f"verb=GetRecord&metadataPrefix=oai_dc&identifier={each}" for each in ("junk", "a%22b", "%00", "%25z")),
        f"verb=ListMetadataFormats&identifier={identifier('00000000-0000-5000-8000-000000000000')}",
    ],
    "noRecordsMatch": [f"{LIST}&set=nowhere", f"{LIST}&set=loc:stacks", f"{LIST}&until=1999-01-01"],
}


@pytest.mark.parametrize("code", FAULTS)
def test_a_fault_has_its_code_by_get_and_by_post(served, code):
    client, form = served.client(), {"Content-Type": "application/x-www-form-urlencoded"}
    for query in FAULTS[code]:
        answers = client.get(f"/oai?{query}"), client.post("/oai", data=query.encode(), headers=form)
        assert [errors(valid(answer)) for answer in answers] == [[code], [code]], query


def test_only_a_title_is_an_item_and_only_under_its_own_identifier(served, harvester):
    edition = api.show(served.settings, "loc:1")
    others = [entity.bbid for entity in api.entities(served.settings) if entity.facts.type == "Series"]
    for asked in *map(identifier, (edition.relationships[0].target, others[0], edition.bbid.upper())), edition.bbid:
        page = harvester.ask("GetRecord", identifier=asked, metadataPrefix="oai_dc")
        assert (errors(page), page[1].get("identifier")) == (["idDoesNotExist"], asked)


def test_a_token_that_was_altered_or_given_for_another_verb_is_refused(harvester):
    first, second = (texts(page, "resumptionToken")[0] for page in list(harvester.pages())[:2])
    forged = f"{first.partition('.')[0]}.{second.partition('.')[2]}"
    for verb, token in ("ListIdentifiers", forged), ("ListIdentifiers", first[:-1]), ("ListRecords", first):
        assert errors(harvester.ask(verb, resumptionToken=token)) == ["badResumptionToken"]


def test_bibmill_harvests_as_many_editions_and_follows_a_deletion(served, tmp_path):
    """It changes the catalogue, and so comes last."""
    settings = Mill(tmp_path).with_sources(Source(oai=f"{served.url}/oai", metadata_prefix="marc21"))
    api.run(settings)
    assert len(editions(settings)) == EDITIONS
    served.run(deletion(7, day=2), book(8, "Ledger renamed", day=2))
    api.run(settings)
    names = {entity.name for entity in api.entities(settings)}
    assert (len(editions(settings)), "Ledger 7" in names, "Ledger renamed" in names) == (EDITIONS - 1, False, True)
