"""Each number on a link is the number of rows that the link opens, and each list says where it ends."""

from urllib.parse import parse_qs, urlsplit

import pytest

from tests.pipeline.review.records import HOBBIT_1937, TOLKIEN
from tests.pipeline.web.clicking import ROWS, Clicker
from tests.pipeline.web.records import ALMANACS
from tests.pipeline.web.serving import texts


@pytest.fixture
def hobbit(library, reader):
    """The page of the work."""
    return reader.get(library.page_of(HOBBIT_1937)).html.xpath("//dt[.='Work']/..//a/@href")[0]


def test_every_number_on_a_link_is_what_its_click_gives(library, reader, hobbit):
    clicker = Clicker(reader, seed=1)
    clicker.home()
    for query in "", "q=tolkein", "q=books+about+orchards", "q=hobbit&language=eng", "ungrouped=1&from=1900":
        clicker.narrow(f"/search?{query}", clicks=4)
    clicker.without_filters("/search?q=almanak&from=2010")
    series = reader.get(library.page_of("loc:8001")).html.xpath("//dl[@class='facts']//a/@href[contains(., 'entity')]")
    for address in library.page_of(TOLKIEN), hobbit, *series:
        clicker.entity(address)
    for index in "author", "subject", "title":
        clicker.headings(f"/browse/{index}", most=2)
    clicker.shelf(library.page_of(HOBBIT_1937))
    assert clicker.wrong == []
    assert {"home", "facet", "without filters", "search of a list", "language", "heading"} <= clicker.checked.keys()


def test_a_second_value_of_a_facet_narrows_and_can_be_taken_away_again(reader):
    english = reader.get("/search?q=hobbit&language=eng").html
    both = reader.get(english.xpath("//details//a[span='German']/@href")[0]).html
    assert texts(both, "//ul[@class='chips']//bdi") == ["English", "German"]
    assert both.xpath("//ul[@class='chips']//a[bdi='German']/@href") == ["/search?q=hobbit&language=eng"]
    assert both.xpath("//a[@class='chosen']/span[@class='count']") == []


def test_filters_that_leave_nothing_say_so_and_only_the_header_drops_them(reader):
    html = reader.get("/search?q=almanac&from=2010&language=eng").html
    assert texts(html, "//p[@class='empty']") == [
        f"These filters leave nothing. Search without them: {ALMANACS} results"
    ]
    header, within = (
        dict(form.form_values()) for form in html.xpath("//form[.//input[@name='q'][not(@type='hidden')]]")
    )
    assert (header, within) == ({"q": "almanac"}, {"q": "almanac", "from": "2010", "language": "eng"})


def test_the_decades_are_all_there_and_in_order(reader):
    listed = texts(reader.get("/search").html, "//details[summary='Decade']//a/span[1]")
    years = reader.get("/api/search?facet_limit=100").json()["facets"]["year"]
    assert len(listed) > 12
    assert listed == sorted(listed, reverse=True)
    assert {f"{int(year) // 10}0s" for year in years} <= set(listed)


def test_by_language_names_and_counts_every_language(reader, hobbit):
    work = reader.get(f"/api/entities/{hobbit.rpartition('/')[2]}").json()
    html = reader.get(f"{hobbit}?list=work.EditionGroup").html
    assert len(work["languages"]) == len(names := texts(html, f"{ROWS}//h3/a"))
    assert {"English", "German"} <= set(names)


def test_a_page_past_the_end_says_so_and_leads_to_the_last(library, reader):
    [series] = reader.get(library.page_of("loc:8001")).html.xpath("//dt[.='Series']/..//a/@href")
    lists = {"/search?q=almanac&": 3, f"{series}?": 3, "/browse/subject/records?heading=Orchards&": 3, "/runs?": 1}
    for address, last in lists.items():
        [note] = reader.get(f"{address}page=9").html.xpath("//p[@class='empty']")
        assert "There is no page 9" in note.text
        assert "There is no page 900" in reader.get(f"{address}page=900").text
        assert parse_qs(urlsplit(note.xpath("a/@href")[0]).query).get("page", ["1"]) == [str(last)]


def test_a_reversed_range_of_years_says_so_and_offers_the_right_one(reader):
    page = reader.get("/search?q=almanac&from=1890&to=1881")
    assert (page.status_code, texts(page.html, "//h1")) == (400, ["The years are the wrong way round"])
    assert texts(reader.get(page.html.xpath("//main//a/@href")[0]).html, "//h1") == ["10 results for “almanac”"]


@pytest.mark.parametrize(("length", "status"), [(1001, 400), (20_000, 414)])
def test_an_overlong_query_gets_a_page_that_says_so_and_a_program_gets_json(reader, length, status):
    page, answer = (reader.get(path, params={"q": "a" * length}) for path in ("/search", "/api/search"))
    assert (page.status_code, "too long" in texts(page.html, "//main")[0]) == (status, True)
    assert answer.json()["status"] == status


def test_where_nobody_has_reviewed_anything_no_row_or_header_says_pending(library, reader):
    for address in "/search?q=almanac", library.page_of(TOLKIEN):
        html = reader.get(address).html
        assert html.xpath(ROWS)
        assert "Pending" not in "".join(texts(html, "//main"))


def test_suggestions_take_two_lines_and_the_active_one_stays_on_a_small_screen(library, browser):
    with browser.new_context(base_url=library.url, viewport={"width": 240, "height": 400}) as context:
        page = context.new_page()
        page.goto("/")
        page.get_by_role("combobox").fill("the")
        options = page.get_by_role("option")
        options.nth(5).wait_for()
        for _ in range(options.count()):
            page.keyboard.press("ArrowDown")
            box = page.get_by_role("option", selected=True).bounding_box()
            assert 0 <= box["y"] < box["y"] + box["height"] <= 400
            assert box["height"] < 60
