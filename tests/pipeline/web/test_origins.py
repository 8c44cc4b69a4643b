"""The ways from an entity to all its records, and from a run to its rejects."""

import pytest

from tests.pipeline.mill import book, isbn
from tests.pipeline.web.serving import PASSWORD, Library, texts

COPIES = 55
KEYS = {f"fen:{number}" for number in range(COPIES)}


@pytest.fixture(scope="module")
def served(tmp_path_factory, solr_url):
    served = Library(tmp_path_factory.mktemp("served"), solr=solr_url, collection="absent", no_load=True)
    copies = [
        book(number, "Herons", f"020 ## $a{isbn(1)}", f"500 ## $aCopy {number}.", agency="FEN")
        for number in range(COPIES)
    ]
    others = [book(100 + number, f"Egrets {number}") for number in range(60)]
    served.run(*copies, *others, book(99, "<em>Bitterns").replace(b"4500001", b"4500\x1e\x1e\x1e"))
    served.add_editor("ann")
    with served.serving():
        yield served


def test_every_record_of_an_entity_is_on_one_page_of_its_sources(served):
    reader = served.client()
    pages = [reader.get(served.page_of("fen:0") + "/sources").html]
    while following := pages[-1].xpath("//a[@rel='next']/@href"):
        pages.append(reader.get(following[0]).html)
    for part in "*[@id='members']", "*[@id='givers']", "details[@class='raw']/summary":
        assert sorted(key for html in pages for key in texts(html, f"//{part}//code")) == sorted(KEYS)
    assert sum(len(html.xpath("//*[@id='joins']/li")) for html in pages) == COPIES - 1


def test_the_first_page_does_without_its_numbers_when_search_is_away(served):
    assert "Editions" in texts(served.client().get("/").html, "//ul[@class='figures']//a")


def test_a_runs_page_leads_an_editor_on_a_phone_to_its_rejects(served, browser):
    with browser.new_context(base_url=served.url, viewport={"width": 360, "height": 700}) as context:
        page = context.new_page()
        page.goto("/login?next=/runs/1")
        page.get_by_label("Name").fill("ann")
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Log in").click()
        page.get_by_role("link", name="rejects").click()
        page.get_by_text("As it arrived", exact=True).click()
        assert "record 116" in page.locator("#rejects code").inner_text()
        assert "$a<em>Bitterns" in page.locator("#rejects pre").inner_text()
        assert page.evaluate("document.documentElement.scrollWidth") == 360


def test_readers_get_no_rejects(served):
    reader = served.client()
    assert [reader.get(path).html.xpath("//a[contains(@href, 'rejects')]") for path in ("/runs", "/runs/1")] == [[], []]
    assert reader.get("/runs/1/rejects").headers["Location"].startswith("/login")
    assert served.editor("ann").get("/runs/2/rejects").status_code == 404
