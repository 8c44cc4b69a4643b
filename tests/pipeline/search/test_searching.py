import pytest
from hypothesis import given
from hypothesis import strategies as st

from pipeline.errors import UsageError
from pipeline.search import search
from tests.pipeline.search.library import ACCEPTED_TWIN, FORMER_BBID, HOBBIT, LIBRARY, NAMELESS


def names(settings, query, **options):
    return [hit.name for hit in search(settings, query, **options).results]


@pytest.mark.parametrize("spelling", ["Müller", "Muller", "MUELLER", "Mu\u0308ller"])
def test_the_spellings_of_an_umlaut_find_each_other(library, spelling):
    assert set(names(library, spelling)) == {"Herta Müller", "Marcia Muller", "Lisel Mueller"}


def test_the_spelling_that_was_typed_comes_first(library):
    assert names(library, "mueller")[0] == "Lisel Mueller"


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("文学", "中国现代文学史"),
        ("中国", "中国现代文学史"),
        ("猫", "吾輩は猫である"),
        ("한국", "한국의 역사"),
        ("ВОЙНА", "Война и мир"),
        ("obrien", "Edna O'Brien"),
        ("edna o’brien", "Edna O'Brien"),
        ("empereur", "Les chevaux de l'empereur"),
        ("turquoise", HOBBIT.name),
        ("carroux", "Der Herr der Ringe"),
        ("good omens pratchett", "Good omens"),
        ("neil gaiman good omens", "Good omens"),
    ],
)
def test_a_word_is_found_in_any_script_and_any_field(library, query, name):
    assert names(library, query)[0] == name


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("runs", "Running"),
        ("harpoon", "Ahab"),
        ("haus", "Alte Häuser"),
        ("cheval", "Les chevaux de l'empereur"),
        ("canción", "Canciones"),
        ("lição", "Lições"),
    ],
)
def test_titles_and_subjects_are_stemmed_by_the_language_of_the_record(library, query, name):
    assert names(library, query) == [name]


def test_an_exact_word_outranks_a_stemmed_one(library):
    assert names(library, "north whales") == ["Whales of the north"]
    assert names(library, "whales") == ["Whales of the north", "A whale"]


def test_names_are_never_stemmed(library):
    assert names(library, "walters") == ["Ann Walters", "Sea stories"]
    assert names(library, "walter", relax=False) == []


def test_stop_words_need_not_match(library):
    assert names(library, "the good omens of gaiman") == ["Good omens"]


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("the who", "The Who"),
        ("it", "It"),
        ("the", "The"),
        ("of the", "Of the"),
        ("The hobbit: or, There and back again", HOBBIT.name),
        ("hobbit -- or there and back again.", HOBBIT.name),
        ("the hobbit", HOBBIT.name),
        ("Hobbit", HOBBIT.name),
        ("lord of the rings", "The lord of the rings"),
        ("mobydick", "Moby-Dick"),
        ("pride and prejudice", "Pride & prejudice"),
        ("c++ primer", "C++ primer"),
        ("c primer", "C primer"),
        ("1984", "1984"),
        ("Tolkien, J.R.R.", "J. R. R. Tolkien"),
        ("JRR Tolkien", "J. R. R. Tolkien"),
    ],
)
def test_a_whole_title_or_name_comes_first_in_any_punctuation(library, query, name):
    assert names(library, query)[0] == name


def test_an_author_ranks_above_books_about_him(library):
    assert names(library, "tolkien")[:2] == ["J. R. R. Tolkien", "Tolkien: a biography"]


def test_part_of_a_name_finds_the_person_before_the_books(library):
    assert names(library, "r tolkien j")[0] == "J. R. R. Tolkien"


def test_a_title_with_its_author_outranks_a_title_with_both_words(library):
    assert names(library, "hobbit tolkien") == [HOBBIT.name, "Tolkien's hobbit"]


