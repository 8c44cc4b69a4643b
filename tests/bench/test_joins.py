from random import Random

from bench.matching.citations import side_by_side
from bench.matching.draw import draw, one_pair_each
from bench.matching.joins import Join, label_files, measure_joins, read_joins
from bench.matching.scores import Score
from bench.matching.union import measure_union, without_oclc
from mappings.marc_record import SUBFIELD, MarcRecord


def record(key, *fields, level="am"):
    content = [(field[:3], field[3:].replace("$", SUBFIELD)) for field in fields]
    return {key: MarcRecord(f"00000n{level} a2200000 a 4500", [("001", key.partition(":")[2]), *content])}


def edition(key, title, *fields, level="am"):
    described = ["1001 $aQuill, Ada", f"24510$a{title}", "260  $aLeeds :$bHeron,$c1951", "300  $a212 p."]
    return record(key, *described, *fields, level=level)


TIDES, BRIDGES = "The tides of the northern moorland", "Bridges over the Wharfe and the Aire"


def test_a_draw_takes_one_new_pair_of_each_edition():
    groups = [["a", "b", "c"], ["d", "e"], ["f", "g"]]
    pairs = one_pair_each(groups, {("a", "b"), ("b", "c"), ("f", "g")}, Random(1))
    assert sorted(pairs) == [("a", "c"), ("d", "e")]


def test_a_draw_that_lacks_other_materials_takes_those_that_join_without_their_numbers():
    titles = edition("north:1", TIDES) | edition("south:1", TIDES)
    titles |= edition("north:2", BRIDGES, "010  $a51000001", level="cm")
    titles |= edition("south:2", BRIDGES, "010  $a51000002", level="cm")
    assert draw(titles, set(), Random(1), size=5, quota=2, workers=0) == [
        Join("north:2", "south:2", "other", "removed"),
        Join("north:1", "south:1", "book", "kept"),
    ]


def test_only_the_labelled_joins_that_are_still_made_count_for_precision():
    titles = edition("north:1", TIDES) | edition("south:1", TIDES) | edition("west:1", TIDES)
    titles |= edition("north:2", BRIDGES)
    sample = [
        Join("north:1", "south:1", "book", "kept", "same"),
        Join("north:1", "west:1", "book", "kept", "different", "a reprint"),
        Join("south:1", "west:1", "book", "kept", "unsure"),
        Join("north:2", "south:1", "other", "kept", "different"),
        Join("north:2", "west:1", "other", "kept", "same"),
    ]
    books, others = measure_joins(titles, {"sample": sample}, 0, whole=False)
    assert (books.score, others.score) == (Score(right=1, false=1, missed=0), Score(right=0, false=0, missed=1))
    assert books.misses[:2] == ["wrongly joined: a reprint", "north:1 west:1"]


def test_every_drawn_join_has_a_label_and_is_in_one_sample():
    joins = [join for path in label_files() for join in read_joins(path)]
    assert {join.label for join in joins} <= {"same", "different", "unsure"}
    assert len({(join.first, join.second) for join in joins}) == len(joins) >= 300


def test_two_records_are_shown_with_their_common_fields_once():
    titles = record("north:1", "24510$6880-01$aTides", "300  $a9 p.") | record("south:1", "24500$aTides", "650 0$aSea")
    assert side_by_side("north:1", "south:1", titles)[2:] == ["  = 245 Tides", "  < 300 9 p."]


def test_a_record_loses_its_oclc_numbers_and_keeps_the_others():
    kept = ["010  $a51000001", "650 7$aSea$0(OCoLC)fst01204155"]
    given = record("north:1", *kept, "019  $a7", "035  $aocm00000008", "77608$tOn tides$w(OCoLC)9")
    assert without_oclc(given["north:1"]) == record("north:1", *kept, "77608$tOn tides")["north:1"]


def test_records_of_two_libraries_must_join_without_the_oclc_number_that_they_shared():
    titles = edition("north:1", TIDES, "035  $a(OCoLC)ocm00000007") | edition("north:2", TIDES, "035  $a(OCoLC)7")
    titles |= edition("south:1", TIDES, "035  $aocm00000007 ") | record("west:1", f"24510$a{TIDES}", "035  $a(OCoLC)7")
    assert measure_union(titles, 0).score == Score(right=2, false=0, missed=3)
