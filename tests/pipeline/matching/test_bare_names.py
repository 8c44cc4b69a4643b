"""A name without dates may be several people's, so a work in common settles only what it must."""

import random

import pytest

from mappings.values.mentions import author
from pipeline import review
from pipeline.matching import group
from pipeline.matching.evidence import FORCED, SHARED_WORK, CreditedWork, Edge, Member
from pipeline.normalize import bare_credits
from tests.pipeline.mill import Mill, authority, book, deletion, isbn, without_ids

ORCHARD, FERRIES, LANTERNS = "The glass orchard", "Winter ferries", "Paper lanterns"
DATED, YOUNGER, BARE = "Quill, Ada,$d1901-1980", "Quill, Ada,$d1955-", "Quill, Ada"
SHARED = book(1, ORCHARD, author=DATED), book(2, ORCHARD, author=BARE, year=1970)


def bare(number, title, *fields, year=1975, **options):
    return book(number, title, *fields, author=BARE, year=year, **options)


def births(mill, *numbers, role="author"):
    return [mill.linked(f"loc:{number}", role)[0].facts.begin_date for number in numbers]


@pytest.mark.parametrize(
    ("others", "reason"),
    [
        ([bare(3, FERRIES), book(4, LANTERNS, author=YOUNGER)], "several people's"),
        ([bare(3, FERRIES), book(4, LANTERNS, author="Quill, Ada Beth,$d1955-")], "several people's"),
        ([bare(3, FERRIES), authority("n79000001", f"008 {' ' * 32}b", f"100 1# $a{BARE}")], "several people's"),
        ([bare(3, FERRIES), bare(4, "Poems")], "most titles"),
        ([bare(3, FERRIES, year=2015)], "long after"),
        ([bare(3, FERRIES, year=1880)], "before this person's birth"),
    ],
)
def test_a_shared_work_settles_its_own_credits_and_leaves_the_rest_to_an_editor(mill, others, reason):
    mill.run(*SHARED, *others)
    assert births(mill, 1, 2, 3) == ["1901", "1901", ""]
    (work,) = {each.bbid for number in (1, 2) for each in mill.linked(f"loc:{number}", "work")}
    assert [each.facts.begin_date for each in mill.linked(work, "author")] == ["1901"]
    assert any(reason in words for pair in review.duplicates(mill.settings) for words in pair.evidence)


def test_a_name_with_too_many_namesakes_or_titles_to_list_is_settled_work_by_work(mill, monkeypatch):
    namesakes = [book(10 + n, f"Tides {n}", author=f"{BARE},$d{1700 + 3 * n}-") for n in range(30)]
    mill.run(*SHARED, bare(3, FERRIES), *namesakes)
    assert births(mill, 2, 3) == ["1901", ""]
    monkeypatch.setattr(bare_credits, "_MOST_WORKS", 1)
    mill.run(*(deletion(10 + n, day=2) for n in range(30)), bare(4, ORCHARD, year=1999), force=True)
    assert births(mill, 2, 3, 4) == ["1901", "", "1901"]


def test_a_book_from_before_a_birth_is_not_that_persons_though_it_is_shared(mill):
    mill.run(book(1, ORCHARD, author=YOUNGER, year=1990), bare(2, ORCHARD, year=1920))
    assert births(mill, 1, 2) == ["1955", ""]


def test_a_name_with_years_of_activity_is_one_persons_with_all_its_books(mill):
    active = "Quill, Ada,$dactive 1950"
    mill.run(SHARED[0], *(book(n, title, author=active, year=2015) for n, title in ((2, ORCHARD), (3, FERRIES))))
    assert births(mill, 2, 3) == ["1901", "1901"]


def test_translations_of_a_settled_work_are_settled_too(mill):
    translations = bare(4, "Der Glasgarten", f"240 10 $a{ORCHARD}"), bare(5, "Der Glasgarten", year=1990)
    mill.run(*SHARED, bare(3, FERRIES, year=2015), *translations)
    assert births(mill, 3, 4, 5) == ["", "1901", "1901"]


