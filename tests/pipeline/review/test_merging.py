import pytest

from pipeline import review
from pipeline.errors import BibmillError
from tests.pipeline.review.records import (
    CLEMENS,
    DUNE_1990,
    HOBBIT_1937,
    HOBBIT_1993,
    HOBBIT_2001,
    ITS_TWIN,
    TOLKIEN,
    TWAIN,
)


def test_the_latest_of_contradicting_merges_and_splits_holds(catalogue, settings):
    review.split(settings, ITS_TWIN, by="ann")
    review.merge(settings, ITS_TWIN, HOBBIT_1937, by="bob")
    review.merge(settings, TWAIN, CLEMENS, by="ann")
    review.split(settings, CLEMENS, by="bob")
    before = catalogue.export()
    catalogue.publish()
    assert catalogue.export() == before

    review.split(settings, HOBBIT_1937, ITS_TWIN, by="ann")
    review.merge(settings, TWAIN, CLEMENS, by="ann")
    catalogue.publish()
    assert catalogue.show(ITS_TWIN)["sources"] == (ITS_TWIN,)
    assert catalogue.show(TWAIN) == catalogue.show(CLEMENS)
    assert catalogue.dangling() == []


def test_a_split_keeps_two_entities_apart_when_they_come_to_match(catalogue, settings):
    review.split(settings, HOBBIT_1993, DUNE_1990, by="ann")
    catalogue.night(OL7500941M={k: v for k, v in catalogue.documents["OL10236417M"].items() if k != "revision"})
    assert catalogue.show(DUNE_1990)["sources"] == (DUNE_1990,)


def test_an_accepted_entity_keeps_its_id_and_values_when_a_pending_one_is_merged_in(catalogue, settings):
    before = catalogue.show(HOBBIT_1993)
    review.accept(settings, HOBBIT_1993, by="ann")
    review.merge(settings, HOBBIT_2001, HOBBIT_1993, by="ann")
    catalogue.publish()
    after = catalogue.show(HOBBIT_2001)
    assert [after[name] for name in ("bbid", "name", "year", "pages")] == [before["bbid"], "The Hobbit", 1993, 285]
    assert (after["sources"], after["height_mm"]) == ((HOBBIT_2001, HOBBIT_1993), 220)
    assert set(after["identifiers"]["isbn"]) == {"9780261102217", "9780618162215"}
    assert after["aliases"].count("The hobbit, or, There and back again") == 1
    assert catalogue.related(HOBBIT_2001, "publisher") == ["HarperCollins"]
    assert catalogue.updates() == {}


def test_a_merge_does_not_give_an_accepted_title_the_subtitle_of_another(catalogue, settings):
    review.accept(settings, HOBBIT_1993, by="ann")
    review.merge(settings, HOBBIT_1993, HOBBIT_1937, by="ann")
    catalogue.publish()
    assert [catalogue.show(ITS_TWIN)[name] for name in ("name", "subtitle")] == ["The Hobbit", None]


def test_a_merge_keeps_the_edits_of_both_and_asks_where_they_clash(catalogue, settings):
    review.edit(settings, HOBBIT_1993, {"pages": 1, "extent": "ours"}, by="ann")
    review.edit(settings, HOBBIT_2001, {"pages": 2, "binding": "spiral"}, by="bob")
    catalogue.publish()
    with pytest.raises(review.ConflictError, match=r"pages: 1 \(ours\), 2 \(theirs\)"):
        review.merge(settings, HOBBIT_1993, HOBBIT_2001, by="cy")
    review.merge(settings, HOBBIT_1993, HOBBIT_2001, by="cy", keep={"pages": "theirs"})
    catalogue.publish()
    merged = catalogue.show(HOBBIT_1993)
    assert merged == catalogue.show(HOBBIT_2001)
    assert (merged["pages"], merged["extent"], merged["binding"]) == (2, "ours", "spiral")
    assert [each.by for each in review.history(settings, HOBBIT_2001)] == ["ann", "bob", "cy"]


@pytest.mark.parametrize("published", [True, False])
def test_the_id_and_the_edits_stay_with_the_rest_of_a_split_entity(catalogue, settings, published):
    (edit,) = review.edit(settings, HOBBIT_1937, {"pages": 1}, by="ann")
    if published:
        catalogue.publish()
    review.split(settings, HOBBIT_1937, by="ann")
    if published:
        review.accept(settings, HOBBIT_1937, by="ann")
    catalogue.publish()
    rest, taken = catalogue.show(ITS_TWIN), catalogue.show(HOBBIT_1937)
    assert (rest["bbid"], rest["sources"], rest["pages"]) == (edit.bbid, (ITS_TWIN,), 1)
    assert "oclc" not in rest["identifiers"]
    assert (taken["sources"], taken["pages"]) == ((HOBBIT_1937,), 310)
    assert taken["status"] == ("accepted" if published else "pending")
    assert catalogue.updates() == {}


def test_splitting_off_a_record_that_joined_an_accepted_entity_ends_its_update(catalogue, settings):
    review.accept(settings, DUNE_1990, by="ann")
    catalogue.night(OL1M=catalogue.documents["OL7500941M"] | {"edition_name": ""})
    assert "sources" in catalogue.updates()["Dune"]
    review.split(settings, "openlibrary:OL1M", by="ann")
    assert catalogue.updates() == {}
    catalogue.publish()
    assert [catalogue.show(key)["status"] for key in (DUNE_1990, "openlibrary:OL1M")] == ["accepted", "pending"]


def test_what_cannot_be_merged_or_split_is_refused(catalogue, settings):
    catalogue.discard(HOBBIT_2001)
    faults = [
        (review.merge, (TOLKIEN, DUNE_1990), "different types"),
        (review.merge, (HOBBIT_1937, HOBBIT_2001), "is discarded"),
        (review.split, (DUNE_1990,), "nothing to part"),
        (review.split, (ITS_TWIN, ITS_TWIN), "nothing to part"),
        (review.split, ("lccn:38005859",), f"Give one of: {HOBBIT_1937}, {ITS_TWIN}"),
    ]
    for command, references, cause in faults:
        with pytest.raises(BibmillError, match=cause):
            command(settings, *references, by="ann")