def test_a_work_ranks_above_its_editions_and_they_above_people(library):
    assert [hit.type for hit in search(library, "dune").results] == ["Work", "Edition", "EditionGroup", *["Author"] * 2]


def test_novels_rank_above_the_series_and_the_character_that_they_are_named_after(library):
    first, *others = (hit.type for hit in search(library, "harry potter").results)
    assert (first, sorted(others)) == ("Work", ["Author", "Series"])


def test_accepted_entities_come_before_equally_good_pending_ones(library):
    hits = search(library, "twins valley").results
    assert [hit.status for hit in hits] == ["accepted", *["pending"] * 5]
    assert [hit.bbid for hit in search(library, filters={"status": "accepted"}).results] == [ACCEPTED_TWIN.bbid]


@pytest.mark.parametrize("start", ["Lord of the r", "the lord of", "THE LORD, OF"])
def test_starts_with_finds_only_titles_that_start_so(library, start):
    assert names(library, start, starts_with=True) == ["The lord of the rings"]


@pytest.mark.parametrize(
    "spelling",
    [
        *("9780261102217", "978-0-261-10221-7", "0-261-10221-4", "ISBN 0 261 10221 4 (pbk.)", "isbn:0261102214"),
        *("0-261-10221-5", "38-5859", "38005859 //r85", "lccn:38-5859", "(OCoLC)ocm01827184", "ocm01827184"),
        *("PR6039.O32 H6 1937", "pr 6039 .o32 h6 1937", "loc:38005859", "openlibrary:OL1M"),
        *(HOBBIT.bbid, HOBBIT.bbid.upper(), FORMER_BBID),
    ],
)
def test_an_identifier_is_found_in_any_spelling(library, spelling):
    assert names(library, spelling) == [HOBBIT.name]


@pytest.mark.parametrize(
    ("spelling", "name"), [("ISSN 0024-9319", "Numbered"), ("00249319", "Numbered"), ("n 79-5673", "J. R. R. Tolkien")]
)
def test_serial_and_authority_numbers_are_found_as_printed(library, spelling, name):
    assert names(library, spelling) == [name]


def test_the_owner_of_a_number_comes_before_a_record_that_calls_it_invalid(library):
    assert names(library, "0-8044-2957-X") == names(library, "9780804429573") == ["The owner of a number", "Citer"]


def test_a_nameless_entity_is_found_by_its_identifier_only(library):
    assert [hit.bbid for hit in search(library, "OL77A").results] == [NAMELESS.bbid]
    everything = search(library, limit=len(LIBRARY))
    assert {hit.bbid for hit in everything.results} == {one.bbid for one in LIBRARY} - {NAMELESS.bbid}


def test_facets_count_the_matches(library):
    result = search(library, "tolkien", filters={"type": "edition"})
    assert result.total == 5
    assert result.facets == {
        "type": {"Edition": 5},
        "status": {"pending": 5},
        "language": {"eng": 2, "ger": 1},
        "format": {"print": 2, "ebook": 1},
        "year": {"1937": 1, "1954": 1, "1969": 1, "1977": 1},
        "source": {"loc": 4, "dnb": 1, "openlibrary": 1},
        "subject": {"Dragons -- Fiction": 2, "Tolkien, J. R. R., 1892-1973": 1},
        "publisher": {"Allen & Unwin": 2, "Klett": 1},
        "author": {"Tolkien, J. R. R., 1892-1973": 3, "Carpenter, Humphrey": 1},
        "decade": {"1930": 1, "1950": 1, "1960": 1, "1970": 1},
        **{facet: {} for facet in ("location", "kind", "carrier", "library", "genre")},
    }


def test_every_facet_value_filters_to_its_count(library):
    for facet, counts in search(library, facet_limit=100).facets.items():
        for value, count in counts.items():
            assert search(library, filters={facet: value}, facet_limit=0).total == count, (facet, value)


