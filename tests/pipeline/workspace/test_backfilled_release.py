"""formats/1-unfilled.tar.xz is a workspace that the last release of format 1 made. Never make it again.

Its records have notes, links, German headings, an omnibus and a series, of which that release made little. Editors have
accepted loc:1, two authorities and the work "Marsh birds", and have edited the stubs "Torf" and "Uta Berg". Of the
stubs that LOC's and DNB's records share, they have merged "Uta Tal" with "Ute Thal", and discarded "Junk".
"""

import json
import tarfile
from pathlib import Path

import pytest

from pipeline import api, review
from tests.pipeline.mill import book, marc


@pytest.fixture
def released(mill):
    """The release's ids, by type and name."""
    with tarfile.open(Path(__file__).with_name("formats") / "1-unfilled.tar.xz") as archive:
        archive.extractall(mill.folder, filter="data")
    entities = map(json.loads, (mill.folder / "export.jsonl").read_text("utf-8").splitlines())
    return [(entity["type"], entity["name"], entity["bbid"]) for entity in entities]


def test_every_published_id_finds_its_entity_in_the_files_that_the_release_wrote(mill, released):
    assert [mill.show(bbid).bbid for *_, bbid in released] == [bbid for *_, bbid in released]


def test_every_published_id_leads_to_its_entity_after_a_backfill(mill, released):
    api.backfill(mill.settings)
    moved = {(type_, name): now for type_, name, bbid in released if (now := mill.show(bbid)).name != name}
    assert {key: entity.name for key, entity in moved.items() if key[0] != "EditionGroup"} == {
        ("Publisher", "Walter Fenner GmbH"): "Fenner",
        ("Work", "The glass orchard"): "Glass orchard",
    }
    series = [mill.show(bbid) for _, name, bbid in released if name == "Studien zur Moorkunde"]
    assert series == mill.linked("dnb:100000002X", "series") * 3


def test_decisions_on_mentions_hold_though_their_keys_change(mill, released):
    api.backfill(mill.settings)
    ids = {name: bbid for _, name, bbid in released}
    subjects = {each.name: each for each in mill.linked("dnb:100000002X", "subject")}
    (author,) = mill.linked("dnb:100000002X", "author")
    assert (subjects["Torfmoos"].bbid, subjects["Torfmoos"].status) == (ids["Torfmoos"], "accepted")
    assert (author.bbid, author.facts.begin_date) == (ids["Uta Berg"], "1950")
    assert subjects["Gift"].bbid != ids["Gift"] == mill.linked("loc:1", "subject")[0].bbid


def test_a_merge_and_a_discard_hold_for_the_mentions_of_both_vocabularies(mill, released):
    api.backfill(mill.settings)
    authors = {mill.linked(key, "author")[0].bbid for key in ("loc:5", "dnb:1000000038", "dnb:1000000046")}
    assert (len(authors), "Junk" in mill.names("Subject")) == (1, False)


def test_a_later_discard_is_of_one_vocabularys_heading(mill, released):
    api.backfill(mill.settings)
    for editor in "ann", "bob":
        review.discard(mill.settings, mill.linked("loc:1", "subject")[0].bbid, by=editor)
    api.normalize(mill.settings)
    assert "Gift" in [each.name for each in mill.linked("dnb:100000002X", "subject")]


def test_a_night_before_the_backfill_carries_ids_and_decisions_over_too(mill, released):
    fields = "100 1# $aBerg, Uta", "245 10 $aTorf und Ewigkeit", "650 #7 $aTorf$2gnd"
    mill.run(marc("100000002X", *fields, agency="DE-101", day=9))
    (subject,), (author,) = (mill.linked("dnb:100000002X", role) for role in ("subject", "author"))
    assert {("Subject", "Torfmoos", subject.bbid), ("Author", "Uta Berg", author.bbid)} <= set(released)
    assert author.facts.begin_date == "1950"


def test_accepted_entities_get_the_later_fields_and_wait_for_no_approval(mill, released):
    review.accept(mill.settings, "loc:2", by="bob")  # After the upgrade, but before the backfill.
    api.backfill(mill.settings)
    edition = mill.show("loc:1").public()
    assert (edition["status"], edition["notes"]) == ("accepted", ("First printed privately.",))
    assert (edition["contents"], edition["holdings"][0]["barcodes"]) == (("Spring", "Winter"), ("3901",))
    assert mill.show("loc:2").facts.notes == ("Reprint.",)
    assert mill.show("lcauth:n79000001").facts.occupations == ("Novelists",)
    assert [each.name for each in mill.linked("lcauth:sh85000001", "broader")] == ["Fuel"]
    assert [link.name for link in mill.linked("loc:4", "work")[0].relationships] == ["Ines Varga"]
    assert list(review.updates(mill.settings)) == []


def test_once_decided_on_again_they_are_kept_as_they_are_but_for_their_holdings(mill, released):
    api.backfill(mill.settings)
    review.edit(mill.settings, "loc:1", {"pages": 99}, by="bob")
    mill.run(book(1, "The glass orchard", "586 ## $aWexmoor Prize", "852 ## $bStore$hF QUI", day=9))
    facts = mill.show("loc:1").facts
    assert (facts.notes, facts.awards, facts.holdings[0].location) == (("First printed privately.",), (), "Store")
    changed = {difference.field for difference in review.diff(mill.settings, "loc:1").differences}
    assert changed & {"notes", "awards", "holdings"} == {"notes", "awards"}
