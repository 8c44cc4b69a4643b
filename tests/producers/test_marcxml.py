import html
import re

import pytest

from producers.errors import DumpError
from producers.marc.xml_patterns import read_plain
from tests.producers.dumps import BOOKS, book, collection, fields_of, read, xml, xml_record

ONE, TWO, THREE = RAWS = [xml_record(record) for record in BOOKS]
DECLARATION = b'<?xml version="1.0" encoding="UTF-8"?>\n'


def oai(*parts):
    return b"<OAI-PMH><ListRecords>%b</ListRecords></OAI-PMH>" % b"".join(parts)


def harvested(raw=b"", status=b"", identifier=b"oai:example.org:7"):
    header = b"<identifier>%b</identifier><datestamp>2024-03-01T10:20:30Z</datestamp>" % identifier
    return b"<record><header%b>%b</header>%b</record>" % (status, header, raw and b"<metadata>%b</metadata>" % raw)


def sru(*raws):
    records = b"".join(b"<zs:record><zs:recordData>%b</zs:recordData></zs:record>" % raw for raw in raws)
    return b"<zs:searchRetrieveResponse><zs:records>%b</zs:records></zs:searchRetrieveResponse>" % records


def prefixed(data):
    return re.sub(rb"<(/?)", rb"<\1marc:", data).replace(b"xmlns=", b"xmlns:marc=")


LAYOUTS = {
    "prefix": prefixed(xml(*BOOKS)),
    "no namespace": b"<collection>%b</collection>" % b"".join(RAWS),
    "lone records": b"".join(DECLARATION + raw for raw in RAWS),
    "several documents": DECLARATION + collection(ONE) + DECLARATION + prefixed(collection(TWO, THREE)),
    "single quotes": xml(*BOOKS).replace(b'"', b"'"),
    "CDATA": xml(*BOOKS).replace(b"Walden", b"<![CDATA[Walden]]>"),
    "references": xml(*BOOKS).decode().encode("ascii", "xmlcharrefreplace"),
    "a record in a comment": collection(ONE, b"<!-- %b -->" % THREE, TWO, THREE),
    "Latin-1": DECLARATION.replace(b"UTF-8", b"ISO-8859-1") + xml(*BOOKS).decode().encode("latin-1"),
    "Mac Roman": DECLARATION.replace(b"UTF-8", b"macintosh") + xml(*BOOKS).decode().encode("mac_roman"),
    "an outdated declaration": DECLARATION.replace(b"UTF-8", b"ISO-8859-1") + xml(*BOOKS),
    "OAI-PMH": oai(*map(harvested, RAWS)),
    "SRU": sru(*RAWS),
    "SRU with strings": sru(*(html.escape(raw.decode()).encode() for raw in RAWS)),
    "another wrapper": b"<export><batch>%b</batch></export>" % b"".join(RAWS),
}


@pytest.mark.parametrize("block_size", [7, 1 << 20])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_the_layout_changes_nothing(layout, block_size):
    outcome = read(LAYOUTS[layout], block_size)
    assert outcome.fields == fields_of(BOOKS)
    assert [position for position, _ in outcome.frames] == [1, 2, 3]
    assert not outcome.repairs


@pytest.mark.parametrize("layout", ["prefix", "OAI-PMH", "SRU", "another wrapper"])
def test_a_document_that_is_cut_off_anywhere_is_refused(layout):
    data = LAYOUTS[layout].rstrip()
    for length in range(1, len(data), 5):
        with pytest.raises(DumpError):
            read(data[:length])


def test_a_cut_off_document_is_not_hidden_by_the_next_one():
    with pytest.raises(DumpError, match="ends before </collection>"):
        read(DECLARATION + xml(*BOOKS)[:-14] + DECLARATION + xml(*BOOKS))


def test_ordinary_records_take_the_fast_way():
    record = book(1, "Q & A <b>", ("650", " 0\x1faPonds\x1fzMassachusetts"))
    assert read_plain(xml_record(record)) == record
    assert read_plain(prefixed(xml_record(record))) == record


@pytest.mark.parametrize(
    ("written", "title", "repair"),
    [
        (b"A\x02B\x1f", "AB", "control characters"),
        (b"A&#27;B", "AB", "control characters"),
        (b"Q & A < B", "Q & A < B", "unescaped & or <, or an HTML entity"),
        (b"Caf&eacute;", "Café", "unescaped & or <, or an HTML entity"),
        (b"Caf\xe9", "Café", "bytes that are not UTF-8, read as Windows-1252"),
        (b"Two\n\t\tlines\n", "Two lines", "line breaks in a field"),
    ],
)
def test_plain_damage_is_repaired_and_counted(written, title, repair):
    outcome = read(collection(ONE.replace(b"Walden", written), THREE))
    assert outcome.titles == [title, "Cape Cod"]
    assert outcome.repairs == {repair: 1}


