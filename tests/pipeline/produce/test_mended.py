import json

import pytest

from pipeline import api
from tests.pipeline.mill import book, harvested, marc


def untitled(number, **options):
    return marc(number, "500 ## $aNo title.", **options)


def listed(mill, *options):
    return sorted(each["key"] for each in json.loads(mill.command("rejects", "--json", *options).stdout))


def keys(mill):
    return sorted(key for entity in mill.export() for key in entity["sources"])


def test_mended_rejects_go_back_to_their_sources_and_leave_the_list(mill):
    mill.run(book(1, "One"), untitled(2), untitled(3), source="north")
    mill.run(book(1, "One", agency=""), untitled(4, agency=""), source="south")
    mill.run(book(2, "Two"), book(4, "Four", agency=""), untitled(3))
    assert keys(mill) == ["north:1", "north:2", "south:1", "south:4"]
    assert listed(mill) == ["north:3"]
    assert listed(mill, "--all") == ["north:2", "north:3", "north:3", "south:4"]


def test_a_file_can_be_mended_in_several_rounds(mill):
    mill.run(book(1, "One"), untitled(2), untitled(3), source="north")
    path = mill.folder / "bad.mrc"
    for third in untitled(3), book(3, "Thre"), book(3, "Three"):
        path.write_bytes(book(2, "Two") + third)
        api.run(mill.settings, path)
    assert (keys(mill), mill.show("north:3").name) == (["north:1", "north:2", "north:3"], "Three")
    mill.run(book(2, "Another library's"))
    assert mill.show("north:2").name == "Two"


@pytest.mark.parametrize(
    "records", [[book(2, "Two"), book(9, "No reject")], [book(2, "Another agency's", agency="XY")]], ids=["more", "003"]
)
def test_another_file_with_a_rejects_number_stays_with_its_own_source(mill, records):
    mill.run(book(1, "One"), untitled(2), source="north")
    mill.run(*records)
    assert "north:2" not in keys(mill)
    assert listed(mill) == ["north:2"]


def test_a_reject_without_a_number_is_known_by_its_likeness(mill):
    page = harvested(("a", 1, book(1, "One")), ("b", 1, book(2, "Two")))
    mill.run(page.replace(b'tag="001">2', b'tag="1">2'), source="north")
    mill.command("rejects", "--extract", "bad.xml")
    bad = mill.folder / "bad.xml"
    bad.write_bytes(bad.read_bytes().replace(b'tag="1"', b'tag="001"'))
    api.run(mill.settings, bad)
    assert (keys(mill), listed(mill)) == (["north:1", "north:2"], [])


def test_a_reject_leaves_the_list_when_its_source_sends_a_sound_version_and_returns_with_an_undo(mill):
    mill.run(book(1, "One"), book(2, "Old"), untitled(2, day=2))
    assert listed(mill) == ["loc:2"]
    mill.run(book(2, "Two", day=3), book(3, "Three"))
    assert listed(mill) == []
    api.undo(mill.settings)
    assert listed(mill) == ["loc:2"]


def test_what_a_backfill_could_not_map_leaves_the_list_with_the_next(mill):
    mill.run(book(1, "One", "246 3# $aOther"), book(2, "Two"))
    (mill.folder / "own.toml").write_text('[edition]\ntitle = "246a"\n')
    api.backfill(mill.with_sources(rules=(str(mill.folder / "own.toml"),)))
    assert listed(mill) == ["loc:2"]
    api.backfill(mill.settings)
    assert listed(mill) == []
