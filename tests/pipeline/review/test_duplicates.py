import json

import pytest

from pipeline import review
from pipeline.errors import UsageError
from pipeline.review.views import likely_pairs
from tests.pipeline.mill import book, deletion, marc

ORCHARD = "The glass orchard"


@pytest.fixture
def doubtful(mill):
    issued = ("100 1# $aReed, Bo", "245 10 $aSalt roads of the north", "300 ## $a240 p.")
    mill.run(
        *(book(1, ORCHARD), book(2, "Winter ferries", author="Quill, Ada")),
        *(marc(n, *issued, f"260 ## $b{house},$c1950", agency="XY") for n, house in ((3, "Tern"), (4, "Gannet"))),
    )
    return mill


def names(mill, **options):
    return [(pair.type, pair.first.name) for pair in review.duplicates(mill.settings, **options)]


EDITIONS, AUTHORS = ("Edition", "Salt roads of the north"), ("Author", "Ada Quill")


def test_likely_pairs_are_listed_best_first_with_their_evidence(doubtful):
    best, second = review.duplicates(doubtful.settings)
    assert best.score > second.score
    assert sorted(names(doubtful)) == [AUTHORS, EDITIONS]
    (editions,) = review.duplicates(doubtful.settings, types=["Edition"])
    assert editions.evidence[0] == "title, author, year and pages agree; but they differ in publisher"
    assert "publisher: differ (tern | gannet)" in editions.evidence
    assert names(doubtful, offset=1, limit=1) == names(doubtful)[1:]


@pytest.mark.parametrize("answer", [review.merge, review.split])
def test_a_yes_or_a_no_removes_a_pair_at_once_and_for_good(doubtful, answer):
    for pair in review.duplicates(doubtful.settings):
        answer(doubtful.settings, pair.first.bbid, pair.second.bbid, by="ann")
    assert names(doubtful) == []
    doubtful.run(book(2, "Winter ferries again", author="Quill, Ada", day=2), book(5, "Bees", author="Quill, Ada"))
    doubtful.run(priority=("xy", "*"))
    assert names(doubtful) == []


def test_a_pair_goes_when_it_is_proven_or_one_of_the_two_is_gone(doubtful):
    doubtful.run(book(5, ORCHARD, author="Quill, Ada", year=1970), deletion(4, agency="XY", day=2))
    assert names(doubtful) == []


def test_a_second_namesake_with_other_dates_is_no_likely_pair(mill):
    mill.run(book(1, ORCHARD), book(2, "Winter ferries", author="Quill, Ada,$d1955-"))
    assert names(mill) == []


def test_two_accepted_entities_that_prove_to_be_one_head_the_list(doubtful):
    review.accept(doubtful.settings, "xy:3", "xy:4", by="ann")
    issued = ("100 1# $aReed, Bo", "245 10 $aSalt roads of the north", "300 ## $a240 p.", "260 ## $bTern,$c1950")
    doubtful.run(marc(4, *issued, agency="XY", day=2))
    best = review.duplicates(doubtful.settings)[0]
    assert (best.type, best.score) == ("Edition", 90)


def test_the_list_is_the_same_through_a_small_window(doubtful, monkeypatch):
    whole = names(doubtful)
    monkeypatch.setattr(likely_pairs, "_FIRST_WINDOW", 1)
    assert names(doubtful) == whole


def test_the_command_prints_both_sides(doubtful):
    text = doubtful.command("review", "duplicates", "--type", "edition").stdout
    assert all(doubtful.show(key).bbid in text for key in ("xy:3", "xy:4"))
    (pair,) = json.loads(doubtful.command("review", "duplicates", "--type", "author", "--json").stdout)["duplicates"]
    assert {pair[side]["heading"] for side in ("first", "second")} == {"Quill, Ada", "Quill, Ada, 1901-1980"}
    with pytest.raises(UsageError, match="no type 'Book'"):
        review.duplicates(doubtful.settings, types=["Book"])


def test_a_no_on_two_derived_works_outlives_the_editions_that_it_was_made_on(mill):
    subtitles = "surviving late frost", "grafting pears today"
    mill.run(*(book(n, f"{ORCHARD} :$b{subtitles[n % 2]}", year=1900 + 5 * n) for n in range(4)))
    (pair,) = review.duplicates(mill.settings, types=["Work"])
    review.split(mill.settings, pair.first.bbid, pair.second.bbid, by="ann")
    mill.run(deletion(0, day=2), deletion(1, day=2))
    assert (len(mill.names("Work")), names(mill, types=["Work"])) == (2, [])
