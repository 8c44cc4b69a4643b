"""Queries as readers word them: in sentences, with slips, with a word for a material, and with either numeral."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from pipeline.search import Relaxed, marker, search
from tests.pipeline.search.catalogue import by, edition, entity, link, loaded, person, work

SUMMARY = "Do you have a copy of Harbour lights by Nora Vane? Where is Thistle? Books about herons. Ask Mr Badger."
STACKS = [
    *(person(heading) for heading in ("Whitlock, Walt", "Aster, Jane", "Vane, Nora", "Hare, Tom", "Jonas, Al")),
    *work("Leaves of granite", by("Whitlock, Walt"), editions=[{}, {}]),
    *work("Pride and precedent", by("Aster, Jane")),
    *work("Thistle", by("Aster, Jane"), editions=[{}, {}]),
    *work("Thistle", by("Hare, Tom")),
    *work("Harbour lights", by("Vane, Nora")),
    *work("Die Verwandten", by("Kafke, Franz")),
    *work("History", by("Jonas, Al")),
    *work("Poems", by("Hare, Tom")),
    *work("It", by("Vane, Nora")),
    *work("1948", by("Vane, Nora")),
    edition("Leaves", by("Have, Ida")),
    edition("Aston churches", by("Aston, Bo")),
    edition("Astor house"),
    *work("The cruise of the Petrel", by("Marlin, Ned")),
    *work("Shoals", by("Marlin, Ned")),
    edition("Notes on Marlin's Shoals and Petrel", by("Gloss, Una")),
    entity("Publisher", "Northern Marsh Drainage Society Printing Office"),
    edition("Studies in drainage, for Sir Lionel Badger", notes=(SUMMARY,)),
    edition("Songs", contents=("I want your thistle",)),
    edition("Herons", link("subject", "Herons")),
    edition("About herons"),
    edition("Marsh days", link("subject", "Herons")),
    edition("Island verse", by("Holt, Miriam", "editor")),
    edition("Verbs", identifiers={"publisher_number": ("RK 412 077-2",)}),
    *(edition(title) for title in ("Do you have a secret", "Secret", "Looking for Alba", "Alba")),
    *(edition(title) for title in ("I, Claudia", "Claudia 1", "Malcolm X", "Malcolm 10", "Mix", "1009", "10 men")),
    *(edition(title) for title in ("X men of the north", "Eldmoor in World War I", "Eldmoor in World War II")),
    *(edition(title) for title in ("Rockall 3", "Rockall IV", "Rockall in 4 seasons", "What I saw at Rockall")),
    edition("Henry VIII", by("Spear, Will")),
    *(
        one
        for kind, carrier, author in (("book", "", "Ash, A"), ("film", "DVD", "Elm, E"), ("audiobook", "CD", "Oak, O"))
        for one in work("Tempest", by(author), editions=[{"kind": kind, "carrier": carrier}])
    ),
    edition("Tempest: the making of the DVD and audiobook", kind="book"),
    edition("A heron's year", link("subject", "Herons"), kind="film", carrier="DVD"),
    *(edition("Fenland", kind=kind) for kind in ("book", "journal", "map")),
    *(edition("The journal of Botany Bay", kind="book"), edition("Botany Bay", kind="journal")),
    *(edition("Early film noir", kind="book"), edition("Chat noir", kind="film")),
]


@pytest.fixture(scope="module")
def stacks(solr_url):
    with loaded(solr_url, STACKS, shards=2) as own:
        yield own


def found(stacks, query, **options):
    return search(stacks, query, by_work=True, facet_limit=0, **options)


def first(stacks, query):
    best = found(stacks, query).results[0]
    return best.name, *best.authors


@pytest.mark.parametrize(
    "wording",
    [
        "do you have a copy of {title} by {author}",
        "{author}'s {title}, please",
        "grandpa swears {title} is marvellous, a certain {author} penned it apparently",
        "Haben Sie zufällig von {author} noch {title} vorrätig?",
        "{author} (1936). {title}. Fenby: Northern Marsh Drainage Society Printing Office.",
        "czy macie {title} autorstwa {author}",
        "well " * 35 + "{title} {author}",
    ],
)
@pytest.mark.parametrize(
    "book", [("Leaves of granite", "Walt Whitlock"), ("Thistle", "Tom Hare"), ("Die Verwandten", "Franz Kafke")]
)
def test_a_title_and_its_author_are_found_wherever_they_stand(stacks, wording, book):
    assert first(stacks, wording.format(title=book[0], author=book[1])) == book


def test_the_result_says_which_words_were_searched(stacks):
    assert found(stacks, "do you have a copy of Leaves of granite by Walt Whitlock").relaxed == Relaxed(
        "dropped", "leaves of granite walt whitlock", ("do", "you", "have", "a", "copy", "of", "by")
    )


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("do you have leaves of granite", "Leaves of granite"),
        ("do you have leaves of gra", "Leaves of granite"),
        ("my aunt adored it, so is leaves of granite available nowadays", "Leaves of granite"),
        ("do you have island verse by miriam holt", "Island verse"),
        ("do you have it by nora vane", "It"),
        ("gran says vane wrote something called 1948", "1948"),
        ("Kafkes Verwandten", "Die Verwandten"),
        ("do you have a secret", "Do you have a secret"),
        ("do you have do you have a secret", "Do you have a secret"),
        ("is looking for alba available", "Looking for Alba"),
        ("thistle zeppelin", "Thistle"),
    ],
)
def test_a_title_is_found_whole_among_asking_words(stacks, query, name):
    assert first(stacks, query)[0] == name


@pytest.mark.parametrize(
    ("query", "searched"),
    [
        ("do you have a copy of harbour lights by nora vane", "harbour lights nora vane"),
        ("where is thistle", "thistle"),
        ("books about herons", "herons"),
    ],
)
def test_a_summary_that_has_all_the_words_of_a_request_does_not_answer_it(stacks, query, searched):
    for options in ({}, {"offset": 1}, {"sort": "name"}, {"filters": {"kind": "map"}}):
        relaxed = found(stacks, query, **options).relaxed
        assert (relaxed.how, relaxed.query) == ("request", searched)
    assert relaxed.message.startswith(f'Showing "{searched}", without: ')
    assert found(stacks, query, relax=False).results[0].name.startswith("Studies in drainage")


def test_a_title_in_the_contents_is_no_request(stacks):
    result = found(stacks, "i want your thistle")
    assert (result.relaxed, result.results[0].name) == (None, "Songs")


@pytest.mark.parametrize(
    "query",
    [
        "pride and precedent astor",
        "pride and precedant astor",
        "price and precedent astor",
        "price and precedant aster",
        "have you got pride and precedant by jane astor?",
    ],
)
def test_slips_are_mended_also_if_they_are_words(stacks, query):
    result = found(stacks, query)
    assert (result.relaxed.how, result.results[0].name) == ("spelling", "Pride and precedent")


def test_two_slips_in_two_words_are_mended(stacks):
    assert first(stacks, "thistel astor") == ("Thistle", "Jane Aster")


@pytest.mark.parametrize(
    "query",
    [
        "fantastic mr badger",
        "fantastic mr badger audiobook",
        "do you have the drowned world by james ballard",
        "the history of tom jonas by henry fielding",
        "the secret commonwealth",
        "drainage like this",
    ],
)
def test_when_nothing_fits_nothing_is_shown(stacks, query):
    result = found(stacks, query)
    assert (result.total, result.relaxed) == (0, None)


@pytest.mark.parametrize(
    ("query", "kind"),
    [
        ("tempest dvd", "film"),
        ("tempest on DVD", "film"),
        ("movie tempest", "film"),
        ("tempest audio book", "audiobook"),
        ("Hörbuch Tempest", "audiobook"),
        ("tempest cd oak", "audiobook"),
        ("tempest book", "book"),
        ("fenland journal", "journal"),
        ("map of fenland", "map"),
        ("fenland maps", "map"),
    ],
)
def test_a_word_for_a_material_puts_that_kind_first(stacks, query, kind):
    result = found(stacks, query)
    assert (result.relaxed, result.results[0].kind, len(result.results[0].name.split())) == (None, kind, 1)


@pytest.mark.parametrize(
    "query", ["do you have tempest on dvd", "Tempest als Film", "have you herons on dvd", "tempets dvd"]
)
def test_the_material_is_kept_when_the_search_is_relaxed(stacks, query):
    assert found(stacks, query).results[0].kind == "film"


@pytest.mark.parametrize("query", ["poems audiobook", "peoms audiobook"])
def test_a_material_that_the_catalogue_lacks_is_dropped_and_named(stacks, query):
    relaxed = found(stacks, query).relaxed
    assert (relaxed.query, relaxed.dropped) == ("poems", ("audiobook",))


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("the journal of botany bay", ["The journal of Botany Bay", "Botany Bay"]),
        ("film noir", ["Early film noir", "Chat noir"]),
        ("i, claudia", ["I, Claudia"]),
        ("malcolm x", ["Malcolm X", "Malcolm 10"]),
        ("x men", ["X men of the north", "10 men"]),
        ("mix", ["Mix"]),
    ],
)
def test_a_title_that_only_looks_like_a_material_or_a_numeral_stays_first(stacks, query, names):
    assert [hit.name for hit in found(stacks, query).results] == names


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("eldmoor world war 2", ["Eldmoor in World War II"]),
        ("eldmoor world war 1", ["Eldmoor in World War I"]),
        ("rockall iii", ["Rockall 3"]),
        ("rockall 4", ["Rockall IV", "Rockall in 4 seasons"]),
        ("henry the 8th", ["Henry VIII"]),
        ("henry 8 spear", ["Henry VIII"]),
    ],
)
def test_figures_and_roman_numerals_find_each_other(stacks, query, names):
    result = found(stacks, query)
    assert (result.relaxed, [hit.name for hit in result.results]) == (None, names)


def test_the_pronoun_is_not_the_number_one(stacks):
    assert not found(stacks, "rockall 1", relax=False).total


@pytest.mark.parametrize(("query", "option"), [('title all "henry 8"', "cql"), ("henry 8 -rockall", "operators")])
def test_exact_searches_find_the_other_numeral_too(stacks, query, option):
    assert [hit.name for hit in found(stacks, query, **{option: True}).results] == ["Henry VIII"]


def test_the_other_numeral_is_marked():
    assert marker("henry 8").pieces("Henry VIII")[-1] == ("VIII", True)


@pytest.mark.parametrize("number", ["RK4120772", "rk 412077 2", "RK-41-20-772"])
def test_a_publishers_number_is_found_however_it_is_spaced(stacks, number):
    assert first(stacks, number) == ("Verbs",)


@pytest.mark.parametrize("query", ["thistle aster", "tempest dvd", "rockall 4", "do you have a secret"])
def test_a_query_that_names_a_book_asks_for_no_candidates(stacks, proxy, query):
    assert found(replace(stacks, solr=proxy.url), query).total
    assert not proxy.was_sent("terms.list")


WORDS = "do you have by about books dvd audio book 2 v i xiv the of & thistle astor hare's e-mail ww2 c++ 鐵道 ( \""


@settings(max_examples=20, derandomize=True)
@given(st.lists(st.sampled_from(WORDS.split()), max_size=45).map(" ".join))
def test_no_sentence_is_an_error(stacks, text):
    result = found(stacks, text)
    assert result.total or not result.relaxed


def test_a_possessive_finds_the_author_s_book_though_a_study_has_the_very_words(stacks):
    assert first(stacks, "ned marlin's shoals")[0] == first(stacks, "marlin’s shoals")[0] == "Shoals"
    assert "The cruise of the Petrel" in [each.name for each in found(stacks, "marlin's petrel").results]
