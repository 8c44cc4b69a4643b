"""Authors who are joined, or not, by the works that they share."""

import pytest

from tests.pipeline.mill import authority, book, deletion, open_library, work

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


def test_a_name_that_shares_works_with_two_people_joins_neither_though_its_books_do(mill):
    mill.run(
        *(book(1, ORCHARD, author=DATED), book(2, ORCHARD, author=BARE, year=1970)),
        *(book(3, FERRIES, author="Quill, Ada,$d1955-"), book(4, FERRIES, author=BARE, year=1999)),
    )
    assert authors(mill, "loc:1", "loc:2", "loc:3") == 3
    assert mill.names("Work") == [ORCHARD, FERRIES]
    assert {e["begin_date"]: e["work_count"] for e in mill.export("Author")} == {"1901": 1, "1955": 1, None: 0}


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
