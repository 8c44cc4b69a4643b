import json

import pytest

from pipeline.search import Relaxed, marker, search
from tests.pipeline.search.test_commands import printed

CITATION = "Ode, A. (1947). Salt & sorrow. Harbourtown: Quayside Press, pp. 11-48."


@pytest.mark.parametrize(
    ("query", "relaxed", "name"),
    [
        ("marmelade", Relaxed("spelling", "marmalade"), "Marmalade making"),
        ("leaves of gr", Relaxed("prefix", "leaves of gr"), "Leaves of granite"),
        ("leaves of granite whit", Relaxed("prefix", "leaves of granite whit"), "Leaves of granite"),
        ("books about otters", Relaxed("dropped", "otters", ("books", "about")), "Otters"),
        ("cooking with herb", Relaxed("prefix", "cooking with herb"), "Cooking with herbalists"),
        ("a book on otters", Relaxed("dropped", "otters", ("a", "book", "on")), "Otters"),
        ("books about ottres", Relaxed("spelling", "otters", ("books", "about")), "Otters"),
        ("river years 255. auflage", Relaxed("dropped", "river years", ("255", "auflage")), "The river years"),
        ("salt & sorrow zeppelin", Relaxed("dropped", "salt & sorrow", ("zeppelin",)), "Salt & sorrow"),
        ("winter marmalade making", Relaxed("dropped", "marmalade making", ("winter",)), "Marmalade making"),
    ],
)
def test_a_search_that_finds_nothing_is_relaxed_and_says_how(bookshelf, query, relaxed, name):
    result = search(bookshelf, query, by_work=True)
    assert (result.relaxed, result.results[0].name) == (relaxed, name)
    assert sum(result.facets["status"].values()) == result.total


def test_a_pasted_citation_finds_its_book(bookshelf):
    best = search(bookshelf, CITATION, by_work=True).results[0]
    assert (best.name, best.authors) == ("Salt & sorrow", ("Ann Ode",))


@pytest.mark.parametrize("query", ["marmalade", "marmelade", "marmalade sorrow", "books about otters"])
def test_a_filter_never_changes_the_words(bookshelf, query):
    whole, narrowed = search(bookshelf, query), search(bookshelf, query, filters={"format": "ebook"})
    assert (narrowed.relaxed, narrowed.did_you_mean) == (whole.relaxed, whole.did_you_mean)
    assert (narrowed.total, narrowed.without_filters, whole.without_filters) == (0, whole.total, 0)


def test_the_terminal_says_when_it_is_the_filters_that_leave_nothing(bookshelf):
    said = printed(bookshelf, "search", "marmalade", "--year", "2010..")
    assert said == "The filters leave nothing. Without them, 1 would be found.\n"


@pytest.mark.parametrize(
    ("query", "options"),
    [
        ('title all "marmalade zeppelin"', {"cql": True}),
        ("marmalade zeppelin", {"starts_with": True}),
        ('"marmalade zeppelin"', {"operators": True}),
        ("marmalade zeppelin", {"relax": False}),
        ("ISBN 978-1-999-00123", {}),
        ("DC280.5.P37 A3 1999", {}),
        ("loc:marmalade1", {}),
        ("zeppelin quagga xylem marmalade", {}),
        ("winter marmalade", {}),
    ],
)
def test_exact_searches_and_those_that_mostly_miss_are_not_relaxed(bookshelf, query, options):
    result = search(bookshelf, query, **options)
    assert (result.total, result.relaxed) == (0, None)


def test_the_terminal_and_the_json_say_what_was_searched(bookshelf):
    said = printed(bookshelf, "search", "books about otters").splitlines()[0]
    assert said == 'Nothing has all those words. Showing "otters", without: books, about.'
    result = json.loads(printed(bookshelf, "search", "marmelade", "--json"))
    assert (result["relaxed"]["how"], result["did_you_mean"]) == ("spelling", "marmalade")


@pytest.mark.parametrize(
    ("query", "relaxed", "text", "marked"),
    [
        ("the whale", None, "The whales of Wales", ["whales"]),
        ("email o'brien", None, "E-mail for O’Brien <b>", ["E-mail", "O’Brien"]),
        ("krimi war", None, "Hundekrimi, post-war", ["Hundekrimi", "war"]),
        ("c++", None, "C, C# and C++", ["C++"]),
        ("铁道", None, "臺灣鐵道發展", ["鐵道"]),
        ("leaves of gr", Relaxed("prefix", "leaves of gr"), "Leaves of grass", ["Leaves", "grass"]),
        ("books on otters", Relaxed("dropped", "otters", ("books", "on")), "Books on otters", ["otters"]),
    ],
)
def test_the_words_that_matched_are_marked(query, relaxed, text, marked):
    pieces = marker(query, relaxed).pieces(text)
    assert "".join(piece for piece, _ in pieces) == text
    assert [piece for piece, is_marked in pieces if is_marked] == marked


def test_a_respelling_that_is_a_whole_name_goes_before_a_commoner_word(bookshelf):
    assert search(bookshelf, "thomas shott").did_you_mean == "thomas schott"
