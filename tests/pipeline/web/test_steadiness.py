from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from pipeline import api, upkeep
from pipeline.report import status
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
    proxy.fault = lambda request: "drop"
    for path in "/search?q=tide", "/api/suggest?q=ti", "/browse/title", "/sru?query=tide":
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

    monkeypatch.setattr(upkeep, "_MAX_LAYERS", 1)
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
