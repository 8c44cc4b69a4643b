import logging

import pytest

from pipeline import api
from tests.pipeline.mill import book, marc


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
