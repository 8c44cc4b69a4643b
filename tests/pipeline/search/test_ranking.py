import pytest

from pipeline.search import search


def names(settings, query, **options):
    return [hit.name for hit in search(settings, query, by_work=True, relax=False, facet_limit=0, **options).results]


@pytest.mark.parametrize(
    "query",
    [
        "ode salt & sorrow",
        "salt and sorrow ode",
        "Salt & sorrow by Ann Ode",
        "Ode, Ann: Salt & sorrow",
        "ode's salt & sorrow",
    ],
)
def test_an_author_with_a_title_is_a_whole_match_above_books_about_it(bookshelf, query):
    assert names(bookshelf, query)[0] == "Salt & sorrow"


def test_a_forename_with_a_title_is_no_whole_match(bookshelf):
    assert names(bookshelf, "harry potter") == ["Harry Potter and the lantern", "Potter"]


def test_an_authors_books_come_before_titles_that_start_with_the_name(bookshelf):
    assert names(bookshelf, "ann ode")[:2] == ["Salt & sorrow", "Ann Ode and her circle"]


@pytest.mark.parametrize(("query", "cql"), [("quell", False), ("author all quell", True)])
def test_an_author_ranks_above_an_editor(bookshelf, query, cql):
    assert names(bookshelf, query, cql=cql) == ["A long grammar of the upland dialects", "Verbs"]


def test_a_title_ranks_above_a_subtitle(bookshelf):
    assert names(bookshelf, "stillness") == ["Echoes of great stillness", "Ten: on stillness"]


def test_the_bonus_for_a_start_stops_at_the_end_of_a_word(bookshelf):
    hits = search(bookshelf, "row").results
    assert [hit.name for hit in hits if hit.score > 1000] == ["Row houses of the northern mill towns"]
    assert (len(hits), hits[-1].name) == (4, "Rowing for beginners")


def test_a_topic_shows_its_heading_and_then_books_before_other_headings(bookshelf):
    assert names(bookshelf, "otters")[:2] == ["Otters", "Bright water"]


@pytest.mark.parametrize(
    "query",
    [
        *("tin whistle", "curlew", "faroese", "pemberly", "pieces utrecht", "greifswald", "lantern medal", "woodcuts"),
        *("slipcased", "digitized facsimile", "https://example.org/pieces?id=7", "fen bulletin", "nasa tm 4410"),
        *("Rara 8 Theol 55", "944.07"),
    ],
)
def test_a_book_is_found_by_all_that_its_record_says(bookshelf, query):
    assert names(bookshelf, query) == ["Collected pieces"]


@pytest.mark.parametrize("query", ["3900123", "X 12", "sorrow 17th"])
def test_a_copy_is_found_by_its_barcode_its_shelf_mark_and_its_edition(bookshelf, query):
    assert names(bookshelf, query) == ["Salt & sorrow"]


def test_the_owner_of_a_number_comes_before_an_edition_that_links_to_it(bookshelf):
    assert names(bookshelf, "9990-005X") == ["Lichen review", "Collected pieces"]


def test_an_author_is_found_by_place_and_occupation(bookshelf):
    assert names(bookshelf, "hannibal pilots") == ["Mark Brine"]


def test_a_translation_is_found_by_the_title_of_its_work(bookshelf):
    assert "Sale e dolore" in [hit.name for hit in search(bookshelf, "sorrow", filters={"type": "Edition"}).results]


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("samuel klemm", "The river years"),
        ("Klemm, Samuel Lowell", "The river years"),
        ("brajn", "The river years"),
        ("river years by samuel klemm", "The river years"),
        ("ida ferris almanac", "Almanac"),
        ("movies", "Silent reels"),
        ("cinema history", "Screen days"),
    ],
)
def test_a_book_is_found_by_every_form_that_its_authorities_know(bookshelf, query, name):
    assert name in names(bookshelf, query)


def test_a_related_name_is_a_pen_name_only_if_its_dates_agree(bookshelf):
    assert ("Soundings" in names(bookshelf, "tom tallow"), names(bookshelf, "wanda wick")) == (True, [])


def test_another_name_finds_the_author_before_the_books(bookshelf):
    assert names(bookshelf, "ida ferris") == ["Josh Quill", "Almanac"]


def test_a_novel_comes_before_a_book_that_has_it_as_title_and_subject(bookshelf):
    assert names(bookshelf, "tom gannet") == ["Adventures of Tom Gannet", "On Tom Gannet"]


@pytest.mark.parametrize("title", ["A part", "Apart"])
def test_of_titles_with_the_same_letters_the_one_with_the_same_words_is_first(bookshelf, title):
    assert names(bookshelf, title)[0] == title
