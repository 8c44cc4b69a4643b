import pytest

from bench.matching.catalogue import catalogue_of_records
from bench.matching.labelled import read_labels
from bench.matching.linked import linked_pairs, measure_linked, verdict
from bench.matching.persons import measure_persons, stripped
from bench.matching.scores import Score, disagreements, pairwise
from bench.pairs import misses_of_odd_rows, score
from mappings.marc_record import SUBFIELD, MarcRecord

QUILL = "1001 $0(DE-588)118540238$aQuill, Ada$d1901-1980$4aut"
OTHER_QUILL = "1001 $0(DE-588)118572121$aQuill, Ada$d1955-$4aut"


def titles(*records):
    """DNB records with the keys dnb:1, dnb:2 and so on."""
    return {
        f"dnb:{number}": MarcRecord(
            "00000nam a2200000 c 4500",
            [("001", str(number)), ("003", "DE-101"), *((f[:3], f[3:].replace("$", SUBFIELD)) for f in fields)],
        )
        for number, fields in enumerate(records, 1)
    }


@pytest.mark.parametrize(
    ("groups", "expected"),
    [
        ("xxxyy", Score(right=4, false=0, missed=0)),
        ("xxxxx", Score(right=4, false=6, missed=0)),
        ("vwxyz", Score(right=0, false=0, missed=4)),
        ("xxyyy", Score(right=2, false=2, missed=2)),
        ([None, None, None, None, None], Score(right=0, false=0, missed=4)),
    ],
)
def test_pairs_are_counted_as_right_false_or_missed(groups, expected):
    assert pairwise(dict(enumerate("aaabb")), dict(enumerate(groups))) == expected


def test_precision_and_recall_are_blank_without_pairs_to_judge():
    assert Score(right=3, false=1, missed=9).cells() == "0.7500 | 0.2500 | 3 | 1 | 9"
    assert Score(right=0, false=0, missed=0).cells() == "- | - | 0 | 0 | 0"


def test_false_joins_and_misses_are_listed_with_their_records():
    lines = disagreements({1: "a", 2: "a", 3: "b", 4: "c"}, {1: "x", 2: "y", 3: "y", 4: "z"}, str, str.upper)
    assert [line.strip() for line in lines] == [
        *("wrongly joined in Y", "1 in a", "2", "1 in b", "3"),
        *("not joined: a", "1 in X", "1", "1 in Y", "2"),
    ]


def test_the_misses_of_even_rows_count_but_are_not_shown():
    pairs = [("a", "b", True), ("a", "c", True), ("a", "d", False), ("a", "e", True)]
    entities = {"a": "x", "d": "x", "e": "x"}
    assert score(pairs, entities) == Score(right=1, false=1, missed=2)
    assert misses_of_odd_rows(pairs, entities) == [("a", "b", True), ("a", "d", False)]


@pytest.mark.parametrize(("keep_dates", "name"), [(True, "$aQuill, Ada$d1901-1980$4aut"), (False, "$aQuill, Ada$4aut")])
def test_a_stripped_record_loses_its_numbers_and_perhaps_its_dates(keep_dates, name):
    whole, expected = titles([QUILL, "7112 $aKongress$d1999"]), titles([f"1001 {name}", "7112 $aKongress$d1999"])
    assert stripped(whole["dnb:1"], keep_dates=keep_dates) == expected["dnb:1"]


def test_namesakes_that_lose_number_and_dates_are_scored_as_a_false_join():
    books = ["24510$aMoorland", "24510$aDie Gezeiten", "24510$aBrückenbau", "24510$aDie Gezeiten"]
    given = titles(*zip([QUILL, QUILL, OTHER_QUILL, OTHER_QUILL], books, strict=True))
    assert measure_persons(given, 0, keep_dates=True).score == Score(right=2, false=0, missed=0)
    assert measure_persons(given, 0, keep_dates=False).score == Score(right=0, false=1, missed=2)


def test_each_credit_of_a_record_finds_its_own_author():
    catalogue = catalogue_of_records(titles([QUILL, "24510$aMoorland", "7001 $aQuill, Bert$4ill"]).values(), 0)
    names = [catalogue.entities[catalogue.credited("dnb:1", name)].names[0] for name in ("Quill, Ada", "Quill, Bert")]
    assert names == ["Ada Quill", "Bert Quill"]
    assert catalogue.credited("dnb:1", "Quill, Cora") is None


def test_a_link_counts_once_and_only_if_both_records_are_there():
    given = titles(["77608$w(DE-101)2", "77508$w(DE-101)9"], ["77608$w(DE-600)3$w(DE-101)1"], [])
    assert linked_pairs(given) == {("dnb:1", "dnb:2")}


def test_the_pipeline_does_not_see_the_links_that_it_is_scored_by():
    book = [QUILL, "24510$aDie Gezeiten des nördlichen Moorlands"]
    given = titles([*book, "77608$w(DE-101)2"], book, book, ["24500$aBrückenbau", "77508$w(DE-101)1"])
    assert measure_linked(given, {"dnb:2": "novel", "dnb:3": "film"}, 0).score == Score(right=1, false=1, missed=1)


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        ([QUILL], [OTHER_QUILL], False),
        ([QUILL], [OTHER_QUILL, f"700{QUILL[3:]}"], None),
        ([QUILL], ["1001 $aQuill, Ada"], None),
        ([QUILL, "24010$0(DE-588)4099197-0"], [QUILL, "24010$0(DE-588)4099198-2"], False),
        ([QUILL, "24010$0(DE-588)409919-x"], ["1300 $0(DE-588)409919-X"], True),
    ],
)
def test_gnd_numbers_tell_whether_two_records_are_of_one_work(first, second, same):
    assert verdict(("dnb:1", "dnb:2"), titles(first, second), {}) is same


def test_the_labels_are_record_keys_with_works():
    labels = read_labels()
    assert {key.partition(":")[0] for key in labels} == {"dnb", "loc", "marc", "openlibrary"}
    assert all(labels.values())
