"""What an entity's page says of a record's originals, notes and copies."""

import pytest

from mappings.model import Description, Holding, OriginalText
from pipeline import api
from pipeline.entity import Entity, Relationship
from pipeline.web.dublin_core import dublin_core
from pipeline.web.pages.reading.facts import described
from pipeline.web.pages.reading.holdings import holdings_table
from pipeline.web.pages.reading.json_ld import json_ld
from pipeline.web.pages.reading.originals import Value, add_originals
from pipeline.web.site import Site
from pipeline.web.visit import Visit
from tests.pipeline.web.records import HOSTILE, IN_ARABIC, WIDELY_HELD
from tests.pipeline.web.serving import texts


def fact(html, label):
    return texts(html, f"//dt[.='{label}']/../dd//p")


def test_each_original_stands_once_beside_its_partner(library, reader):
    html = reader.get(library.page_of(IN_ARABIC)).html
    assert texts(html, "//p[@class='original-name' or @class='byline']") == [
        "كتاب النخيل",
        "by Salma Warraq وراق، سلمى",
    ]
    assert fact(html, "Publisher") == ["Dar al-Waha دار الواحة"]
    assert fact(html, "Notes") == ["Maa mulhaq (2). مع ملحق (2).", "Audience: Growers."]
    assert (fact(html, "Other titles"), fact(html, "Keywords")) == ([], ["Pollination"])


def test_an_original_runs_in_its_own_direction_and_no_table_is_wider_than_a_phone(library, browser):
    with browser.new_context(base_url=library.url, viewport={"width": 360, "height": 700}) as context:
        page = context.new_page()
        page.goto(library.page_of(IN_ARABIC))
        styles = "all => all.map(getComputedStyle).map(style => `${style.direction} ${style.unicodeBidi}`)"
        assert set(page.locator(".original").evaluate_all(styles)) == {"rtl isolate"}
        page.goto(library.page_of(WIDELY_HELD))
        assert page.locator("#copies tbody tr").count() == 8
        assert page.evaluate("document.documentElement.scrollWidth") == 360


@pytest.mark.parametrize("words", ["النخيل", "الواحة", "ملحق", "بساتين", "pollination", "growers", "offshoots"])
def test_originals_keywords_notes_and_the_summary_find_the_book(reader, words):
    assert texts(reader.get("/search", params={"q": words}).html, "//li[@class='entry']//h3")[0] == "Kitab al-nakhil"


def test_an_address_that_cannot_be_a_link_is_shown_and_a_link_has_its_note(library, reader):
    assert fact(reader.get(library.page_of(IN_ARABIC)).html, "On the web") == [
        "Scan On campus",
        "www.waha.example Shop",
    ]
    assert "javascript:document.title='ran' A script" in fact(reader.get(library.page_of(HOSTILE)).html, "On the web")


def test_dublin_core_has_the_originals_and_the_keywords(library):
    record = dublin_core(api.show(library.settings, IN_ARABIC), "https://library.example/")
    found = {(element.tag.partition("}")[2], element.text) for element in record}
    assert found >= {("title", "كتاب النخيل"), ("creator", "وراق، سلمى"), ("subject", "Pollination")}


def test_a_journal_has_its_span_of_years_its_carrier_its_genres_and_its_parts(library):
    site = Site(library.settings)
    visit = Visit(site, site.catalogues[""], "GET", "/", b"", {"host": "localhost"}, "127.0.0.1")
    facts = Description(type="Edition", name="Weirs", kind="journal", year=2002, end_year=2010, carrier="CD-ROM")
    links = Relationship("genre", "g", "Periodicals", "Subject"), Relationship("has_part", "p", "Eels", "Edition")
    journal = Entity(bbid="j", facts=facts, relationships=links)
    assert {label: values[0].text for label, values in described(visit, journal).lines.items()} == {
        "Date": "2002–2010",
        "Kind": "Journal",
        "Carrier": "CD-ROM",
        "Parts": "Eels",
        "Genres": "Periodicals",
    }
    assert json_ld(visit, journal).items() >= {"@type": "Periodical", "genre": ["Periodicals"]}.items()


def test_a_book_with_only_a_shelf_mark_leads_to_its_shelf(library, reader):
    assert reader.get(library.page_of(WIDELY_HELD)).html.xpath("//a[.='On the shelf']")


def test_an_original_finds_its_partner_among_like_names_or_else_brings_it_along():
    lines = {"editor": [Value("Ali"), Value("Ali Hasan", forms=("Hasan, Ali, 1900-1980",))]}
    pairs = ("حسن، علي", "Hasan, Ali, 1900-"), ("زيد", "Zayd")
    add_originals(lines, [OriginalText("contributor", *pair) for pair in pairs], ["editor"])
    found = [(value.text, value.originals) for values in lines.values() for value in values]
    assert found == [("Ali", []), ("Ali Hasan", ["حسن، علي"]), ("Zayd", ["زيد"])]


def test_libraries_that_spell_an_original_a_little_differently_give_it_once():
    lines, spellings = {"responsibility": [Value("talif Salma Warraq")]}, ("تأليف سلمى وراق", "تأليف سلمي وراق")
    add_originals(lines, [OriginalText("responsibility", text, "talif Salma Warraq") for text in spellings], [])
    assert lines["responsibility"][0].originals == [spellings[0]]


def test_the_table_of_holdings_has_the_columns_in_use_and_each_librarys_rows_together():
    south, north = Holding("Stacks", library="south"), Holding("Annex", library="north", statement="v. 2")
    assert holdings_table([south, north, Holding("Vault", library="south", copies=2)]) == (
        ["Library", "Location", "Volumes held", "Copies"],
        [["north", "Annex", "v. 2", "1"], ["south", "Stacks", "", "1"], ["south", "Vault", "", "2"]],
        "4 copies in 2 libraries",
    )
    assert holdings_table([south]).columns == ["Library", "Location"]
