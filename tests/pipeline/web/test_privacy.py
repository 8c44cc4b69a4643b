"""What only editors may see, and what nobody is told of the server."""

from contextlib import contextmanager, suppress
from pathlib import Path

import pytest
from playwright.sync_api import Error, expect

from pipeline import api, review
from pipeline.web.accounts import users
from tests.pipeline.mill import book
from tests.pipeline.solr.names import unused_name
from tests.pipeline.web.serving import PASSWORD, Library, eventually

HERONS = book(1, "Herons", "541 0# $aSecret donor", "852 ## $bVault$xSecret note", "960 ## $sSecret price")


@pytest.fixture(scope="module")
def served(tmp_path_factory, solr_url):
    folder = tmp_path_factory.mktemp("served")
    (folder / "gifts.mrc").write_bytes(HERONS)
    (folder / "synonyms.txt").touch()
    sources = '[[sources]]\npath = "gifts.mrc"\n'
    with unused_name(solr_url) as name:
        served = Library(folder, sources, solr=solr_url, collection=name, synonyms="synonyms.txt")
        api.run(served.settings)
        review.accept(served.settings, "loc:1", by="ann")
        api.run(served.settings)
        served.add_editor("ann")
        with served.serving():
            yield served


def test_only_editors_get_whole_records_and_the_merged_record_is_public_for_all(served):
    page = served.page_of("loc:1")
    merged = "/sru?query=herons&recordSchema=marcxml", "/oai?verb=ListRecords&metadataPrefix=marc21"
    for path, secrets in (f"{page}/sources", 3), *((path, 0) for path in merged):
        public, whole = (client.get(path).text for client in (served.client(), served.script("ann")))
        assert ("Vault" in public, "Secret" in public, whole.count("Secret")) == (True, False, secrets)
    for path in page, "/api/entities/loc:1", "/api/entities/loc:1/review", "/api/changes?run=1", "/sru?query=herons":
        text = served.client().get(path).text
        assert ("Herons" in text, "Secret" in text) == (True, False)


@contextmanager
def past_a_private_page(served, browser, editor, **options):
    with browser.new_context(base_url=served.url, **options) as context:
        page = context.new_page()
        page.goto(f"/login?next={served.page_of('loc:1')}/sources")
        page.get_by_label("Name").fill(editor)
        page.get_by_label("Password").fill(PASSWORD)
        page.get_by_role("button", name="Log in").click()
        expect(page.locator("pre")).to_contain_text("Secret donor")
        page.wait_for_load_state()
        page.goto("/runs")
        yield page


def seen_on_going_back(page, steps):
    """Playwright's own waiting misses a page that comes from the back/forward cache."""

    def record():
        with suppress(Error):
            return page.evaluate("document.querySelector('pre')?.checkVisibility() && document.body.innerText")
        return ""

    page.evaluate(f"history.go(-{steps})")
    return eventually(record)


def test_back_shows_nothing_private_after_a_logout_even_without_scripts(served, browser):
    with past_a_private_page(served, browser, "ann", java_script_enabled=False) as page:
        page.get_by_role("button", name="Log out").click()
        page.wait_for_url(f"{served.url}/")
        assert "Secret" not in seen_on_going_back(page, 2)


@pytest.mark.parametrize(("editor", "has_ended"), [("bob", False), ("cy", True)])
def test_back_shows_a_private_page_only_while_its_login_lasts(served, browser, editor, has_ended):
    served.add_editor(editor)
    with past_a_private_page(served, browser, editor) as page:
        if has_ended:
            users.remove_user(served.settings, editor)
        assert ("Secret" in seen_on_going_back(page, 1)) != has_ended


def test_the_metrics_name_a_source_by_its_path_only_for_editors(served):
    public, whole = (client.get("/metrics").text for client in (served.client(), served.script("ann")))
    assert ('source="#1"' in public, "gifts.mrc" in public, "gifts.mrc" in whole) == (True, False, True)


@pytest.mark.parametrize(
    ("file", "paths"),
    [
        ("workspace/decisions.sqlite", ["/api/entities/loc:1/review", "/entity/loc:1/update", "/review/decisions"]),
        ("workspace/manifest.json", ["/", "/api/entities/loc:1", "/api/changes", "/runs"]),
        ("workspace/accounts.sqlite", ["/metrics", "/api/entities/loc:1/accept"]),
        ("synonyms.txt", ["/search?q=herons", "/api/search?q=herons", "/sru?query=herons"]),
    ],
)
def test_a_damaged_file_is_named_in_the_log_and_to_no_client(served, file, paths):
    damaged, client = Path(served.folder, file), served.script("ann")
    whole = damaged.read_bytes()
    damaged.write_bytes(b"\xff" * 200)
    try:
        answers = [client.request("POST" if path.endswith("accept") else "GET", path) for path in paths]
    finally:
        damaged.write_bytes(whole)
    assert {(each.status_code, damaged.name in each.text) for each in answers} == {(503, False)}
    assert str(damaged) in (served.folder / "server.log").read_text()
