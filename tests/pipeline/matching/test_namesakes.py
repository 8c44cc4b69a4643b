"""Authors who are joined, or not, by the works that they share."""

import pytest

from mappings.values.mentions import named_author
from pipeline import api
from pipeline.lookup.entities import NotFoundError
from pipeline.matching import group, judge, match_keys
from pipeline.matching.evidence import Member
from tests.pipeline.mill import authority, book, deletion, open_library, redirect, work

ORCHARD, FERRIES = "The glass orchard", "Winter ferries"
DATED, BARE = "Quill, Ada,$d1901-1980", "Quill, Ada"


def authors(mill, *keys):
    return len({mill.linked(key, "author")[0].bbid for key in keys})


def test_a_name_without_dates_joins_the_namesake_with_whom_it_shares_a_work(mill):
    mill.run(book(1, ORCHARD, author=DATED), book(2, ORCHARD, author=BARE, year=1970))
    assert [(e["name"], e["begin_date"], e["work_count"]) for e in mill.export("Author")] == [("Ada Quill", "1901", 1)]
    assert mill.names("Work") == [ORCHARD]


@pytest.mark.parametrize("titles", [(ORCHARD, FERRIES), ("Poems",) * 2, ("Introduction to organic chemistry",) * 2])
def test_it_stays_apart_without_a_distinctive_work_in_common(mill, titles):
    mill.run(book(1, titles[0], author=DATED), book(2, titles[1], author=BARE, year=1970))
    assert (authors(mill, "loc:1", "loc:2"), len(mill.names("Work"))) == (2, 2)


def test_the_join_ends_with_the_record_that_was_its_evidence(mill):
    mill.run(book(1, ORCHARD), book(2, ORCHARD, author=BARE, year=1970), book(3, FERRIES, author=BARE))
    assert authors(mill, "loc:1", "loc:3") == 1
    mill.run(deletion(2, day=2))
    assert authors(mill, "loc:1", "loc:3") == 2


def test_a_name_that_shares_works_with_two_people_gives_each_their_own(mill):
    mill.run(
        *(book(1, ORCHARD, author=DATED), book(2, ORCHARD, author=BARE, year=1970)),
        *(book(3, FERRIES, author="Quill, Ada,$d1955-"), book(4, FERRIES, author=BARE, year=1999)),
    )
    assert (authors(mill, "loc:1", "loc:2"), authors(mill, "loc:3", "loc:4")) == (1, 1)
    assert mill.names("Work") == [ORCHARD, FERRIES]
    assert {e["begin_date"]: e["work_count"] for e in mill.export("Author")} == {"1901": 1, "1955": 1}


@pytest.mark.parametrize("other", ["Quill, Ada W.", "Quill, Adaline"])
def test_namesakes_whom_one_record_credits_side_by_side_are_two_people(mill, other):
    mill.run(book(1, ORCHARD, f"700 1# $a{other}"))
    assert len(mill.names("Author")) == 2


@pytest.mark.parametrize("names", [("King, Joseph", "King, Josephine"), ("Holm, Ole,$cSr.", "Holm, Ole,$cJr.")])
def test_relatives_stay_two_though_each_has_an_edition_of_one_book(mill, names):
    mill.run(book(1, ORCHARD, author=names[0]), book(2, ORCHARD, author=names[1], year=1970))
    assert len(mill.names("Author")) == 2


def test_two_numbered_namesakes_keep_their_books_of_a_one_word_title(mill):
    names = [f"Quill, Ada$0(DE-588){number}" for number in ("1299999905", "118540238")]
    mill.run(book(1, "Berlin", author=names[0]), book(2, "Berlin", author=names[1], year=1970))
    assert len(mill.names("Work")) == 2


def test_a_father_and_a_son_keep_their_books_of_one_title(mill):
    mill.run(book(1, ORCHARD, author="Quill, Ed,$d1802-1870"), book(2, ORCHARD, author="Quill, Ed,$d1824-", year=1970))
    assert (authors(mill, "loc:1", "loc:2"), len(mill.names("Work"))) == (2, 2)


def test_one_initial_does_not_take_its_other_books_to_a_full_name(mill):
    mill.run(book(1, ORCHARD), book(2, ORCHARD, author="Quill, A.", year=1970))
    assert (authors(mill, "loc:1", "loc:2"), mill.names("Work")) == (2, [ORCHARD])


def test_a_heading_that_an_authority_has_settled_does_not_join_another_authority(mill):
    files = authority("n79000001", f"100 1# $a{BARE}"), authority("n79000002", f"100 1# $a{DATED}")
    mill.run(*files, book(1, ORCHARD), book(2, ORCHARD, author=BARE, year=1970))
    assert [mill.linked(key, "author")[0].sources for key in ("loc:1", "loc:2")] == [
        ("lcauth:n79000002",),
        ("lcauth:n79000001",),
    ]


