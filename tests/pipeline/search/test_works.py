import json
from collections import Counter

import pytest
from msgspec.structs import replace

from pipeline.search import search, suggest
from pipeline.settings import Settings, Tenant
from pipeline.solr.discovery import connect
from tests.pipeline.search.bookshelf import FILMS, ODE, REELS, RIVER, SALT
from tests.pipeline.search.catalogue import by, edition, loaded, work
from tests.pipeline.search.crowd import WORKS
from tests.pipeline.search.test_commands import printed


def rows(settings, query, **options):
    return search(settings, query, by_work=True, **options).results


@pytest.mark.parametrize("few", [1, 100], ids=["grouped by Solr", "fetched"])
def test_a_work_is_one_row_with_its_facts_and_the_edition_that_matched_best(bookshelf, monkeypatch, few):
    monkeypatch.setattr("pipeline.search.listing.works._FEW_EDITIONS", few)
    [row] = rows(bookshelf, "dolore")
    assert (row.bbid, row.type, row.name, row.authors) == (SALT[0].bbid, "Work", "Salt & sorrow", ("Ann Ode",))
    assert (row.year, row.languages, row.edition_count) == (1947, ("eng", "ita"), 3)
    assert (row.edition.bbid, row.edition.name) == (SALT[3].bbid, "Sale e dolore")


def test_a_work_with_one_edition_shows_as_that_edition_unless_works_are_asked_for(bookshelf):
    [row] = rows(bookshelf, "river years")
    assert (row.type, row.bbid, row.work, row.edition_count) == ("Edition", RIVER[1].bbid, RIVER[0].bbid, 1)
    assert row.cover == "https://example.org/river.jpg"
    assert [one.bbid for one in rows(bookshelf, "river years", filters={"type": "Work"})] == [RIVER[0].bbid]


def test_a_work_passes_a_filter_if_an_edition_does_and_shows_that_edition(bookshelf):
    for filters in ({"language": "ita"}, {"format": "ebook"}, {"decade": "1980s"}, {"year": "1980..1990"}):
        [row] = rows(bookshelf, "sorrow", filters=filters)
        assert (row.bbid, row.edition.bbid) == (SALT[0].bbid, SALT[3].bbid)
    assert search(bookshelf, "sorrow", filters={"language": "ita", "type": "Work"}).total == 1


@pytest.mark.parametrize("title", ["tides", "gezeiten"])
def test_among_equals_the_work_with_more_editions_comes_first(bookshelf, title):
    assert [row.edition_count for row in rows(bookshelf, title)] == [3, 2, 1]


def test_facets_for_author_decade_and_location_count_works_or_entities(bookshelf):
    grouped, single = (search(bookshelf, filters={"author": ODE}, by_work=flag).facets for flag in (True, False))
    assert (grouped["author"], grouped["location"]) == ({ODE: 1}, {"Annex": 1, "Main": 1})
    assert (single["author"], single["location"]) == ({ODE: 4}, {"Main": 2, "Annex": 1})
    assert grouped["decade"] == {"1940": 1, "1960": 1, "1980": 1}


def test_a_vague_date_is_found_under_its_decade(bookshelf):
    assert [(row.name, row.year) for row in rows(bookshelf, "", filters={"decade": 1920})] == [
        ("Collected pieces", None)
    ]


def test_every_facet_value_filters_to_its_count_of_rows(bookshelf):
    for facet, counts in search(bookshelf, by_work=True, facet_limit=4).facets.items():
        for value, count in counts.items():
            assert search(bookshelf, by_work=True, filters={facet: value}, limit=0, facet_limit=0).total == count


def test_the_terminal_groups_and_json_does_not_unless_asked(bookshelf):
    lines = printed(bookshelf, "search", "dolore").splitlines()
    assert "Salt & sorrow / Ann Ode (1947; eng ita; 3 editions)" in lines[1]
    assert lines[2].strip() == "best edition: Sale e dolore"
    assert json.loads(printed(bookshelf, "search", "tides", "--json"))["total"] == 9
    assert "9 found" in printed(bookshelf, "search", "tides", "--no-by-work")
    assert "6 found" in printed(bookshelf, "search", "tides", "--type", "Edition")
    [row] = json.loads(printed(bookshelf, "search", "dolore", "--json", "--by-work"))["results"]
    assert (row["edition_count"], row["edition"]["name"]) == (3, "Sale e dolore")


def test_link_ids_give_the_editions_of_a_work_in_pages_and_the_books_on_a_subject(bookshelf):
    page = search(bookshelf, filters={"work_id": SALT[0].bbid}, sort="year", offset=1, limit=2)
    assert (page.total, [hit.year for hit in page.results]) == (3, [1962, 1988])
    answer = connect(bookshelf).query(bookshelf.collection, "search", {"fq": f"subject_id:{FILMS.bbid}"})
    assert [one["bbid"] for one in answer["response"]["docs"]] == [REELS[1].bbid]


