"""Who gave what, and why records were joined, before and after editors have been at them."""

import pytest

from pipeline import review
from pipeline.lookup.explanation import explain
from pipeline.lookup.provenance import EARLIER, MENTIONS, givers
from pipeline.workspace.workspace import Workspace
from tests.pipeline.mill import Mill, book, isbn

ISBN = f"020 ## $a{isbn(1)}"


def record(number, title, *fields, **options):
    return book(number, title, *fields, agency="FEN", **options)


@pytest.fixture
def mill(tmp_path):
    mill = Mill(tmp_path)
    first = record(1, "Herons", ISBN, "650 #0 $aHerons", "500 ## $aWith maps.", "852 ## $bStacks$hQL696$i.C5")
    second = record(2, "Herons", ISBN, "490 0# $aMarsh papers", "852 ## $bStacks$hQL696$i.C5")
    mill.run(first, second, record(3, "Egrets", "650 #0 $aEgrets", year=1960))
    return mill


def gave(mill, reference):
    entity = review.inspect(mill.settings, reference).entity
    found = givers(Workspace.open(mill.settings.workspace), entity, review.history(mill.settings, reference))
    return {giver: set(names) for giver, names in found.items()}


def reasons(mill, reference):
    return [join.evidence for join in explain(Workspace.open(mill.settings.workspace), reference).joins]


def test_links_and_holdings_have_their_givers(mill):
    first, second = map(gave(mill, "fen:1").get, ("fen:1", "fen:2"))
    assert {"relationships.author", "relationships.publisher", "holdings"} <= first & second
    assert ("relationships.subject" in first - second, "relationships.series" in second - first) == (True, True)
    assert gave(mill, mill.linked("fen:1", "subject")[0].bbid).keys() == {MENTIONS}


def test_an_editor_is_credited_with_what_was_typed_and_not_with_what_was_only_kept(mill):
    added = {"isbn": isbn(2), "relationships.subject": mill.linked("fen:3", "subject")[0].bbid}
    removed = {"relationships.series": mill.linked("fen:1", "series")[0].bbid}
    review.edit(mill.settings, "fen:1", {"pages": 90}, add=added, remove=removed, by="ann")
    typed = {"pages", "identifiers.isbn", "relationships.subject"}
    assert gave(mill, "fen:1")["editor"] == typed

    mill.run(record(1, "Herons", ISBN, "650 #0 $aHerons", day=2))
    found = gave(mill, "fen:1")
    assert (found["editor"], found[EARLIER]) == (typed, {"notes"})
    assert {"identifiers.isbn", "relationships.subject"} <= found["fen:1"]


def test_a_value_that_was_chosen_in_a_merge_is_its_records(mill):
    review.merge_by_field(mill.settings, "fen:1", "fen:3", {"year": "second", "release_date": "second"}, by="ann")
    found = gave(mill, "fen:1")
    assert (found.keys(), "year" in found["fen:3"]) == ({"fen:1", "fen:2", "fen:3"}, True)


def test_the_reasons_for_a_join_outlast_an_approval_and_a_merge_adds_only_its_own(mill):
    before = reasons(mill, "fen:1")
    assert ["same ISBN" in reason for reason in before] == [True]
    review.accept(mill.settings, "fen:1", by="ann")
    review.publish(mill.settings)
    assert reasons(mill, "fen:1") == before

    review.merge(mill.settings, "fen:1", "fen:3", by="ann")
    review.publish(mill.settings)
    assert reasons(mill, "fen:1") == [*before, *["an editor's decision: merge"] * 2]
