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
