"""A joined work's name, authors and first year."""

import pytest
from msgspec.structs import replace

from mappings.model import Description
from pipeline import review
from pipeline.matching import alone, merge
from pipeline.normalize import drafts
from pipeline.normalize.acceptance import filled
from pipeline.normalize.node import Snapshot
from tests.pipeline.matching.test_works_of_materials import BOARD, QUILL, derived
from tests.pipeline.mill import book, marc, open_library, work

REED, LUND = "700 1 $aReed, Bo,$eauthor", "700 1 $aLund, Per,$eauthor"


def joined(*records) -> Description:
    members = [derived(number, "am", *fields) for number, fields in enumerate(records, 1)]
    return merge(members, ())[0] if len(members) > 1 else alone(members[0])


def authors(facts):
    return [link.target.name for link in facts.links if link.role == "author"]


@pytest.mark.parametrize(
    ("subtitles", "name"),
    [
        (["the gripping new thriller from the author of Winter ferries"], "Salt"),
        (["Roman | Der große Bestseller"], "Salt"),
        (["a journey north ; mit 12 Tabellen"], "Salt: a journey north"),
        (["the book that all the marsh is talking about", ""], "Salt"),
        (["", "", "a journey north"], "Salt"),
        (["a journey north", "a journey north, by sledge and boat", ""], "Salt: a journey north"),
    ],
)
def test_a_work_has_only_the_subtitle_that_is_its_own(subtitles, name):
    facts = joined(*([QUILL, f"245 10$aSalt{subtitle and ' :$b'}{subtitle}"] for subtitle in subtitles))
    assert (facts.name, facts.sort_name, facts.subtitle) == (name, name, name.partition(": ")[2])
    assert {f"Salt: {subtitle}" for subtitle in subtitles if subtitle} <= {facts.name, *facts.aliases}


def test_a_subtitle_that_runs_on_in_the_title_counts_as_one():
    titles = "Salt :$ba journey north", "Salt; a journey north"
    assert joined(*([QUILL, f"245 10$a{title}"] for title in titles)).name == "Salt: a journey north"


def test_a_bodys_report_keeps_the_subtitle_that_tells_it_from_the_next():
    assert joined([BOARD, "245 10$aEels"], [BOARD, "245 10$aEels :$bthe east bank"]).name == "Eels: the east bank"


def test_a_work_has_the_authors_whom_its_editions_agree_on():
    uniform, title = [QUILL, "240 10$aSalt", "245 10$aSalz"], [QUILL, "245 10$aSalt"]
    initial = "700 1 $aReed, B.,$eauthor"
    assert authors(joined(uniform, [*title, REED], [*title, initial, LUND])) == ["Ada Quill", "Bo Reed"]


@pytest.mark.parametrize(
    ("statement", "expected"),
    [
        ("[by] Ada Quill [and] B. Reed", ["Ada Quill", "Bo Reed"]),
        ("par Ada Quill et Bo Reed ; traduit par Per Lund", ["Ada Quill", "Bo Reed"]),
        ("Ada Quill, with pictures by Bo Reed", ["Ada Quill"]),
    ],
)
def test_a_statement_tells_a_joint_author_whose_entry_has_no_relator(statement, expected):
    assert authors(joined([QUILL, f"245 10$aSalt /$c{statement}", "700 1 $aReed, Bo", "700 1 $aLund, Per"])) == expected


@pytest.mark.parametrize("entry", ["1 $aQuill, Ada,$d1901-1980", "0 $aAda Quill"])
def test_an_author_whom_a_record_enters_twice_is_credited_once(entry):
    assert authors(joined([QUILL, "245 10$aSalt", f"700 {entry},$eauthor"])) == ["Ada Quill"]


@pytest.mark.parametrize(
    ("field", "year"),
    [("260 ## $c1950, c1931", 1931), ("264 #4 $c©1931", 1931), ("264 #4 $c©1951", 1950), ("260 ## $cc1369", 1950)],
)
def test_a_copyright_date_counts_for_the_first_year_of_the_work_alone(mill, field, year):
    mill.run(book(1, "Salt road", field))
    assert (mill.show("loc:1").year, mill.linked("loc:1", "work")[0].year) == (1950, year)


def test_open_librarys_copyright_date_counts_too(mill):
    dates = {"publish_date": "1950", "copyright_date": "1931"}
    mill.run(work("OL1W", "Salt"), open_library("OL1M", title="Salt", works=[{"key": "/works/OL1W"}], **dates))
    assert mill.show("openlibrary:OL1W").year == 1931


def test_open_librarys_work_in_its_own_script_is_that_of_the_romanized_record(mill):
    romanized = "245 10 $6880-01$aMaiak nad bolotom", "880 10 $6245-01$aМаяк над болотом"
    mill.run(
        marc(1, "100 1# $aQuill, Ada", *romanized),
        open_library("OL1A", name="Ada Quill"),
        work("OL1W", "Маяк над болотом", "OL1A"),
    )
    assert mill.linked("loc:1", "work") == [mill.show("openlibrary:OL1W")]


def test_a_work_that_was_accepted_under_a_longer_name_keeps_it_and_has_no_update(mill, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(drafts, "alone", lambda member, kept: member.facts)
        mill.run(book(1, "Salt :$ba novel"))
        (accepted,) = mill.linked("loc:1", "work")
        review.accept(mill.settings, accepted.bbid, by="ann")
    mill.run(matching_off=("work.statement",))
    assert [(each.bbid, each.name) for each in mill.linked("loc:1", "work")] == [(accepted.bbid, "Salt: a novel")]
    assert list(review.updates(mill.settings)) == []


def test_a_work_that_was_accepted_before_gains_its_joint_authors_unless_an_editor_chose_them():
    today = joined([QUILL, "245 10$aSalt /$cAda Quill and Bo Reed", "700 1 $aReed, Bo"])
    accepted = Snapshot(replace(today, links=today.links[:1]))
    assert filled(accepted, Snapshot(today), 2, ()) == Snapshot(today)
    assert filled(accepted, Snapshot(today), 2, ["relationships.author"]) == accepted
