import json
from urllib.parse import parse_qs, urlsplit

import pytest

from tests.pipeline.review.records import HOBBIT_1937, ITS_TWIN, TOLKIEN
from tests.pipeline.web.records import ALMANACS, COVERED, HOSTILE, INVENTED, MARKUP
from tests.pipeline.web.serving import Library, texts

TITLES = "//li[@class='entry']//h3"
HEADINGS = "//p[@class='heading']/*[1]"


def follow(reader, page, path):
    return reader.get(page.html.xpath(f"{path}/@href")[0])


def fact(page, label):
    return texts(page.html, f"//dt[.='{label}']/../dd//p")


def test_a_work_has_one_row_with_its_editions_counted_and_the_matched_words_marked(reader):
    page = reader.get("/search?q=hobbit+tolkien")
    (row,) = page.html.xpath(
        "//li[@class='entry'][.//*[@class='type']='Work'][.//h3[.='The hobbit' or .='The Hobbit']]"
    )
    assert {word.lower() for word in texts(row, ".//mark")} == {"hobbit", "tolkien"}
    assert "editions" in row.text_content()
    assert len(texts(reader.get("/search?q=hobbit+tolkien&ungrouped=1").html, TITLES)) > len(texts(page.html, TITLES))


def test_a_search_that_was_relaxed_says_so(reader):
    page = reader.get("/search?q=atemschaukel+zzyzx")
    assert "zzyzx" in texts(page.html, "//p[@class='notice']")[0]
    assert "Atemschaukel" in texts(page.html, TITLES)[0]


def test_counts_that_are_estimates_say_so(library, reader, tmp_path):
    note = "//details[@class='facets']/small"
    assert texts(reader.get("/search?q=almanac").html, note) == []
    shared = {name: getattr(library.settings, name) for name in ("workspace", "solr", "collection")}
    with Library(tmp_path, exact_facets_up_to=10, **shared).serving() as large:
        html = large.client().get("/search?q=almanac").html
    assert "estimates" in texts(html, note)[0]
    assert {count.split()[0] for count in texts(html, "//details//span[@class='count']")} == {"about"}


def test_years_order_and_page_are_all_in_the_address(reader):
    first = reader.get("/search?q=almanac&from=1881&to=1905&sort=-year")
    second = follow(reader, first, "//a[@rel='next']")
    assert texts(first.html, TITLES) + texts(second.html, TITLES) == [f"Almanac number {n}" for n in range(35, 10, -1)]
    wider = follow(reader, second, "//ul[@class='chips']//a")
    assert parse_qs(urlsplit(wider.url).query) == {"q": ["almanac"], "sort": ["-year"]}


def test_an_entity_shows_its_facts_with_identifiers_as_links(library, reader):
    page = reader.get(library.page_of(HOBBIT_1937))
    assert (fact(page, "Languages"), fact(page, "Date")) == (["English"], ["1937"])
    assert page.html.xpath("//aside//a[.='38005859']/@href") == ["https://lccn.loc.gov/38005859"]
    assert "Tolkien" in texts(follow(reader, page, "//p[@class='byline']/a").html, "//h1")[0]


def test_the_json_ld_describes_a_book_and_a_person(library, reader):
    book, person = (
        json.loads(reader.get(library.page_of(key)).html.xpath("//script[@type='application/ld+json']")[0].text)
        for key in (HOBBIT_1937, TOLKIEN)
    )
    assert (book["@type"], book["datePublished"], book["inLanguage"]) == ("Book", "1937", ["en"])
    assert book["author"][0]["@id"] == person["@id"] == library.url + library.page_of(TOLKIEN)
    assert (person["@type"], person["birthDate"][:4]) == ("Person", "1892")
    assert "https://d-nb.info/gnd/118623222" in person["sameAs"]


def test_the_volumes_of_a_series_come_in_pages_and_in_order(library, reader):
    page = follow(reader, reader.get(library.page_of("loc:8001")), "//dt[.='Series']/..//a")
    listed = texts(page.html, TITLES)
    while page.html.xpath("//a[@rel='next']"):
        page = follow(reader, page, "//a[@rel='next']")
        listed += texts(page.html, TITLES)
    assert listed == [f"Almanac number {number}" for number in range(1, ALMANACS + 1)]
    assert texts(follow(reader, page, "//div[@class='toolbar']/a").html, "//h1") == [f"{ALMANACS} results"]


