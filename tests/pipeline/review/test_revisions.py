import pytest

from pipeline import review
from pipeline.errors import BibmillError, UsageError
from tests.pipeline.review.records import CLEMENS, HOBBIT_1937, HOBBIT_1993, HOBBIT_2001, ITS_TWIN, TOLKIEN, TWAIN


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


def test_choices_that_mean_nothing_or_contradict_each_other_merge_nothing(settings):
    review.edit(settings, TWAIN, {"begin_date": "1700", "end_date": "1750"}, by="ann")
    editions = HOBBIT_1993, HOBBIT_2001
    for pair, choose, cause in [
        (editions, {"pages": "both"}, "the choice is"),
        (editions, {"year": "ours"}, "the choice is"),
        (editions, {"colour": "first"}, "Neither entity"),
        (editions, {"sources": "first"}, "Neither entity"),
        (editions, {"name": "first", "title": "second"}, "taken whole"),
        (editions, {"year": "first", "release_date": "second"}, "year 1993 would contradict"),
        ((TWAIN, CLEMENS), {"begin_date": "second", "end_date": "first"}, "would lie before"),
    ]:
        with pytest.raises(UsageError, match=cause):
            review.merge_by_field(settings, *pair, choose, by="ann")
    assert len(review.history(settings)) == 1


def test_a_title_is_one_choice_and_the_other_stays_as_an_alias(settings):
    review.edit(settings, HOBBIT_1993, {"title": "Bilbo", "subtitle": "his tale"}, by="ann")
    fields = review.compare(settings, HOBBIT_1993, HOBBIT_2001).fields
    assert [each.field for each in fields if each.choices and ("name" in each.field or "title" in each.field)] == [
        "name"
    ]
    theirs = review.inspect(settings, HOBBIT_2001).entity.facts
    review.merge_by_field(settings, HOBBIT_1993, HOBBIT_2001, {"title": "second"}, by="ann")
    merged = review.inspect(settings, HOBBIT_1993).entity.facts
    assert (merged.name, merged.subtitle, merged.sort_name) == (theirs.name, theirs.subtitle, theirs.sort_name)
    assert "Bilbo: his tale" in merged.aliases


def test_a_plain_merge_of_two_renamed_authors_keeps_both_names(settings):
    review.edit(settings, TWAIN, {"name": "Marc Twain"}, by="ann")
    review.edit(settings, CLEMENS, {"name": "Sam Clemens"}, by="bob")
    review.merge(settings, TWAIN, CLEMENS, keep={"name": "theirs"}, by="ann")
    merged = review.inspect(settings, TWAIN).entity
    assert (merged.name, "Marc Twain" in merged.facts.aliases) == ("Sam Clemens", True)


def test_the_defaults_of_a_merge_prefer_what_an_editor_entered_or_removed(settings):
    values = {"year": 1999, "extent": None, "title": "Bilbo"}
    review.edit(settings, HOBBIT_2001, values, add={"isbn": "9780000000019"}, by="ann")
    review.edit(settings, HOBBIT_1993, {"pages": 7}, by="bob")
    comparison = review.compare(settings, HOBBIT_1993, HOBBIT_2001)
    defaults = {each.field: each.choices[0] for each in comparison.fields if each.choices}
    names = "name", "year", "release_date", "pages", "identifiers.isbn"
    assert [defaults[name] for name in names] == ["second", "second", "second", "first", "both"]
    assert comparison.both_edited


def test_going_back_past_a_merge_keeps_the_identifiers_that_it_brought(settings):
    review.edit(settings, HOBBIT_1993, {"pages": 300}, by="ann")
    review.edit(settings, HOBBIT_2001, add={"isbn": "9780000000019"}, by="bob")
    review.merge(settings, HOBBIT_1993, HOBBIT_2001, by="ann")
    merged = review.inspect(settings, HOBBIT_1993).entity.facts
    review.edit(settings, HOBBIT_1993, {"pages": 400}, by="ann")
    review.revert(settings, HOBBIT_1993, 1, by="ann")
    facts = review.inspect(settings, HOBBIT_1993).entity.facts
    assert (facts.pages, facts.identifiers.keys()) == (300, merged.identifiers.keys())
    assert set(facts.identifiers["isbn"]) == {"9780261102217", "9780618162215", "9780000000019"}


def test_going_back_past_a_split_takes_no_identifier_from_the_other_part(settings):
    review.edit(settings, HOBBIT_1937, {"pages": 1}, by="ann")
    review.edit(settings, HOBBIT_1937, {"pages": 2}, by="ann")
    review.split(settings, HOBBIT_1937, by="ann")
    review.accept(settings, HOBBIT_1937, by="ann")
    rest = review.inspect(settings, ITS_TWIN).entity.facts
    review.revert(settings, ITS_TWIN, 1, by="ann")
    facts = review.inspect(settings, ITS_TWIN).entity.facts
    assert (facts.pages, facts.identifiers) == (1, rest.identifiers)
    with pytest.raises(BibmillError, match="no revision 2"):
        review.revert(settings, HOBBIT_1937, 2, by="ann")


def test_entities_of_two_types_are_not_compared(settings):
    with pytest.raises(BibmillError, match="different types"):
        review.compare(settings, HOBBIT_1993, TOLKIEN)
