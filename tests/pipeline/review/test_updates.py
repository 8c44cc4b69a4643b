import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline import review
from pipeline.errors import BibmillError
from pipeline.review.cases.threeway import three_way
from tests.pipeline.review.records import DUNE_1990, HOBBIT_1993, TOM_SAWYER, redirect_to

lists = st.lists(st.sampled_from("abcdef"), unique=True, min_size=1).map(tuple)


@given(lists, lists, lists)
def test_a_merged_list_has_what_either_side_added_and_lacks_what_either_removed(base, ours, theirs):
    merge = three_way({"x": base}, {"x": ours}, {"x": theirs}, ["x"])
    b, o, t = set(base), set(ours), set(theirs)
    assert set(merge.merged["x"]) == (o if merge.conflicts else (b & o & t) | (o - b) | (t - b))


def test_replacing_one_item_in_two_ways_is_a_conflict():
    base, ours, theirs = ({"languages": (code,)} for code in ("eng", "ger", "fre"))
    assert three_way(base, ours, theirs, ["languages"]).conflicts == ("languages",)


def test_an_update_keeps_both_sides_changes_and_asks_about_conflicts(catalogue, settings):
    review.edit(settings, HOBBIT_1993, {"name": "Hobbit", "pages": 300}, add={"places": "Oxford"}, by="ann")
    changes = {"title": "The hobbit!", "publish_places": ["Glasgow"], "publishers": ["Grafton"]}
    catalogue.night(OL10236417M=changes)
    differences = {each.field: each for each in review.diff(settings, HOBBIT_1993).differences}
    assert {name for name, each in differences.items() if each.conflict} == {"name"}
    assert (differences["name"].base, differences["name"].theirs) == ("The Hobbit", "The hobbit!")
    with pytest.raises(review.ConflictError, match="--keep name=ours"):
        review.approve(settings, HOBBIT_1993, by="bob")

    review.approve(settings, HOBBIT_1993, by="bob", keep={"name": "ours"})
    assert catalogue.updates() == {}
    catalogue.publish()
    entity = catalogue.show(HOBBIT_1993)
    assert (entity["name"], entity["pages"], entity["places"]) == ("Hobbit", 300, ("Oxford", "Glasgow"))
    assert catalogue.related(HOBBIT_1993, "publisher") == ["Grafton"]


def test_a_declined_change_stays_out_of_later_updates_until_the_source_changes_it_again(catalogue, settings):
    review.accept(settings, HOBBIT_1993, by="ann")
    catalogue.night(OL10236417M={"number_of_pages": 2})
    review.decline(settings, HOBBIT_1993, by="ann")
    catalogue.night(OL10236417M={"edition_name": "4th ed."})
    assert catalogue.updates() == {"The Hobbit": ["edition_statement"]}
    review.approve(settings, HOBBIT_1993, by="ann")
    catalogue.night(OL10236417M={"number_of_pages": 286})
    (pages,) = review.diff(settings, HOBBIT_1993).differences
    assert (pages.ours, pages.merged, pages.conflict) == (285, 286, False)


def test_a_link_that_leads_to_the_same_entity_by_another_key_is_no_update(catalogue, settings):
    review.accept(settings, HOBBIT_1993, by="ann")
    catalogue.night(OL10236417M={"works": [{"key": "/works/OL27482W"}]})
    assert catalogue.updates() == {}
    with pytest.raises(BibmillError, match="has no pending update"):
        review.decline(settings, HOBBIT_1993, by="ann")


def test_a_deletion_by_the_source_waits_for_an_editor(catalogue, settings):
    review.accept(settings, TOM_SAWYER, DUNE_1990, by="ann")
    before = catalogue.show(TOM_SAWYER) | {"status": "accepted"}
    catalogue.night(OL7041392M=None, OL7500941M=None)
    assert [each.deleted for each in review.updates(settings)] == [True, True]
    review.decline(settings, TOM_SAWYER, by="ann")
    review.approve(settings, DUNE_1990, by="ann")
    catalogue.publish()
    assert catalogue.show(TOM_SAWYER) == before
    assert (catalogue.updates(), catalogue.dangling()) == ({}, [])
    with pytest.raises(BibmillError, match="was deleted"):
        catalogue.show(DUNE_1990)


def test_a_redirect_between_two_accepted_entities_joins_them_once_it_is_approved(catalogue, settings):
    review.accept(settings, TOM_SAWYER, DUNE_1990, by="ann")
    catalogue.night(OL7041392M=redirect_to("/books/OL7500941M"))
    assert catalogue.updates() == {"The Adventures of Tom Sawyer": []}
    assert catalogue.show(DUNE_1990)["name"] == "Dune"
    review.approve(settings, TOM_SAWYER, by="ann")
    catalogue.publish()
    assert catalogue.show(TOM_SAWYER)["name"] == "Dune"
