import pytest
from hypothesis import given
from hypothesis import strategies as st
from msgspec.structs import replace

from pipeline.search import Heading, Reference, browse
from pipeline.search.filing import mirrored, unmirrored
from tests.pipeline.search.catalogue import by, delete, edition, entity, link, loaded, person, put

TWAIN, CLEMENS = "Twain, Mark, 1835-1910", "Clemens, Samuel Langhorne, 1835-1910"
SHELF = ["P35 .A1", "PR9 .B2", "PR85 .A15", "PR85 .A2", "PR85.5 .A1", "PR6039.O32 H6 v.2", "PR6039.O32 H6 v.10"]

CATALOGUE = [
    *(edition("Zzz", link("series", letter)) for letter in "CDEFG"),
    *(edition("Zzz", call_numbers=(number,)) for number in SHELF),
    person(TWAIN, variants=("Tvėn, Mark", "TWAIN, MARK, 1835-1910"), see_also=(CLEMENS,)),
    entity("Subject", "Whaling", heading="Whaling", variants=("Whale fisheries",), see_also=("Hunting",)),
    entity("Work", "Arabian nights", heading="Arabian nights", aliases=("Thousand and one nights",)),
    edition("Roughing it", by(TWAIN), by(TWAIN, "illustrator"), link("subject", "Whaling"), year=1872),
    edition("The gilded age", by(TWAIN), by("Warner, Charles"), sort_name="gilded age", sort_titles=("Tale of today",)),
    edition("Arabian nights", by("de la Mare, Walter", "editor"), by("Émile, Jean"), by("Eve, Ann"), by("")),
    edition("Die hard", by(TWAIN, "subject"), link("subject", "Art deco"), link("subject", "Art -- History")),
    edition("Die Blechtrommel", by("EVE, ANN"), by("Eve, Ann."), sort_name="Blechtrommel"),
    entity("Work", "Roughing it", by(TWAIN), sources=()),
    entity("Work", "Online only", by("Eve, Ann"), sources=("openlibrary:OL1W",)),
]


@pytest.fixture(scope="module", params=[1, 2], ids=["one shard", "two shards"])
def catalogue(request, solr_url):
    with loaded(solr_url, CATALOGUE, request.param) as settings:
        yield settings


def listed(settings, index, target="", **window):
    return [(one.heading, one.count) for one in browse(settings, index, target, **window).headings]


def first(settings, index, target, **options):
    return browse(settings, index, target, limit=1, **options).headings[0]


@pytest.mark.parametrize(
    ("target", "limit", "offset", "window", "target_offset"),
    [
        ("D", 1, 0, "D", 0),
        ("D", 1, -1, "E", -1),
        ("D", 1, 1, "C", 1),
        ("Da", 2, 0, "EF", 0),
        ("Fa", 2, 2, "EF", 2),
        ("D", 2, 2, "CD", 1),
        ("C", 2, 2, "CD", 0),
        ("F", 2, -1, "FG", 0),
        ("H", 2, -1, "FG", 2),
        ("D", 6, 6, "CDEFG", 1),
        ("G", 1, 3, "D", 3),
        ("", 2, 1, "CD", 0),
    ],
)
def test_a_full_window_comes_before_the_offset(catalogue, target, limit, offset, window, target_offset):
    result = browse(catalogue, "series", target, limit=limit, offset=offset)
    assert "".join(one.heading for one in result.headings) == window
    assert (result.count, result.target_offset) == (len(window), target_offset)


def test_authors_file_without_case_and_accents_and_count_each_record_once(catalogue):
    assert listed(catalogue, "author") == [
        (CLEMENS, 0),
        ("de la Mare, Walter", 1),
        ("Émile, Jean", 1),
        ("Eve, Ann", 3),
        ("Tvėn, Mark", 0),
        (TWAIN, 2),
        ("Warner, Charles", 1),
    ]


