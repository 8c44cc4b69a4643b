import pytest

from pipeline import review
from pipeline.errors import BibmillError, UsageError
from tests.pipeline.review.records import HOBBIT_1993, HOBBIT_2001, TOLKIEN


def test_going_back_publishes_an_earlier_revision_as_a_new_one(catalogue, settings):
    review.edit(settings, HOBBIT_1993, {"pages": 300}, by="ann")
    review.edit(settings, HOBBIT_1993, {"pages": 400, "subtitle": "wrong"}, remove={"isbn": "0261102214"}, by="bob")
    (decision,) = review.revert(settings, HOBBIT_1993, 1, by="ann")
    catalogue.publish()
    shown = catalogue.show(HOBBIT_1993)
    assert (decision.revision, shown["pages"], shown["name"]) == (3, 300, "The Hobbit")
    assert shown["identifiers"]["isbn"] == ("9780261102217",)
    assert catalogue.rebuilt().show(HOBBIT_1993) == shown


def test_going_back_to_the_sources_lets_their_next_change_through_without_a_conflict(catalogue, settings):
    review.edit(settings, HOBBIT_1993, {"pages": 300}, by="ann")
    review.revert(settings, HOBBIT_1993, 0, by="ann")
    catalogue.night(OL10236417M={"number_of_pages": 290})
    (difference,) = review.diff(settings, HOBBIT_1993).differences
    assert (difference.ours, difference.merged, difference.conflict) == (285, 290, False)


def test_only_a_revision_that_there_was_can_be_gone_back_to(settings):
    with pytest.raises(BibmillError, match="is pending"):
        review.revert(settings, HOBBIT_1993, 0, by="ann")
    review.accept(settings, HOBBIT_1993, by="ann")
    with pytest.raises(BibmillError, match="no revision 7"):
        review.revert(settings, HOBBIT_1993, 7, by="ann")


def test_a_merge_takes_each_field_from_the_side_that_was_chosen(catalogue, settings):
    fields = {each.field: each for each in review.compare(settings, HOBBIT_1993, HOBBIT_2001).fields}
    assert (fields["year"].first, fields["year"].second, fields["year"].choices) == (1993, 2001, ("first", "second"))
    assert (fields["languages"].differs, fields["identifiers.isbn"].choices[0]) == (False, "both")

    choose = {"year": "second", "pages": "first", "identifiers.isbn": "first", "relationships.publisher": "both"}
    review.merge_by_field(settings, HOBBIT_1993, HOBBIT_2001, choose, by="ann")
    catalogue.publish()
    shown = catalogue.show(HOBBIT_2001)
    assert (shown["year"], shown["pages"], shown["identifiers"]["isbn"]) == (2001, 285, ("9780261102217",))
    assert (len(shown["sources"]), len(catalogue.related(HOBBIT_2001, "publisher"))) == (2, 2)
    assert catalogue.updates() == {}


def test_a_choice_settles_a_field_that_both_sides_had_edited(catalogue, settings):
    review.edit(settings, HOBBIT_1993, {"pages": 300}, by="ann")
    review.edit(settings, HOBBIT_2001, {"pages": 400}, by="bob")
    review.merge_by_field(settings, HOBBIT_1993, HOBBIT_2001, {"pages": "second"}, by="ann")
    catalogue.publish()
    assert catalogue.show(HOBBIT_1993)["pages"] == 400


@pytest.mark.parametrize("choose", [{"pages": "both"}, {"colour": "first"}, {"sources": "first"}, {"year": "ours"}])
def test_a_choice_that_means_nothing_merges_nothing(settings, choose):
    with pytest.raises(UsageError):
        review.merge_by_field(settings, HOBBIT_1993, HOBBIT_2001, choose, by="ann")
    assert review.history(settings) == []


def test_entities_of_two_types_are_not_compared(settings):
    with pytest.raises(BibmillError, match="different types"):
        review.compare(settings, HOBBIT_1993, TOLKIEN)
