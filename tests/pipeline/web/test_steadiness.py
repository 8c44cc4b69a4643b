import tarfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Event

import pytest

from pipeline import api
from pipeline.report import status
from pipeline.runs import compaction
from tests.pipeline.mill import book
from tests.pipeline.web.serving import Library, eventually, texts


@pytest.fixture
def served(tmp_path, proxy, collection):
    library = Library(tmp_path, solr=proxy.url, collection=collection)
    library.run(*(book(number, f"Tide table {number}", "650 #0 $aTides") for number in range(1, 9)))
    library.add_editor("ann")
    with library.serving():
        yield library


def test_with_solr_away_search_says_503_entities_work_and_a_decision_follows_later(served, proxy):
    reader, page = served.client(), served.page_of("loc:1")
    proxy.fault, asked = lambda request: "hang", len(proxy.requests)
    with ThreadPoolExecutor(20) as pool:
        searches = [pool.submit(served.client().get, "/search?q=tide") for _ in range(20)]
        eventually(lambda: len(proxy.requests) >= asked + 4)
        assert (reader.get(page).status_code, any(each.done() for each in searches)) == (200, False)
        proxy.fault = lambda request: "drop"
        proxy.closing.set()
    assert {each.result().status_code for each in searches} == {503}
    for path in "/api/suggest?q=ti", "/browse/title", "/sru?query=tide":
        answer = reader.get(path)
        assert (answer.status_code, answer.headers["Retry-After"], proxy.url in answer.text) == (503, "10", False)
    assert "info:srw/diagnostic/1/2<" in answer.text
    subject = reader.get(page).html.xpath("//dt[.='Subjects']/..//a/@href")[0]
    assert len(texts(reader.get(subject).html, "//li[@class='entry']")) == 8
    assert [reader.get(page + part).status_code for part in ("/sources", "/history")] == [200, 200]
    assert reader.get("/health").json() == {"status": "degraded", "workspace": True, "search": False}

    served.script("ann").post("/api/entities/loc:1/edit", json={"set": {"title": "Quinces"}})
    eventually(lambda: status(served.settings).runs[0].outcome == "postponed")
    proxy.fault = lambda request: None
    eventually(lambda: reader.get("/api/search?q=quinces&type=Edition").json()["total"])


def test_it_answers_through_a_run_a_compaction_a_rebuild_and_a_vacuum(served, monkeypatch):
    page, over = served.page_of("loc:1"), Event()
    subject = served.client().get(page).html.xpath("//dt[.='Subjects']/..//a/@href")[0]

    def keep_asking():
        reader, statuses = served.client(), Counter()
        while not over.wait(0.05):
            paths = page, f"{page}/sources", subject, "/search?q=tide", "/api/changes?limit=5", "/review"
            statuses.update(reader.get(path).status_code for path in paths)
        return statuses

    monkeypatch.setattr(compaction, "_MAX_LAYERS", 1)
    with ThreadPoolExecutor(1) as pool:
        statuses = pool.submit(keep_asking)
        try:
            served.run(book(1, "Tide table renewed", day=2), book(9, "Tide table 9", "650 #0 $aTides"))
            api.load(served.settings, rebuild=True)
            served.run(book(10, "Tide table 10", "650 #0 $aTides"))
            api.vacuum(served.settings)
        finally:
            over.set()
    assert set(statuses.result()) == {200}
    reader = served.client()
    assert texts(reader.get(page).html, "//h1") == ["Tide table renewed"]
    assert len(texts(reader.get(subject).html, "//li[@class='entry']")) == 9
    assert reader.get("/api/search?q=tide&type=Edition").json()["total"] == 10


def test_a_workspace_of_the_first_release_is_served_with_its_decisions(tmp_path, solr_url):
    with tarfile.open(Path(__file__).parents[1] / "workspace/formats/1.tar.xz") as archive:
        archive.extractall(tmp_path, filter="data")
    with Library(tmp_path, solr=solr_url, no_load=True).serving() as served:
        reader, page = served.client(), served.page_of("loc:2")
        assert texts(reader.get(page).html, "//h1") == ["Winter ferries"]
        assert "approved" in texts(reader.get(f"{page}/history").html, "//ol/li")[0]
        assert texts(reader.get("/review").html, "//h3")
        assert reader.get("/api/changes").json()["events"]
        assert [reader.get(path).status_code for path in (f"{page}/sources", "/runs/1", "/review/updates")] == [200] * 3