def test_values_of_one_facet_widen_and_facets_narrow(library):
    filters = {"language": ["eng", "ger"], "year": "1950.."}
    assert names(library, "tolkien", filters=filters, sort="year") == ["The lord of the rings", "Der Herr der Ringe"]


@pytest.mark.parametrize(("sort", "years"), [("year", [1937, 1954, 1969, 1977]), ("-year", [1977, 1969, 1954, 1937])])
def test_entities_without_a_year_sort_last_either_way(library, sort, years):
    assert [hit.year for hit in search(library, "tolkien", sort=sort).results] == [*years, None, None]


def test_sorting_by_name_ignores_leading_articles(library):
    by_name = names(library, "tolkien", filters={"format": ["print", "ebook"]}, sort="name")
    assert by_name == ["Der Herr der Ringe", HOBBIT.name, "The lord of the rings"]


def test_pages_neither_overlap_nor_skip(library):
    pages = [search(library, offset=offset, limit=7).results for offset in range(0, len(LIBRARY), 7)]
    assert [hit for page in pages for hit in page] == search(library, limit=len(LIBRARY)).results


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("hobit", "hobbit"),
        ("the lrod of the rnigs", "the lord of the rings"),
        ("golkien biography", "tolkien biography"),
    ],
)
def test_did_you_mean_mends_a_typo(library, typed, meant):
    assert search(library, typed).did_you_mean == meant


@pytest.mark.parametrize("query", ["hobbit", "whale", "hobit dune", "zzzzzzzz", "9780261102218"])
def test_did_you_mean_is_silent_unless_it_finds_clearly_more(library, query):
    assert search(library, query).did_you_mean is None


def test_did_you_mean_is_offered_beside_a_stray_hit(library):
    result = search(library, "vallet")
    assert (result.total, result.did_you_mean) == (1, "valley")


@pytest.mark.parametrize(
    "query",
    [
        "*:*",
        "*",
        "type:Author",
        "{!edismax}*:*",
        "{!xmlparser v='<a/>'}",
        "${q}",
        "${",
        '"',
        "\\",
        "hob*",
        "dune OR it",
    ],
)
def test_query_syntax_is_text(library, query):
    assert search(library, query, relax=False).total == 0


def test_a_minus_excludes_nothing(library):
    assert names(library, "good -omens") == ["Good omens"]


def test_a_title_full_of_syntax_is_found(library):
    title = 'Say "{!lucene}" ${user.home}: a \\ story'
    assert names(library, title) == [title]


@pytest.mark.parametrize(
    "query", ["word " * 5000, " ".join(f"w{n}x" for n in range(999)), "中国文学者" * 900, "a1" * 9000]
)
def test_a_very_long_query_is_no_error(library, query):
    result = search(library, query)
    assert result.relaxed or not result.total


@given(st.text(max_size=12) | st.text('ab "\\:{}!$()[]^~*?/+-&|#中', max_size=12))
def test_no_text_is_an_error(library, text):
    assert search(library, f"zzzzzzzz {text}", filters={"subject": text}).total == 0
    assert search(library, f"{text} zzzzzzzz", starts_with=True).total == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"filters": {"type": "Book"}}, "no type 'Book'"),
        ({"filters": {"colour": "red"}}, "no facet 'colour'"),
        ({"filters": {"year": "soon"}}, "not a year"),
        ({"filters": {"year": "1990..1950"}}, "wrong way round"),
        ({"filters": {"also": "ger"}}, "FACET=VALUE"),
        ({"filters": {"also": "colour=red"}}, "no facet 'colour'"),
        ({"filters": {"link": "author:*"}}, "ROLE:BBID"),
        ({"sort": "height"}, "cannot be sorted by 'height'"),
        ({"offset": -1}, "Offset and limits"),
        ({"tenants": ["east"]}, "no tenant 'east'"),
    ],
)
def test_a_wrong_option_is_named(library, options, message):
    with pytest.raises(UsageError, match=message):
        search(library, "dune", **options)