def test_a_title_that_two_identified_namesakes_have_settles_nothing(mill):
    mill.run(*SHARED, book(3, ORCHARD, author=YOUNGER, year=1999))
    assert births(mill, 1, 2, 3) == ["1901", "", "1955"]


def test_the_editions_of_a_settled_editor_are_one_work(mill):
    books = (1, ORCHARD, DATED, 1950), (2, ORCHARD, BARE, 1970), (3, FERRIES, BARE, 2015)
    mill.run(*(book(n, title, f"700 1# $a{name}$eeditor", author="", year=year) for n, title, name, year in books))
    assert (births(mill, 2, 3, role="editor"), mill.names("Work")) == (["1901", ""], [ORCHARD, FERRIES])


def test_an_edition_in_common_does_not_take_the_other_books_along(mill):
    number = f"020 ## $a{isbn(1)}"
    mill.run(bare(1, "Poems", number, year=1950), book(2, "Poems", number, agency="XY"), bare(3, FERRIES, year=2015))
    assert births(mill, 1, 3) == ["1901", ""]


def test_the_person_keeps_the_id_when_the_name_leaves(mill):
    mill.run(SHARED[1])
    (stub,) = mill.linked("loc:2", "author")
    mill.run(SHARED[0])
    mill.run(bare(3, FERRIES, year=2015))
    assert mill.show(stub.bbid).facts.begin_date == "1901"
    assert births(mill, 2, 3) == ["1901", ""]


def test_an_editors_split_holds_for_the_shared_work_and_a_merge_takes_the_rest(mill):
    mill.run(*SHARED, bare(3, FERRIES, year=2015))
    pair = [mill.linked(key, "author")[0].bbid for key in ("loc:1", "loc:3")]
    for decide, expected in (review.split, ""), (review.merge, "1901"):
        decide(mill.settings, *pair, by="ed")
        mill.run()
        assert births(mill, 2, 3) == [expected] * 2


def test_an_accepted_edition_stays_the_persons_when_the_name_leaves(mill):
    mill.run(*SHARED)
    for reference in "loc:2", mill.linked("loc:2", "author")[0].bbid:
        review.accept(mill.settings, reference, by="ed")
    mill.run(bare(3, FERRIES, year=2015))
    assert births(mill, 2, 3) == ["1901", ""]
    assert mill.linked("loc:2", "author")[0].status == "accepted"


@pytest.mark.parametrize(("accepted", "entities"), [(("1901", "1980"), 1), (("", ""), 2)])
def test_a_name_that_editors_accepted_with_a_persons_dates_stays_that_person(accepted, entities):
    name, person = author(BARE), author("Quill, Ada, 1901-1980")
    works = CreditedWork(1970, ("glass orchard",)), CreditedWork(2015, ("winter ferries",))
    members = [Member(name.key, name.target, works=works), Member(person.key, person.target)]
    shared = Edge(name.key, person.key, SHARED_WORK, "", title="glass orchard")
    ruling, tie = Member("review:1", None, accepted_life=accepted), Edge("review:1", name.key, FORCED, "")
    assert len(group([*members, ruling], [shared, tie]).groups) == entities


def test_nightly_changes_give_the_credits_of_their_end_state(tmp_path):
    chance, nightly, last = random.Random(1), Mill(tmp_path / "nightly"), {}
    for day in range(1, 5):
        for number in (numbers := chance.sample(range(1, 10), 5)):
            title, name = chance.choice([ORCHARD, FERRIES, LANTERNS]), chance.choice([DATED, YOUNGER, *[BARE] * 3])
            record = book(number, title, author=name, year=chance.choice([1960, 1975, 2015]) + 2 * number, day=day)
            last[number] = deletion(number, day=day) if chance.random() < 0.15 else record
        nightly.run(*(last[number] for number in numbers), force=True)
    at_once = Mill(tmp_path / "at-once")
    at_once.run(*last.values())
    assert without_ids(nightly.export()) == without_ids(at_once.export())
