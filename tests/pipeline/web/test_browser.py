"""A reader's and an editor's paths, in Chromium."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from pipeline import api, review
from tests.pipeline.mill import book
from tests.pipeline.review.records import HOBBIT_1937, HOBBIT_1993, HOBBIT_2001, ITS_TWIN, TOLKIEN
from tests.pipeline.web.records import HOSTILE, MARKUP, almanac
from tests.pipeline.web.serving import PASSWORD

STYLE_RULES = ["color-contrast", "link-in-text-block", "scrollable-region-focusable"]

expect.set_options(timeout=30_000)


@pytest.fixture
def open_page(browser):
    """No page may ask another host for anything, or have its policy or a script complain."""
    contexts, faults = [], []

    def open_page(served, path="/", editor=None, **options):
        contexts.append(browser.new_context(base_url=served.url, **options))
        page = contexts[-1].new_page()
        page.on("request", lambda request: request.url.startswith(served.url) or faults.append(request.url))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
        page.goto(f"/login?next={path}" if editor else path)
        if editor:
            page.get_by_label("Name").fill(editor)
            page.get_by_label("Password").fill(PASSWORD)
            press(page, "Log in")
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


def press(place, name):
    place.get_by_role("button", name=name, exact=True).click()
    getattr(place, "page", place).wait_for_load_state()


def follow(place, name):
    place.get_by_role("link", name=name).first.click()


@pytest.fixture(scope="module")
def look_alikes(desk):
    """Four pairs of works that differ only in their subtitles, which the matcher leaves to an editor."""
    titles = "Lantern makers", "Harbour pilots", "Salt merchants", "River ferrymen"
    subtitles = "northern winters remembered", "southern voyages charted"
    pairs = [(title, subtitle) for title in titles for subtitle in subtitles]
    desk.run(*(book(9000 + n, f"{title} :$b{subtitle}", year=1950 + n) for n, (title, subtitle) in enumerate(pairs)))


def test_a_reader_without_scripts_searches_narrows_and_reaches_an_edition(library, open_page):
    page = open_page(library, java_script_enabled=False)
    page.get_by_label("Search the catalogue").fill("tolkien")
    press(page, "Search")
    everything = page.locator("h1").inner_text()
    follow(page.locator(".facets"), "German")
    expect(page.locator(".chips")).to_contain_text("German")
    expect(page.locator("h1")).not_to_have_text(everything)
    follow(page.locator(".chips"), "German")
    expect(page.locator("h1")).to_have_text(everything)

    page.get_by_label("To", exact=True).fill("1940")
    press(page, "Apply")
    follow(page.locator(".entry h3"), "The hobbit")
    follow(page.locator("#linked"), "There and back again")
    expect(page.locator(".facts")).to_contain_text("Allen & Unwin")
    follow(page, "Sources")
    expect(page.locator("pre").first).to_contain_text("38005859")


def test_suggestions_come_as_one_types_and_the_keyboard_opens_one(library, open_page):
    page = open_page(library, "/runs")
    page.get_by_role("combobox").press_sequentially("herta mül")
    expect(page.get_by_role("option").first).to_contain_text("Herta Müller")
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("Herta Müller")


def test_markup_stays_text_in_suggestions_results_and_pages(library, open_page):
    # Without the security policy, so that it is the escaping that is tested.
    page = open_page(library, "/search?q=tides", bypass_csp=True)
    page.get_by_role("combobox").fill("tide")
    expect(page.get_by_role("option").first).to_contain_text(MARKUP)
    assert page.locator("em").count() == 0
    page.goto(library.page_of(HOSTILE))
    assert (page.locator("em").count(), page.title()) == (0, f"{MARKUP} · Harbour Library")


def test_editors_approve_vote_discard_and_restore_from_the_recent_imports(desk, open_page):
    desk.run(book(9101, "Worth keeping"), book(9102, "Waste paper"))
    ann, bob = (open_page(desk, "/review", name, java_script_enabled=False) for name in ("ann", "bob"))
    ann.get_by_label("Source").select_option("loc")
    ann.get_by_label("Type").select_option("Edition")
    press(ann, "Show")
    press(ann.locator(".entry", has_text="Worth keeping"), "Approve")
    expect(ann.get_by_role("status")).to_have_text("Approved.")
    expect(ann.locator(".entry", has_text="Worth keeping")).to_have_count(0)
    press(ann.locator(".entry", has_text="Waste paper"), "Discard")

    bob.reload()
    expect(bob.locator(".entry", has_text="Waste paper")).to_contain_text("1 of 2 votes to discard: ann")
    press(bob.locator(".entry", has_text="Waste paper"), "Discard")
    press(bob, "Undo")
    press(bob.locator(".entry", has_text="Waste paper"), "Discard")
    follow(bob, "Decisions")
    follow(bob, "Waste paper")
    press(bob, "Restore")
    expect(bob.locator("h1")).to_have_text("Waste paper")


def test_an_editor_is_told_of_another_s_edit_keeps_what_was_typed_and_goes_back(desk, open_page):
    ann, bob = (open_page(desk, desk.page_of("loc:8002") + "/edit", name) for name in ("ann", "bob"))
    ann.get_by_label("Pages").fill("many")
    ann.get_by_label("Add a link as").select_option("translator")
    ann.get_by_label("Its id, or a name").fill("wolfgang kre")
    ann.locator(".suggestions li").first.click()
    press(ann, "Save and approve")
    expect(ann.get_by_role("alert")).to_contain_text("whole number")
    ann.get_by_label("Pages").fill("120")
    ann.get_by_label("Remove Orchards").check()
    press(ann, "Save and approve")
    expect(ann.locator(".facts")).to_contain_text("Wolfgang Krege")
    expect(ann.locator(".facts")).not_to_contain_text("Orchards")

    bob.get_by_label("Subtitle").fill("for growers")
    bob.get_by_label("Binding").select_option("Spiral")
    bob.get_by_label("Add a language").select_option("German")
    press(bob, "Save and approve")
    expect(bob.get_by_role("alert")).to_contain_text("ann's edit")
    expect(bob.get_by_label("Pages")).to_have_value("120")
    bob.context.clear_cookies()
    press(bob, "Save and approve")
    bob.get_by_label("Name").fill("bob")
    bob.get_by_label("Password").fill(PASSWORD)
    press(bob, "Log in")
    bob.get_by_role("button", name="Save and approve").dblclick()
    expect(bob.get_by_role("status")).to_have_text("Saved and approved.")
    expect(bob.locator("h1")).to_have_text("Almanac number 2: for growers")
    facts = review.inspect(desk.settings, "loc:8002").entity.facts
    assert (facts.binding, facts.languages) == ("spiral", ("eng", "ger"))

    follow(bob, "History")
    press(bob, "Go back to revision 1")
    expect(bob.locator("h1")).to_have_text("Almanac number 2")
    assert review.inspect(desk.settings, "loc:8002").entity.facts.pages == 120


def test_an_editor_chooses_at_a_conflict_between_an_edit_and_the_source(desk, open_page):
    desk.run(almanac(3, "250 ## $aFirst issue", "300 ## $a90 p.", day=2))
    review.edit(desk.settings, "loc:8003", {"edition_statement": "Our issue"}, by="bob")
    desk.run(almanac(3, "250 ## $aSecond issue", "300 ## $a95 p.", day=3))
    page = open_page(desk, "/review/updates", "ann")
    follow(page.locator(".entry", has_text="Almanac number 3"), "Review the update")
    expect(page.locator("tr.conflict td")).to_have_text(["First issue", "Our issue", "Second issue"])
    page.get_by_label("Our issue").check()
    press(page, "Approve the update")
    expect(page.locator(".entry", has_text="Almanac number 3")).to_have_count(0)
    facts = review.inspect(desk.settings, "loc:8003").entity.facts
    assert (facts.edition_statement, facts.pages) == ("Our issue", 95)


def test_an_editor_merges_field_by_field_and_splits(desk, open_page):
    page = open_page(desk, desk.page_of(HOBBIT_1993), "ann")
    follow(page, "Merge…")
    page.get_by_label("The other edition").fill(HOBBIT_2001)
    press(page, "Compare")
    for name in "release_date", "year":
        page.locator(f"[name='choose.{name}'][value=second]").check()
    press(page, "Merge")
    expect(page.locator(".facts div", has_text="Date")).to_contain_text("2001")
    expect(page.locator("aside")).to_contain_text("9780618162215")
    follow(page, "History")
    press(page, "Undo")
    expect(page.get_by_role("status")).to_have_text("The decision is taken back.")
    assert review.inspect(desk.settings, HOBBIT_2001).entity.sources == (HOBBIT_2001,)

    page.goto(desk.page_of(HOBBIT_1937) + "/sources")
    press(page, f"Split off {ITS_TWIN}")
    expect(page.get_by_role("link", name="Sources")).to_have_text("Sources 1")


def test_one_key_each_says_same_different_and_skip(desk, look_alikes, open_page):
    skipped, same, different, following = review.duplicates(desk.settings, types=["Work"], limit=4)
    page = open_page(desk, "/review/duplicates?type=Work", "ann")
    expect(page.locator("tr.differs mark").first).to_be_visible()
    for key, pair in ("k", same), ("s", different), ("d", following):
        page.wait_for_load_state()
        page.keyboard.press(key)
        expect(page.locator("[name=first]")).to_have_value(pair.first.bbid)
    decided = [(each.action, each.bbid) for each in review.history(desk.settings, limit=2)]
    assert decided == [("merge", same.first.bbid), ("split", different.first.bbid)]
    assert review.duplicates(desk.settings, types=["Work"], limit=2) == [skipped, following]


@pytest.mark.parametrize(("scheme", "width"), [("light", 1280), ("dark", 360)])
def test_no_page_has_a_serious_fault_of_accessibility_or_is_wider_than_the_screen(
    desk, look_alikes, open_page, scheme, width
):
    number = 5 if scheme == "light" else 6
    review.edit(desk.settings, f"loc:800{number}", {"pages": 10}, by="bob", note="Counted.")
    desk.run(almanac(number, "300 ## $a20 p.", day=2))
    edition, pair = desk.page_of(f"loc:800{number}"), [api.show(desk.settings, f"loc:801{n}").bbid for n in (1, 2)]
    paths = [
        *("/", "/login", "/missing", "/search?q=tolkien&language=eng", "/browse/author?target=Clemens", "/runs"),
        *("/browse/subject/records?heading=Orchards", "/runs/1", desk.page_of(TOLKIEN), desk.page_of(HOSTILE)),
        *(edition + part for part in ("/sources", "/history", "/shelf", "/edit", "/update")),
        *(f"/review{part}" for part in ("", "/updates", "/duplicates", "/decisions", f"/merge?first={pair[0]}")),
        "/review/merge?first={}&second={}".format(*pair),
    ]
    page = open_page(desk, editor="ann", color_scheme=scheme, viewport={"width": width, "height": 800})
    axe, faults = Axe(), []
    # The markup is the same in both, so the second round looks only at what the styles change.
    options = {"resultTypes": ["violations"]} | ({"runOnly": STYLE_RULES} if scheme == "dark" else {})
    for path in paths:
        assert page.goto(path).status == (404 if path == "/missing" else 200)
        for fault in axe.run(page, options=options).response["violations"]:
            if fault["impact"] in ("serious", "critical"):
                faults.append((path, fault["id"], fault["nodes"][0]["html"]))
        if page.evaluate("document.documentElement.scrollWidth") > width:
            faults.append((path, "too wide"))
    assert faults == []