@pytest.mark.parametrize("title", ['say "A"> B', "<![CDATA[</record>]]>"])
def test_text_that_looks_like_markup_stays_text(title):
    expected = title.removeprefix("<![CDATA[").removesuffix("]]>")
    assert read(collection(ONE.replace(b"Walden", title.encode()))).titles == [expected]


def test_an_empty_subfield_code_does_not_take_the_first_letter_of_the_text():
    assert read(collection(ONE.replace(b'"a">Walden', b'"">Walden'))).fields[0][-1] == ("245", "10\x1f Walden")


def test_a_squeezed_leader_is_restored_and_the_shifted_codes_of_its_008_are_not_trusted():
    raw = xml_record(book(1, "Walden", ("008", "800108s1854    mau           000 0 eng  ")))
    (record,) = read(collection(re.sub(rb" +", b" ", raw.replace(b"nam a", b"nz  a")))).records
    assert record.leader == "00000nz  a2200000 a 4500"
    assert record.fields[-1] == ("008", "800108s1854")


@pytest.mark.parametrize(
    ("second", "kind"),
    [
        (TWO.replace(b"</subfield>", b"", 1), "malformed XML"),
        (TWO.replace(b"<record>", b"<recrd>"), "malformed XML"),
        (TWO[:-40], "malformed XML"),
        (re.sub(rb"<leader>.*</leader>", b"", TWO), "bad leader"),
        (TWO.replace(b"Henry", b"<i>" * 5000 + b"</i>" * 5000), "too deep"),
        (b"<record/>", "not a record"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unreadable_record_is_rejected_between_whole_neighbours(second, kind):
    outcome = read(collection(ONE, second, THREE))
    assert outcome.titles == ["Walden", "Cape Cod"]
    assert outcome.rejects == [(2, kind)]


def test_a_record_that_lost_its_end_tag_is_read():
    assert read(collection(ONE, TWO.removesuffix(b"</record>"), THREE)).fields == fields_of(BOOKS)


def test_entities_are_neither_expanded_nor_fetched(tmp_path):
    (tmp_path / "outside.txt").write_text("outside")
    doctype = f'<!DOCTYPE collection [<!ENTITY a "inside"><!ENTITY b SYSTEM "{(tmp_path / "outside.txt").as_uri()}">]>'
    outcome = read(doctype.encode() + collection(*(ONE.replace(b"Walden", use) for use in (b"&a;", b"&b;")), THREE))
    assert outcome.titles == ["Cape Cod"]
    assert outcome.rejects == [(1, "XML entity"), (2, "XML entity")]


def test_a_deleted_header_deletes_also_when_the_record_comes_with_it():
    live, deleted = read(oai(harvested(ONE), harvested(TWO, b' status="deleted"'))).records
    assert (live.leader[5], deleted.leader[5]) == ("n", "d")
    assert deleted.fields[:3] == [("001", "2"), ("003", "DLC"), ("005", "20240301102030.0")]


@pytest.mark.parametrize(
    "reply", [oai(), b'<OAI-PMH><error code="noRecordsMatch"/></OAI-PMH>', sru(), b"<collection/>", collection()]
)
def test_a_reply_without_records_is_no_error(reply):
    assert read(reply).frames == []


@pytest.mark.parametrize(
    ("reply", "cause"),
    [
        (b'<OAI-PMH><error code="badArgument">No such set</error></OAI-PMH>', "badArgument: No such set"),
        (b"<OAI-PMH><ListIdentifiers><header/></ListIdentifiers></OAI-PMH>", "Ask for ListRecords"),
        (oai(harvested(b"<dc><title>Walden</title></dc>")), "another schema"),
        (
            b"<searchRetrieveResponse><diagnostics><message>Bad index</message></diagnostics></searchRetrieveResponse>",
            r"SRU diagnostic \(Bad index\)",
        ),
        (b"<Error><Code>AccessDenied</Code></Error>", "AccessDenied"),
        (b"<rss><channel/></rss>", "without MARC records"),
        (DECLARATION.replace(b"UTF-8", b"klingon") + xml(*BOOKS), "unknown encoding 'klingon'"),
    ],
)
def test_a_reply_that_is_no_dump_is_refused_with_its_cause(reply, cause):
    with pytest.raises(DumpError, match=cause):
        read(reply)


def test_a_diagnostic_in_the_place_of_one_record_is_a_reject():
    outcome = read(sru(ONE, b"<diagnostic><message>Withdrawn</message></diagnostic>", THREE))
    assert outcome.rejects == [(2, "SRU diagnostic")]