def test_open_library_twins_join_when_their_names_arrive_and_part_when_one_is_renamed(mill):
    mill.run(work("OL1W", ORCHARD, "OL1A"), work("OL2W", ORCHARD, "OL2A"))
    assert len(mill.names("Work")) == 2
    mill.run(open_library("OL1A", name="Ada Quill"), open_library("OL2A", name="Ada Quill", birth_date="1901"))
    assert [(e["begin_date"], len(e["sources"])) for e in mill.export("Author")] == [("1901", 2)]
    assert mill.names("Work") == [ORCHARD]
    mill.run(open_library("OL1A", revision=2, name="Bo Reed"))
    assert (mill.names("Author"), len(mill.names("Work"))) == (["Ada Quill", "Bo Reed"], 2)


@pytest.mark.parametrize(("dates", "names"), [({"death_date": "1871"}, ["Auguste Vidal"]), ({}, None)])
def test_monsieur_and_a_surname_is_the_person_with_both_those_dates(mill, dates, names):
    both = (("OL1A", "M. Vidal"), ("OL2A", "Auguste Vidal"))
    mill.run(*(open_library(key, name=name, birth_date="1806", **dates) for key, name in both))
    assert mill.names("Author") == (names or ["Auguste Vidal", "M. Vidal"])


RARE = "Brisbourne, Ottilie Maud"


@pytest.mark.parametrize(
    ("heading", "name", "rival", "is_joined"),
    [
        (RARE, "Ottilie Maud Brisbourne", "", True),
        (RARE, "Ottilie Maud Brisbourne", "1950", False),
        ("Smith, John Henry", "John Henry Smith", "", False),
        ("Sharma, Rajesh Kumar", "Rajesh Kumar Sharma", "", False),
        ("Brisbourne, Ottilie M.", "Ottilie M. Brisbourne", "", False),
        (RARE, "Ottilie Maud Brisbourne, Jr.", "", False),
        ("Brisbourne, Osric Maudsley", "Mrs. Osric Maudsley Brisbourne", "", False),
        ("Osric, Bishop of Brisbourne", "Osric, Bishop of Brisbourne", "", False),
    ],
)
def test_a_rare_name_of_three_full_parts_without_a_rival_needs_no_dates(heading, name, rival, is_joined):
    people = [(heading, "1901"), (name, ""), *([(heading, rival)] if rival else [])]
    members = [Member(f"x:{at}", named_author(*each), is_record=True) for at, each in enumerate(people)]
    edges = [edge for key in match_keys(members[1]) for edge in judge(key, members)]
    assert (len(group(members, edges).groups) < len(members)) == is_joined


def test_a_rival_parts_what_a_rare_name_had_joined(mill):
    mill.run(authority("n79000001", f"100 1# $a{RARE},$d1901-1980"), open_library("OL1A", name=RARE))
    assert len(mill.names("Author")) == 1
    mill.run(book(1, FERRIES, author=f"{RARE},$d1950-"))
    assert len(mill.names("Author")) == 3


def test_a_title_that_an_authority_cites_joins_its_author_unless_it_is_a_reference_work(mill):
    mill.run(
        authority("n79000001", f"100 1# $a{DATED}", f"670 ## $aHer {ORCHARD}, 1950:$bt.p. (Ada Quill)"),
        authority("n79000002", "100 1# $aReed, Bo", "670 ## $aPotters of Marrowby, 1990:$bp. 12 (Reed, Bo)"),
        *(open_library("OL1A", name="Ada Quill"), work("OL1W", f"{ORCHARD}: a novel", "OL1A")),
        *(open_library("OL2A", name="Bo Reed"), work("OL2W", "Potters of Marrowby", "OL2A")),
    )
    assert mill.names("Author") == ["Ada Quill", "Bo Reed", "Bo Reed"]
    assert [join.rule for join in api.explain(mill.settings, "openlibrary:OL1A").joins] == ["author.cited-title"]


def test_dates_inside_a_name_join_it_to_its_authority(mill):
    heading = "100 1# $aQuill, A. B.$q(Ada Beth),$d1901-1980"
    mill.run(authority("n79000001", heading), open_library("OL1A", name="A. B. 1901-1980 Quill"))
    assert mill.names("Author") == ["A. B. Quill"]


def test_an_author_named_unknown_is_nobody_and_joins_no_works_until_it_gets_a_name(mill):
    works = work("OL1W", FERRIES, "OL1A"), work("OL2W", FERRIES, "OL1A"), work("OL3W", FERRIES, "OL2A")
    mill.run(*works, redirect("OL2A", "OL1A"))
    for revision, name, named, count in (1, "Unknown", [], 3), (2, "Ada Quill", ["Ada Quill"], 1), (3, "N/A", [], 3):
        mill.run(open_library("OL1A", revision=revision, name=name), force=True)
        assert (mill.names("Author"), len(mill.names("Work"))) == (named, count)
        assert [author.name for author in mill.linked("openlibrary:OL3W", "author")] == named
    with pytest.raises(NotFoundError, match="the name 'N/A' stands for nobody"):
        mill.show("openlibrary:OL1A")


def test_a_follower_is_not_the_master_and_has_works_of_his_own(mill):
    pages = "300 ## $a120 p."
    mill.run(book(1, ORCHARD, pages), book(2, ORCHARD, pages, author=f"{DATED},$jFollower of."))
    assert mill.names("Author") == ["Ada Quill", "Follower of Ada Quill"]
    assert (len(mill.names("Edition")), len(mill.names("Work"))) == (2, 2)
