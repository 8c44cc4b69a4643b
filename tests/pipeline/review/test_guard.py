import pytest

from pipeline import review
from pipeline.errors import UsageError
from tests.pipeline.review.records import DUNE_1990, HOBBIT_1993, HOBBIT_2001


def seen(settings, *references):
    return {reference: review.inspect(settings, reference).version for reference in references}


def test_a_decision_is_refused_if_another_editor_has_decided_meanwhile(settings):
    before = seen(settings, HOBBIT_1993)
    with review.unchanged(settings, before):
        review.edit(settings, HOBBIT_1993, {"pages": 300}, by="ann")
    with pytest.raises(review.StaleError, match="ann's edit"), review.unchanged(settings, before):
        review.edit(settings, HOBBIT_1993, {"pages": 400}, by="bob")
    assert review.inspect(settings, HOBBIT_1993).entity.facts.pages == 300


def test_a_vote_or_a_changed_record_makes_a_new_version_and_publishing_does_not(catalogue, settings):
    first = seen(settings, HOBBIT_1993, DUNE_1990)
    review.discard(settings, HOBBIT_1993, by="ann")
    catalogue.night(OL7500941M={"number_of_pages": 999})
    review.accept(settings, HOBBIT_2001, by="ann")
    second = seen(settings, HOBBIT_1993, DUNE_1990, HOBBIT_2001)
    assert all(second[reference] != version for reference, version in first.items())
    catalogue.publish()
    assert seen(settings, *second) == second


def test_decisions_under_one_guard_are_recorded_together_or_not_at_all(settings):
    def both():
        with review.unchanged(settings, {}):
            review.accept(settings, DUNE_1990, by="ann")
            review.edit(settings, HOBBIT_1993, {"pages": "many"}, by="ann")

    with pytest.raises(UsageError):
        both()
    assert review.history(settings) == []


def test_an_inspection_shows_a_decision_before_it_is_published(catalogue, settings):
    review.edit(settings, HOBBIT_1993, {"subtitle": "a tale"}, add={"translator": "gnd:120743817"}, by="ann")
    found = review.inspect(settings, HOBBIT_1993)
    assert (found.entity.name, found.entity.status, found.unpublished) == ("The Hobbit: a tale", "accepted", 1)
    catalogue.publish()
    published, foreseen = catalogue.show(HOBBIT_1993), found.entity.public()
    assert [name for name in published if published[name] != foreseen[name] and name != "relationships"] == []
    assert {link["target"] for link in published["relationships"]} == {e["target"] for e in foreseen["relationships"]}


def test_an_edit_that_says_what_it_saw_is_merged_with_what_has_changed_since(settings, bibmill):
    review.edit(settings, HOBBIT_1993, {"pages": 300}, add={"isbn": "9780000000019"}, by="ann")
    edit = "review", "edit", HOBBIT_1993, "--by", "bob"
    status, _, errors = bibmill(*edit, "--set", "pages=1", "--was", "pages=285")
    assert (status, "pages is now 300" in errors) == (1, True)
    assert bibmill(*edit, "--set", "isbn=0261102214", "--set", "isbn=9780000000026", "--was", "isbn=0261102214")[0] == 0
    isbns = review.inspect(settings, HOBBIT_1993).entity.facts.identifiers["isbn"]
    assert isbns == ("9780261102217", "9780000000026", "9780000000019")


def test_a_request_that_comes_twice_is_recorded_once_and_both_times_confirmed(settings):
    before = seen(settings, HOBBIT_1993)

    def send(decide):
        return review.once(
            settings, before, lambda: decide(settings, HOBBIT_1993, by="ann"), by="ann", request=decide.__name__
        )

    assert send(review.accept)[0].id == send(review.accept)[0].id
    with pytest.raises(review.AnsweredError, match="Your accept of “The Hobbit” is recorded"):
        send(review.discard)
    review.undo(settings, HOBBIT_1993, by="ann")
    with pytest.raises(review.StaleError, match="ann's undo"):
        send(review.accept)
