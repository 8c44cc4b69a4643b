import json
from collections import Counter

import pytest
from msgspec.structs import replace

from pipeline.entity import Totals
from pipeline.search import collapsing, search, suggest
from pipeline.settings import Settings, Tenant
from pipeline.solr.discovery import connect
from tests.pipeline.search.bookshelf import FILMS, ODE, REELS, RIVER, SALT
from tests.pipeline.search.catalogue import by, edition, entity, link, loaded, to, work
from tests.pipeline.search.test_commands import printed

WORKS = 330
ABSENT = entity("Work", "", sources=(), identifiers={"openlibrary": ("OL9W",)}, totals=Totals(2))


def rows(settings, query, **options):
    return search(settings, query, by_work=True, **options).results


@pytest.mark.parametrize("few", [1, 100], ids=["grouped by Solr", "fetched"])
def test_a_work_is_one_row_with_its_facts_and_the_edition_that_matched_best(bookshelf, monkeypatch, few):
    monkeypatch.setattr("pipeline.search.works._FEW_EDITIONS", few)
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


def crowd():
    """Work n has n % 3 + 1 editions, and only every second edition is in German."""
    for number in range(WORKS):
        editions = [
            {"languages": ("ger" if place % 2 else "eng",), "year": 1600 + number + place} for place in range(3)
        ]
        yield from work(f"Crowd {number}", link("subject", f"Topic {number % 7}"), editions=editions[: number % 3 + 1])
    yield from work("Hub", by("Hub, Hal"), editions=[{"name": f"Hub {number}"} for number in range(60)])
    yield from (edition("Hubcaps of the long-distance lorries"), ABSENT)
    yield from (edition("Orphan", to(ABSENT, "work")) for _ in range(2))


@pytest.fixture(scope="module", params=[1, 2], ids=["one shard", "two shards"])
def crowded(request, solr_url):
    with loaded(solr_url, list(crowd()), request.param) as settings:
        yield settings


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


@pytest.mark.parametrize("sort", ["relevance", "-year", "name"])
@pytest.mark.parametrize(("query", "offset"), [("crowd", 0), ("crowd", 40), ("", 0), ("hub", 0), ("crowd", WORKS - 5)])
def test_a_shortlist_gives_the_page_that_collapsing_every_match_does(crowded, monkeypatch, query, offset, sort):
    expected = search(crowded, query, by_work=True, sort=sort, offset=offset)
    monkeypatch.setattr(collapsing, "_WORTH_A_SHORTLIST", 0)
    for listed in 1, 2, 5:
        monkeypatch.setattr(collapsing, "_LISTED_FOR_EACH", listed)
        assert search(crowded, query, by_work=True, sort=sort, offset=offset) == expected


def test_only_the_works_on_the_shortlist_are_collapsed(crowded, monkeypatch, proxy):
    monkeypatch.setattr(collapsing, "_WORTH_A_SHORTLIST", 0)
    assert search(replace(crowded, solr=proxy.url), "crowd", by_work=True).total == WORKS
    assert [b"shortlist" in request.body for request in proxy.requests if b"collapse" in request.body] == [True]


def test_a_page_too_deep_for_a_shortlist_counts_the_works_only_once(crowded, monkeypatch, proxy):
    monkeypatch.setattr(collapsing, "_WORTH_A_SHORTLIST", 0)
    monkeypatch.setattr(collapsing, "_LONGEST_SHORTLIST", 1)
    assert search(replace(crowded, solr=proxy.url), "crowd", by_work=True, facet_limit=0).total == WORKS
    assert not proxy.was_sent("unique")


@pytest.mark.parametrize("by_work", [False, True])
def test_a_total_alone_needs_no_ranking(crowded, monkeypatch, proxy, by_work):
    monkeypatch.setattr(collapsing, "_WORTH_A_SHORTLIST", 0)
    result = search(replace(crowded, solr=proxy.url), "crowd", by_work=by_work, limit=0)
    assert (result.total, result.results) == (search(crowded, "crowd", by_work=by_work).total, [])
    assert not proxy.was_sent("minExactCount")


def test_the_facets_of_very_many_works_are_estimates_and_say_so(crowded):
    entities = search(crowded, "crowd").total
    assert not search(replace(crowded, exact_facets_up_to=entities), "crowd", by_work=True).facets_estimated

    limited = replace(crowded, exact_facets_up_to=entities - 1)
    result = search(limited, "crowd", by_work=True)
    assert (result.total, result.facets_estimated) == (WORKS, True)
    assert result.facets["language"] == pytest.approx({"eng": WORKS, "ger": WORKS * 2 // 3}, rel=0.35)
    assert all(count % 5 == 0 for count in result.facets["subject"].values())
    assert search(limited, "crowd") == search(crowded, "crowd")


def test_the_terminal_marks_facets_that_are_estimates(crowded, monkeypatch):
    assert "\nlanguage\n" in printed(crowded, "search", "crowd", "--by-work", "--facets")
    monkeypatch.setenv("BIBMILL_EXACT_FACETS_UP_TO", "100")
    assert "\nlanguage (estimated)\n" in printed(crowded, "search", "crowd", "--by-work", "--facets")


def test_editions_of_a_work_whose_record_is_absent_are_one_row(crowded):
    assert [(row.name, row.edition_count) for row in rows(crowded, "orphan")] == [("Orphan", 2)]


def test_the_editions_of_one_work_do_not_crowd_out_other_suggestions(crowded):
    assert [hit.name[:6] for hit in suggest(crowded, "hub", limit=3).results] == ["Hub", "Hubcap"]


def test_tenants_keep_their_own_rows_and_their_counts_add_up(crowded):
    tenants = {name: Tenant(workspace=name, collection=crowded.collection) for name in ("east", "west")}
    result = search(Settings(solr=crowded.solr, tenants=tenants), "crowd", by_work=True, tenants=list(tenants), limit=2)
    assert (result.total, result.facets["language"]["ger"]) == (2 * WORKS, WORKS * 4 // 3)
    assert [(row.tenant, row.edition.tenant) for row in result.results] == [("east", "east"), ("west", "west")]