def test_the_sources_say_who_gave_each_field_why_they_joined_and_what_arrived(library, reader):
    page = reader.get(library.page_of(HOBBIT_1937) + "/sources")
    cells = texts(page.html, "//*[@id='givers']/tr/*")
    gave = {source: set(fields.split(", ")) for source, fields in zip(cells[::2], cells[1::2], strict=True)}
    ours, theirs = gave[f"Library of Congress {HOBBIT_1937}"], gave[f"Open Library {ITS_TWIN}"]
    assert ("Title" in ours - theirs, "Open Library" in theirs - ours, "LCCN" in ours & theirs) == (True, True, True)
    assert "Same LCCN 38005859" in texts(page.html, "//*[@id='joins']")[0]
    marc, document = (each.text for each in page.html.xpath("//pre"))
    assert ("\n245 14 $a The hobbit" in marc, json.loads(document)["key"]) == (True, "/books/OL6373124M")


@pytest.mark.parametrize("part", ["", "/sources"])
def test_markup_in_a_record_stays_text_and_only_web_addresses_are_links(library, reader, part):
    html = reader.get(library.page_of(HOSTILE) + part).html
    assert texts(html, "//h1") == [MARKUP]
    assert html.xpath("//em | //script[not(@type)]") == []
    assert {urlsplit(address).scheme for address in html.xpath("//@href")} <= {"", "http", "https"}
    if not part:
        assert json.loads(html.xpath("//script[@type='application/ld+json']")[0].text)["name"] == MARKUP
        assert html.xpath("//a[.='A page']/@href")[0].startswith("https://tides.example/")


def test_markup_in_a_query_stays_text(reader):
    for path, name in ("/search", "q"), ("/search", "subject"), ("/browse/title", "target"), ("/search", "sort"):
        page = reader.get(path, params={name: f'">{MARKUP}'})
        assert "<em>Tides</em>" in page.html.text_content() + "".join(page.html.xpath("//@value"))
        assert page.html.xpath("//em | //script[not(@type)]") == []


def test_no_cover_is_loaded_unless_a_setting_allows_it(library, reader):
    page = reader.get(library.page_of(COVERED))
    assert (page.html.xpath("//img"), "img-src 'self';" in page.headers["Content-Security-Policy"]) == ([], True)


def test_a_key_or_an_identifier_leads_to_the_entity_and_an_unknown_one_nowhere(library, reader):
    assert reader.get("/entity/lccn:38-5859").headers["Location"] == library.page_of(HOBBIT_1937)
    assert reader.get("/entity/00000000-0000-5000-8000-000000000000").status_code == 404


def test_browsing_forwards_and_back_passes_each_heading_once(reader):
    pages = [reader.get("/browse/title")]
    while pages[-1].html.xpath("//a[@rel='next']"):
        pages.append(follow(reader, pages[-1], "//a[@rel='next']"))
    whole = [each["heading"] for each in reader.get("/api/browse/title?limit=100").json()["headings"]]
    assert [heading for page in pages for heading in texts(page.html, HEADINGS)][:100] == whole
    assert len(pages) > 2
    back = pages[-1]
    for earlier in reversed(pages[:-1]):
        back = follow(reader, back, "//a[@rel='prev']")
        assert texts(back.html, HEADINGS) == texts(earlier.html, HEADINGS)
    assert back.html.xpath("//a[@rel='prev']") == []


@pytest.mark.parametrize("index", ["author", "subject", "title", "series", "call-number", "dewey"])
def test_a_heading_of_each_index_leads_to_its_records(reader, index):
    assert texts(follow(reader, reader.get(f"/browse/{index}"), "//p[@class='heading']/a").html, TITLES)


def test_a_reference_is_a_link_to_its_heading(reader):
    page = follow(reader, reader.get("/browse/author?target=Clemens"), "//li[@aria-current]/p[@class='reference']/a")
    assert texts(page.html, "//li[@aria-current]/p[1]/*[1]") == ["Twain, Mark, 1835-1910"]


def test_the_shelf_has_a_book_between_its_neighbours(library, reader):
    page = follow(reader, reader.get(library.page_of("loc:8020")), "//a[.='On the shelf']")
    assert texts(page.html, "//ol//cite") == [f"Almanac number {number}" for number in range(15, 26)]
    assert texts(page.html, "//li[@aria-current]//code") == ["AY120 .F4"]


def test_each_run_has_its_report(reader):
    report = follow(reader, reader.get("/runs"), "//th/a")
    assert texts(report.html, "//h1") == ["Run 2 Done"]
    assert texts(report.html, "//p[@class='figure']")[0] == f"{len(INVENTED)} read"
    assert reader.get("/runs/9").status_code == 404
