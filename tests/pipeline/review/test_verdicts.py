import pytest
from msgspec.structs import replace

from pipeline import api, review
from pipeline.errors import BibmillError, UsageError
from tests.pipeline.review.records import (
    DUNE_1990,
    HOBBIT_1937,
    HOBBIT_1993,
    HOBBIT_2001,
    ITS_TWIN,
    TOLKIEN,
    TOM_SAWYER,
)


def test_accepting_everything_changes_nothing_but_the_status(catalogue, settings):
    before = catalogue.export()
    assert review.accept_all(settings, by="ann").accepted == len(before)
    assert review.accept_all(settings, by="ann").accepted == 0
    catalogue.publish()
    assert catalogue.export() == {bbid: entity | {"status": "accepted"} for bbid, entity in before.items()}
    assert catalogue.updates() == {}


def test_bulk_accept_goes_by_source_and_type_and_leaves_contested_entities(catalogue, settings):
    review.discard(settings, DUNE_1990, by="bob")
    bulk = review.accept_all(settings, by="ann", sources=["openlibrary"], types=["Edition"])
    catalogue.publish()
    entities = catalogue.export().values()
    chosen = [e for e in entities if e["type"] == "Edition" and any("openlibrary:" in key for key in e["sources"])]
    assert [e for e in entities if e["status"] == "accepted"] == [e for e in chosen if DUNE_1990 not in e["sources"]]
    assert (bulk.accepted, bulk.contested) == (len(chosen) - 1, 1)
    with pytest.raises(UsageError, match=r"no source 'lco'.*loc"):
        review.accept_all(settings, by="ann", sources=["lco"])


def test_accepting_an_edition_casts_no_vote_on_the_wording_of_its_publisher(catalogue, settings):
    books = {f"OL{n}M": {"title": f"Book {n}", "publishers": ["Lark" if n == 1 else "Lark, Ltd."]} for n in (1, 2, 3)}
    catalogue.night(**books)
    review.accept(settings, "openlibrary:OL1M", by="ann")
    catalogue.publish()
    assert catalogue.related("openlibrary:OL1M", "publisher") == catalogue.related("openlibrary:OL2M", "publisher")
    assert catalogue.related("openlibrary:OL1M", "publisher")[0].startswith("Lark, Ltd")


def test_an_accepted_entity_keeps_its_id_when_it_is_joined_to_an_older_one(catalogue, settings):
    catalogue.night(OL1M={"title": "Wüstenplanet"})
    bbid = review.accept(settings, "openlibrary:OL1M", by="ann")[0].bbid
    catalogue.night(OL1M={k: v for k, v in catalogue.documents["OL7500941M"].items() if k != "revision"})
    assert (catalogue.show(DUNE_1990)["bbid"], catalogue.show(DUNE_1990)["name"]) == (bbid, "Wüstenplanet")


def test_a_discard_takes_different_people_even_by_different_names_for_the_entity(settings):
    actions = [
        [decision.action for decision in review.discard(settings, reference, by=name)]
        for reference, name in [(HOBBIT_1937, "Ann"), (ITS_TWIN, " ann "), ("lccn:38005859", "Bob"), (ITS_TWIN, "Cy")]
    ]
    assert actions == [["vote"], [], ["discard"], []]
    with pytest.raises(BibmillError, match="is discarded"):
        review.accept(settings, HOBBIT_1937, by="ann")
    assert review.discard(replace(settings, discard_votes=1), DUNE_1990, by="ann")[0].action == "discard"


@pytest.mark.parametrize("objection", [review.accept, review.restore])
def test_an_objection_sets_earlier_votes_aside(settings, objection):
    review.discard(settings, DUNE_1990, by="ann")
    objection(settings, DUNE_1990, by="cy")
    assert review.discard(settings, DUNE_1990, by="bob")[0].action == "vote"


def test_a_discarded_author_does_not_return_as_a_stub_or_by_a_new_record(catalogue, settings):
    before = catalogue.export()
    catalogue.discard(TOLKIEN)
    twin = {"name": "John Tolkien", "remote_ids": {"wikidata": catalogue.show(TOLKIEN)["identifiers"]["wikidata"][0]}}
    catalogue.night(OL1A=twin, OL26320A={"bio": "A philologist."})
    assert [before[bbid]["name"] for bbid in before.keys() - catalogue.export().keys()] == ["J. R. R. Tolkien"]
    assert catalogue.export().keys() < before.keys()
    assert catalogue.dangling() == []
    with pytest.raises(BibmillError, match="was discarded"):
        catalogue.show("openlibrary:OL1A")


def test_restore_finds_an_entity_by_its_isbn_and_brings_back_its_id_and_edits(catalogue, settings):
    review.edit(settings, HOBBIT_1993, {"pages": 1}, by="ann")
    catalogue.publish()
    before = catalogue.export()
    catalogue.discard(HOBBIT_1993)
    catalogue.publish()
    review.restore(settings, "isbn:0-261-10221-4", by="cy")
    catalogue.publish()
    assert catalogue.export() == before


def test_a_restored_edition_joins_its_work_again(catalogue, settings):
    before = catalogue.export()
    catalogue.discard(HOBBIT_2001)
    catalogue.publish()
    review.restore(settings, HOBBIT_2001, by="ann")
    catalogue.publish()
    assert catalogue.export() == before


def test_a_discarded_edition_takes_along_the_stubs_that_only_it_made(catalogue):
    catalogue.discard(TOM_SAWYER)
    catalogue.publish()
    assert "American Publishing Company" not in [entity["name"] for entity in catalogue.export().values()]
    with pytest.raises(BibmillError, match="was discarded"):
        catalogue.rebuilt().show(TOM_SAWYER)


def test_an_edition_group_can_be_edited_discarded_and_restored(catalogue, settings):
    (bbid,) = (r["target"] for r in catalogue.show(DUNE_1990)["relationships"] if r["type"] == "edition_group")
    review.edit(settings, bbid, {"name": "Dune in English"}, by="ann")
    catalogue.discard(bbid)
    catalogue.publish()
    assert catalogue.related(DUNE_1990, "edition_group") == []
    assert catalogue.show("openlibrary:OL893415W")["status"] == "pending"
    review.restore(settings, bbid, by="ann")
    catalogue.publish()
    assert catalogue.related(DUNE_1990, "edition_group") == ["Dune in English"]
    assert [each.action for each in review.history(settings, bbid)] == ["edit", "vote", "discard", "restore"]


def test_a_command_that_fails_on_one_id_records_nothing(catalogue, settings):
    with pytest.raises(BibmillError, match="loc:0: nothing here"):
        review.accept(settings, DUNE_1990, "loc:0", by="ann")
    assert review.history(settings) == []


def test_an_identifier_of_several_entities_decides_on_none(catalogue, settings):
    catalogue.night(OL1M={"title": "Quite another book", "isbn_10": ["0261102214"], "publish_date": "2020"})
    with pytest.raises(BibmillError, match="names 2 entities"):
        review.discard(settings, "isbn:0261102214", by="ann")


def test_a_dry_run_leaves_decisions_unpublished(catalogue, settings):
    review.accept(settings, DUNE_1990, by="ann")
    assert api.run(settings, dry_run=True).entities.updated == 1
    assert review.waiting(settings, DUNE_1990).unpublished == 1