@pytest.mark.parametrize("index", ["author", "subject", "title", "call-number"])
def test_backwards_gives_the_same_list_as_forwards(catalogue, index):
    forwards = listed(catalogue, index)
    assert listed(catalogue, index, "\U00020000", offset=len(forwards), limit=len(forwards)) == forwards


def test_a_book_is_listed_under_each_of_its_titles_without_articles(catalogue):
    assert [heading for heading, count in listed(catalogue, "title") if count] == [
        *("Arabian nights", "Die Blechtrommel", "Die hard", "The gilded age"),
        *("Online only", "Roughing it", "Tale of today", "Zzz"),
    ]


@pytest.mark.parametrize(
    ("target", "heading"),
    [("the gilded", "The gilded age"), ("Die Blech", "Die Blechtrommel"), ("die hard", "Die hard")],
)
def test_an_article_in_the_target_is_ignored_if_it_is_one(catalogue, target, heading):
    assert first(catalogue, "title", target).heading == heading


def test_call_numbers_stand_in_shelf_order(catalogue):
    assert [heading for heading, _ in listed(catalogue, "call-number")] == SHELF
    assert first(catalogue, "call-number", "pr").heading == "PR9 .B2"
    assert first(catalogue, "call-number", "PR100").heading == "PR6039.O32 H6 v.2"


def test_subjects_include_people_and_subdivisions_file_first(catalogue):
    assert [heading for heading, count in listed(catalogue, "subject") if count] == [
        *("Art -- History", "Art deco", TWAIN, "Whaling"),
    ]


@pytest.mark.parametrize(
    ("index", "variant", "established"),
    [
        ("author", "Tvėn, Mark", Reference(TWAIN, 2)),
        ("subject", "Whale fisheries", Reference("Whaling", 1)),
        ("title", "Thousand and one nights", Reference("Arabian nights", 1)),
    ],
)
def test_a_variant_says_see(catalogue, index, variant, established):
    assert first(catalogue, index, variant) == Heading(variant, 0, [established], [])


def test_related_headings_say_see_also_of_each_other(catalogue):
    assert first(catalogue, "author", "Clemens, Samuel") == Heading(CLEMENS, 0, [], [Reference(TWAIN, 2)])
    assert first(catalogue, "author", "twain") == Heading(TWAIN, 2, [], [Reference(CLEMENS, 0)])


def test_the_records_under_a_heading_are_those_counted(catalogue):
    assert [hit.name for hit in first(catalogue, "author", "twain", records=9).records] == [
        *("The gilded age", "Roughing it"),
    ]


@pytest.mark.parametrize("target", ['{!lucene}*:* "', "${x}", "\\", "\t", "a" * 9000])
@pytest.mark.parametrize("index", ["title", "call-number"])
def test_a_target_is_text(catalogue, index, target):
    assert browse(catalogue, index, target, limit=3, offset=1).count == 3


@pytest.mark.parametrize("shards", [1, 2])
def test_changes_and_deletions_keep_the_counts_true(solr_url, shards):
    # So many stay that Solr keeps the deleted documents in its segments, and their terms with them.
    staying = [edition("Book", by("Able, A"), by("Zed, Z")) for _ in range(600)]
    going = [edition("Book", by(f"Gone, {number}")) for number in range(40)]
    authority = person("Able, A", variants=("Abel, A",))
    with loaded(solr_url, [*staying, *going, authority], shards) as settings:
        delete(settings, [*going, authority, staying[0]])
        put(settings, [replace(staying[1], relationships=(by("Zed, Z"),))])
        expected = [("Able, A", 598), ("Zed, Z", 599)]
        assert listed(settings, "author", limit=2) == expected
        assert listed(settings, "author", "Zed", limit=2, offset=1) == expected


@given(st.text(), st.text())
def test_mirrored_keys_sort_in_the_opposite_order(one, other):
    assert (one.encode() < other.encode()) == (mirrored(one).encode() > mirrored(other).encode())
    assert unmirrored(mirrored(one)) == one
