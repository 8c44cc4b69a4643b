import pytest

from pipeline import api
from pipeline.bundled import SAMPLES
from pipeline.report import write_report
from tests.pipeline.mill import Mill, book, isbn, open_library

MARKUP = '<em class="ours">Tides</em> &amp; <script>document.title = "ran"</script> {{ 6 * 7 }}'


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    """The samples, then a run with markup in a title, an edition and a file's name, and with a very long word."""
    mill = Mill(tmp_path_factory.mktemp("report"))
    api.run(mill.settings, [SAMPLES / source for source in ("loc", "dnb", "openlibrary")])
    number = f"020 ## $a{isbn(1)}"
    twins = [book(900 + n, MARKUP, number, "250 ## $a<em>First", agency="XY") for n in range(5)]
    books, rejected = mill.write(*twins, book(910, "Donaudampfschiff" * 5, number, year=1999), open_library("OL2A"))
    api.run(mill.settings, [books, rejected.rename(rejected.with_name("<em>.txt"))])
    return write_report(mill.settings, mill.folder / "report.html").as_uri()


def test_a_title_with_markup_stays_text(browser, report):
    # Without the page's security policy, so that it is the escaping that is tested.
    page = browser.new_page(bypass_csp=True)
    page.goto(report)
    assert MARKUP in page.locator("#groups cite").all_inner_texts()
    assert MARKUP in page.locator("#identifiers cite").all_inner_texts()
    assert "<em>.txt" in page.inner_text("#findings")
    assert page.locator("em, script").count() == 0
    assert page.title().startswith("Run 2")


def test_it_draws_its_charts_without_scripts_or_other_files(browser, report):
    page, requests = browser.new_page(java_script_enabled=False, bypass_csp=True), []
    page.on("request", lambda request: requests.append(request.url))
    page.goto(report)
    assert requests == [report]
    assert page.locator("#holdings svg").bounding_box()["height"] > 200
    assert page.locator("#time .bar i").first.is_visible()


@pytest.mark.parametrize("width", [360, 720])
def test_it_fits_a_narrow_screen(browser, report, width):
    page = browser.new_page(viewport={"width": width, "height": 800})
    page.goto(report)
    assert page.evaluate("document.documentElement.scrollWidth") == width


def test_it_is_dark_on_a_dark_screen_but_not_on_paper(browser, report):
    page = browser.new_page(color_scheme="dark")
    page.goto(report)
    ink = "Math.max(...getComputedStyle(document.body).color.match(/\\d+/g))"
    assert page.evaluate(ink) > 200
    page.emulate_media(media="print")
    assert page.evaluate(ink) < 60