def test_suggest_repeats_no_work(bookshelf):
    assert [hit.name for hit in suggest(bookshelf, "sal dol").results] == ["Sale e dolore"]
    assert [hit.name for hit in suggest(bookshelf, "sal").results].count("Sale e dolore") == 0


def test_totals_and_facets_count_hundreds_of_works_exactly(crowded):
    result = search(crowded, "crowd", by_work=True)
    assert result.total == WORKS
    assert result.facets["language"] == {"eng": WORKS, "ger": WORKS * 2 // 3}
    assert result.facets["subject"] == Counter(f"Topic {number % 7}" for number in range(WORKS))


def test_rows_are_works_also_where_only_editions_match(crowded):
    found = rows(crowded, "crowd", filters={"type": "Edition", "language": "ger"}, limit=40)
    assert {(row.type, row.edition.type) for row in found} == {("Work", "Edition")}
    assert len({row.bbid for row in found}) == 40


@pytest.mark.parametrize("sort", ["relevance", "-year"])
def test_pages_of_works_neither_overlap_nor_skip(crowded, sort):
    whole = rows(crowded, "crowd", sort=sort, limit=WORKS, facet_limit=0)
    pages = [rows(crowded, "crowd", sort=sort, offset=offset, limit=20, facet_limit=0) for offset in (0, 20, 40)]
    assert [row for page in pages for row in page] == whole[:60]
    assert len({row.work for row in whole}) == WORKS
    values = [row.edition_count if sort == "relevance" else row.year for row in whole]
    assert values == sorted(values, reverse=True)


@pytest.mark.parametrize("sort", ["year", "-year", "name"])
def test_rows_are_in_order_by_what_they_show_also_where_only_editions_match(solr_url, sort):
    def reprinted(number):
        reprint = {"name": f"Reprint {number * 7 % 45:02}", "year": 1960 + number % 10}
        first = [{"year": 1900 + number}] if number % 3 else []
        return work(f"Classic {number:02}", editions=[*first, reprint], year=1890 if number % 2 else None)

    with loaded(solr_url, [one for number in range(45) for one in reprinted(number)], shards=2) as settings:
        for filters in {"decade": 1960}, {"year": "1890..1963"}, {}:
            pages = [rows(settings, "", filters=filters, sort=sort, offset=start, limit=20) for start in (0, 20, 40)]
            shown = [getattr(row, sort.lstrip("-")) for page in pages for row in page]
            assert shown == sorted(shown, reverse=sort == "-year")
            assert len({row.work for page in pages for row in page}) == len(shown) > 30


def test_a_facet_that_is_filtered_counts_what_a_further_value_leaves(crowded):
    counted = search(crowded, "crowd", by_work=True, filters={"language": "ger"}).facets["language"]["eng"]
    both = search(crowded, "crowd", by_work=True, filters={"language": "ger", "also": "language=eng"})
    assert both.total == counted == WORKS * 2 // 3


def test_every_decade_is_counted_whatever_the_limit_and_also_in_a_sample(crowded):
    decades = set(map(str, range(1600, 1600 + WORKS + 10, 10)))
    for settings in crowded, replace(crowded, exact_facets_up_to=20):
        assert search(settings, "crowd", by_work=True, facet_limit=3).facets["decade"].keys() == decades


def test_a_link_filter_tells_the_roles_of_one_person_apart(solr_url):
    writes, translates = by("Ode, Ann"), by("Ode, Ann", "translator")
    books = [edition("Written", writes), edition("Translated", translates), edition("Both", writes, translates)]
    with loaded(solr_url, books) as settings:
        for role, names in {"author": ["Both", "Written"], "translator": ["Both", "Translated"], "editor": []}.items():
            found = search(settings, filters={"link": f"{role}:{writes.target}"}, sort="name")
            assert [hit.name for hit in found.results] == names


def test_editions_of_a_work_whose_record_is_absent_are_one_row(crowded):
    assert [(row.name, row.edition_count) for row in rows(crowded, "orphan")] == [("Orphan", 2)]


def test_the_editions_of_one_work_do_not_crowd_out_other_suggestions(crowded):
    assert [hit.name[:6] for hit in suggest(crowded, "hub", limit=3).results] == ["Hub", "Hubcap"]


def test_tenants_keep_their_own_rows_and_their_counts_add_up(crowded):
    tenants = {name: Tenant(workspace=name, collection=crowded.collection) for name in ("east", "west")}
    result = search(Settings(solr=crowded.solr, tenants=tenants), "crowd", by_work=True, tenants=list(tenants), limit=2)
    assert (result.total, result.facets["language"]["ger"]) == (2 * WORKS, WORKS * 4 // 3)
    assert [(row.tenant, row.edition.tenant) for row in result.results] == [("east", "east"), ("west", "west")]
