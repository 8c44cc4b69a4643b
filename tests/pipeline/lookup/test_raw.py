import io
import json

import pymarc

from pipeline.lookup.raw import raw_records
from pipeline.workspace.workspace import Workspace
from tests.pipeline.mill import authority, book, isbn, marc, open_library

BOOK = book(1, "Salt & <sand>", f"020 ## $a{isbn(1)}", "999 ## $aNot mapped")


def test_show_raw_prints_each_record_of_an_entity(mill):
    mill.run(BOOK, open_library("OL1M", title="Salt & <sand>", isbn_13=[isbn(1)], publish_date="1950", weight="1 oz"))
    text = mill.command("show", "loc:1", "--raw").stdout
    assert text.startswith("loc:1 (iso2709)\nLDR    ")
    assert "\n999 __ $a Not mapped\n\nopenlibrary:OL1M" in text
    assert '"weight": "1 oz"' in text
    first, second = json.loads(mill.command("show", "loc:1", "--raw", "--json").stdout)["records"]
    assert first["record"] == pymarc.Record(BOOK).as_dict()
    assert second["record"]["weight"] == "1 oz"


def test_a_stored_record_reads_back_from_marcxml_and_is_not_its_namesake_authority(mill):
    title = book(1, "Salt & <sand>", agency="Xx")
    mill.run(title, authority(1, "100 1# $aOde, Ann", agency="Xx"))
    [edition] = mill.export("Edition")
    [stored] = raw_records(Workspace.open(mill.settings.workspace), mill.show(edition["bbid"]))
    [read] = pymarc.parse_xml_to_array(io.BytesIO(stored.marcxml().encode()), strict=True)
    assert read.as_dict() == pymarc.Record(title).as_dict()


def test_a_stub_has_no_record_and_a_holdings_record_is_found_by_its_key(mill):
    mill.run(BOOK, marc(1, "004 1", "852 ## $bMain$hA 1$p31234", kind="x "))
    [publisher] = mill.export("Publisher")
    assert "no record of its own" in mill.command("show", publisher["bbid"], "--raw").stdout
    assert "852 __ $b Main" in mill.command("show", "loc:1#holdings", "--raw").stdout
    assert "Main: A 1 (31234)" in mill.command("show", "loc:1").stdout
