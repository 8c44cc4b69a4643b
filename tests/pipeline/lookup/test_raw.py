import json

import pymarc
from msgspec.structs import replace

from mappings.model import Skip
from pipeline import review
from pipeline.lookup.raw import raw_records
from pipeline.workspace.workspace import Workspace
from producers import registry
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


def test_a_stored_record_reads_back_whole_and_is_not_its_namesake_authority(mill):
    title = book(1, "Salt & <sand>", agency="Xx")
    mill.run(title, authority(1, "100 1# $aOde, Ann", agency="Xx"))
    [edition] = mill.export("Edition")
    [stored] = raw_records(Workspace.open(mill.settings.workspace), mill.show(edition["bbid"]))
    assert stored.public()["record"] == pymarc.Record(title).as_dict()


def test_a_stub_has_no_record_and_a_holdings_record_is_found_by_its_key(mill):
    mill.run(BOOK, marc(1, "004 1", "852 ## $bMain$hA 1$p31234", kind="x "))
    [publisher] = mill.export("Publisher")
    assert "no record of its own" in mill.command("show", publisher["bbid"], "--raw").stdout
    assert "852 __ $b Main" in mill.command("show", "loc:1#holdings", "--raw").stdout
    assert "Main: A 1 (31234)" in mill.command("show", "loc:1").stdout


def test_the_public_gets_no_private_field_no_suppressed_record_and_none_that_cannot_be_read(mill, monkeypatch):
    mill.run(BOOK, book(2, "Herons"))
    review.accept(mill.settings, "loc:2", by="ann")
    mill.run()
    accepted = mill.show("loc:2").bbid
    mill.run(book(2, "Herons", "999 ff $t1", day=2), force=True)

    def shown(reference):
        workspace, entity = Workspace.open(mill.settings.workspace), mill.show(reference)
        return [[each.text() for each in raw_records(workspace, entity, whole=whole)] for whole in (False, True)]

    (public,), (whole,) = shown("loc:1")
    assert whole == f"{public}\n999 __ $a Not mapped"
    assert list(map(len, shown(accepted))) == [0, 1]
    opaque = replace(registry.named("iso2709"), read=lambda raw, repairs: Skip("neither MARC nor JSON"))
    monkeypatch.setattr(registry, "named", lambda name: opaque)
    assert list(map(len, shown("loc:1"))) == [0, 1]
