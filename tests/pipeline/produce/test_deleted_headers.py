import logging

import pytest

from pipeline import api
from tests.pipeline.mill import book, harvested, marc


def deleted_header(identifier):
    return (
        '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords><record><header status="deleted">'
        f"<identifier>{identifier}</identifier><datestamp>2024-02-01T10:00:00Z</datestamp>"
        "</header></record></ListRecords></OAI-PMH>"
    ).encode()


def body(idn, gnd_id, name):
    return marc(idn, f"035 ## $a(DE-588){gnd_id}", f"110 2# $a{name}", kind="z ", agency="DE-101")


@pytest.mark.parametrize(
    ("idn", "gnd_id"), [("964321092", "10041234-5"), ("040992918", "4099291-3"), ("118540238", "118540238")]
)
def test_a_header_with_an_idn_deletes_the_gnd_record_for_good(mill, idn, gnd_id):
    mill.run(body(idn, gnd_id, "Aufgelöster Verein"), body("1012345672", "1012345672", "Anderer Verein"))
    assert mill.run(deleted_header(f"oai:dnb.de/authorities/{idn}")).records.deleted == 1
    assert api.backfill(mill.settings).records.unchanged == 2
    assert mill.names("Author") == ["Anderer Verein"]


def test_a_header_deletes_a_title_of_dnb(mill):
    mill.run(book("1014284430", "Weg", agency="DE-101"), book("1014284431", "Da", agency="DE-101"))
    mill.run(deleted_header("oai:dnb.de/dnb:reiheA/1014284430"))
    assert mill.names("Edition") == ["Da"]


def test_a_header_of_another_repository_needs_its_source_and_a_miss_is_told(mill, caplog):
    caplog.set_level(logging.INFO)
    mill.run(book(7, "Gone", agency="XY"), book(8, "Stays", agency="XY"))
    mill.run(deleted_header("oai:example.org:7"))
    assert "name no stored record: 1 of `marc`" in caplog.text
    mill.run(deleted_header("oai:example.org:7"), source="xy")
    assert mill.names("Edition") == ["Stays"]


@pytest.mark.parametrize("together", [False, True], ids=["in a later run", "in the same run"])
def test_a_header_deletes_the_record_that_came_under_its_identifier(mill, together):
    pages = harvested(("lib:1", 1, book(555, "Goes")), ("lib:2", 1, book(1, "Stays"))), harvested(("lib:1", 2, None))
    paths = [path for page in pages for path in mill.write(page)]
    for inputs in [paths] if together else paths:
        api.run(mill.settings, inputs)
    assert api.backfill(mill.settings).entities.deleted == 0
    assert mill.names("Edition") == ["Stays"]


@pytest.mark.parametrize("earlier", [[("lib:9", 1, book(2, "Harvested"))], []], ids=["as it has shown", "as Koha"])
def test_a_repository_with_numbers_of_its_own_deletes_nothing_by_guessing(mill, earlier, caplog):
    mill.run(book(1, "From a dump"), source="town")
    records = mill.run(harvested(*earlier, ("lib:1" if earlier else "KOHA-OAI:1", 2, None)), source="town").records
    assert "From a dump" in mill.names("Edition")
    assert (records.skipped, records.deleted, records.unchanged) == (1, 0, 0)
    assert "deleted nothing" in caplog.text


def test_two_libraries_may_have_the_same_identifiers(mill):
    for source in "north", "south":
        mill.run(harvested(("KOHA-OAI:1", 1, book(7, f"In the {source}"))), source=source)
    mill.run(harvested(("KOHA-OAI:1", 2, None)), source="north")
    assert mill.names("Edition") == ["In the south"]


def test_a_backfill_that_changes_the_keys_keeps_the_identifiers(mill):
    mill.run(harvested(("lib:1", 1, book(555, "Goes", "999 ## $c42"))))
    (mill.folder / "own.toml").write_text('[loc.edition]\nid = "999c"\n')
    api.backfill(mill.with_sources(rules=(str(mill.folder / "own.toml"),)))
    assert mill.show("loc:42")
    mill.run(harvested(("lib:1", 2, None)))
    assert mill.names("Edition") == []


@pytest.mark.parametrize("order", [[[0], [1], [2]], [[0, 1, 2]], [[0], [2, 1]], [[2], [0], [1]]])
def test_a_record_that_is_sent_again_comes_back_with_its_old_005(mill, order):
    record = book(7, "Hidden for a while")
    nights = ("oai:x:7", 1, record), ("oai:x:7", 2, None), ("oai:x:7", 3, record)
    for numbers in order:
        mill.run(harvested(*(nights[number] for number in numbers)))
    assert mill.names("Edition") == ["Hidden for a while"]
    assert mill.run(book(7, "Corrected in a file", day=5)).records.changed == 1


def test_a_record_that_is_only_sent_again_is_unchanged_and_an_old_page_revives_nothing(mill):
    first = harvested(("oai:x:7", 1, book(7, "Same")))
    mill.run(first)
    assert mill.run(harvested(("oai:x:7", 2, book(7, "Same")))).records.unchanged == 1
    mill.run(harvested(("oai:x:7", 9, None)))
    mill.run(first)
    mill.run(harvested(("oai:x:7", 3, book(7, "Same"))))
    assert mill.names("Edition") == []
