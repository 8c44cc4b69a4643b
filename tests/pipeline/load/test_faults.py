import json
import multiprocessing
import threading
from itertools import count

import pytest

from pipeline.errors import BibmillError, RefusedError, TryLaterError
from pipeline.load import id_ranges, posting
from pipeline.settings import Settings
from pipeline.solr import admin
from pipeline.solr.discovery import connect
from pipeline.solr.local import LocalSolr
from pipeline.workspace.rejects import read_rejects
from tests.pipeline.load.library import TOO_LATE, Library, bbid
from tests.pipeline.solr.proxy import FaultProxy


def after_batches(number, then):
    """A fault for every batch of documents but the first few."""
    seen = count()
    return lambda request: then() if request.has_documents and next(seen) >= number else None


def documents_sent(proxy):
    return sum(len(json.loads(request.body)) for request in proxy.requests if request.has_documents)


def test_workers_ride_out_overload_errors_time_outs_and_dropped_connections(library, proxy):
    library.put(range(60, 4500)).load()
    library.put(range(4500), "Revised")
    proxy.play(429, "drop", None, 503, "hang", None, "lose", 500, on=lambda request: request.has_documents)

    assert library.load(solr=proxy.url, workers=2, retries=6, solr_timeout=5) == (4500, 0, 0)
    assert library.in_solr() == library.names


@pytest.mark.parametrize("first_load", [True, False])
def test_after_an_outage_the_next_run_goes_on_where_it_stopped(library, proxy, monkeypatch, first_load):
    monkeypatch.setattr(id_ranges, "_ROWS_PER_RANGE", 2000)
    if not first_load:
        library.load()
    before = dict(library.names)
    library.put(range(4000), "Revised")
    proxy.fault = after_batches(3, lambda: 503)
    with pytest.raises(TryLaterError, match="503"):
        library.load(solr=proxy.url)
    taken = documents_sent(proxy) - len(json.loads(proxy.requests[-1].body))
    assert library.physical is None if first_load else library.in_solr() == before
    assert not library.workspace.manifest.rejects

    assert library.load() == (4000 - taken, 0, 0)
    assert library.in_solr() == library.names


def test_changes_made_after_an_outage_reach_the_ranges_that_were_already_done(loaded, proxy, monkeypatch, caplog):
    monkeypatch.setattr(id_ranges, "_ROWS_PER_RANGE", 2000)
    loaded.put(range(4000), "Revised")
    proxy.fault = after_batches(3, lambda: "drop")
    with pytest.raises(TryLaterError):
        loaded.load(solr=proxy.url)

    loaded.put(range(50), "Book").remove(range(50, 100)).load()

    assert loaded.in_solr() == loaded.names
    assert "mended" not in caplog.text


def test_an_outage_at_the_commit_leaves_only_the_commit_to_do(loaded, proxy):
    loaded.put(range(10), "Revised")
    proxy.play(503, on=lambda request: b'"commit"' in request.body)
    with pytest.raises(TryLaterError):
        loaded.load(solr=proxy.url)

    assert loaded.load() == (0, 0, 0)
    assert loaded.in_solr() == loaded.names


def test_a_lost_answer_to_the_creation_makes_no_second_collection(library, proxy):
    proxy.play("lose", on=lambda request: "action=CREATE&" in request.path)
    library.load(solr=proxy.url, retries=1)
    names = [name for name in admin.collections(connect(library.settings)) if library.settings.collection in name]
    assert names == [library.physical]


def test_after_kill_9_the_next_run_goes_on_where_it_stopped(library, proxy):
    library.put(range(60, 3500))
    run = multiprocessing.get_context("spawn").Process(target=library.load, kwargs={"solr": proxy.url})
    proxy.fault = after_batches(2, lambda: run.kill() or "drop")
    run.start()
    run.join()
    assert run.exitcode == -9

    assert library.load() == (1500, 0, 0)
    assert library.in_solr() == library.names


def test_a_load_outlasts_solr_being_killed_and_started_again(tmp_path):
    local = LocalSolr(tmp_path.resolve() / "home")
    try:
        server = local.start(0, "384m")
        library = Library(Settings(workspace=str(tmp_path / "w"), solr=server.url, workers=2, retries=15))
        library.put(range(6000))
        restart = threading.Thread(target=local.start, args=(server.port, "384m"))

        def crash():
            proxy.fault = lambda request: None
            server.process.kill()
            server.process.wait()
            restart.start()

        with FaultProxy(server.url) as proxy:
            seen = count()
            proxy.fault = lambda request: crash() if request.has_documents and next(seen) == 3 else None
            assert library.load(solr=proxy.url)[2] == 0
        restart.join()
        assert library.in_solr() == library.names
    finally:
        local.stop()


def test_documents_that_solr_refuses_are_kept_as_rejects_and_the_rest_is_loaded(loaded):
    loaded.put(range(100), "Revised").put([5, 70], "Bad", year=TOO_LATE)

    assert loaded.load(workers=1) == (98, 0, 2)

    assert loaded.in_solr() == {key: name for key, name in loaded.names.items() if not name.startswith("Bad")}
    workspace = loaded.workspace
    rejects = {reject.key: reject for _, reject in read_rejects(workspace.store, workspace.manifest)}
    assert rejects.keys() == {bbid(5), bbid(70)}
    assert "year" in rejects[bbid(5)].reason
    assert json.loads(rejects[bbid(5)].raw)["name"] == "Bad 5"

    assert loaded.load() == (0, 0, 2)
    assert loaded.put([5], "Mended").remove([70]).load() == (1, 0, 0)
    assert loaded.in_solr() == loaded.names


def test_a_refused_document_is_loaded_once_solr_takes_it(library, proxy):
    proxy.fault = lambda request: 400 if request.has_documents and b'"Book 7"' in request.body else None
    assert library.load(solr=proxy.url) == (59, 0, 1)
    assert library.load() == (1, 0, 0)
    assert library.in_solr() == library.names


def test_an_outage_while_isolating_is_not_taken_for_bad_documents(loaded, proxy):
    loaded.put(range(60), "Revised")
    proxy.play(400, 400, 503, on=lambda request: request.has_documents)
    with pytest.raises(TryLaterError):
        loaded.load(solr=proxy.url)
    assert loaded.load() == (60, 0, 0)


def test_a_solr_that_lacks_the_analyzers_is_told_which_module_it_needs(library, edit_schema):
    edit_schema("icuFolding", "absentFolding")
    with pytest.raises(BibmillError, match="SOLR_MODULES=analysis-extras"):
        library.load()


def test_a_schema_that_refuses_every_document_is_a_failure_and_makes_no_rejects(library, edit_schema):
    edit_schema("</schema>", '<field name="shelf" type="facet" required="true"/></schema>')

    with pytest.raises(BibmillError, match=r"does not fit.*missing required field: shelf") as error:
        library.load()

    assert error.value.exit_status == 1
    assert not library.workspace.manifest.rejects
    assert library.physical is None


def test_refusing_most_documents_is_a_failure_and_their_earlier_versions_stay(loaded):
    before = loaded.in_solr()
    loaded.put(range(40), year=TOO_LATE)
    with pytest.raises(BibmillError, match="does not fit"):
        loaded.load()
    assert loaded.in_solr() == before


def test_a_rebuild_with_rejects_beyond_the_budget_does_not_take_the_alias(loaded):
    first = loaded.physical
    loaded.put(range(6), year=TOO_LATE)
    with pytest.raises(RefusedError, match="refused 6 of 60"):
        loaded.load(rebuild=True)
    assert loaded.physical == first

    assert loaded.load(rebuild=True, error_budget=0.1) == (0, 0, 6)
    assert len(loaded.in_solr()) == 54


def test_documents_that_solr_acknowledges_and_loses_fail_the_check(library, proxy, monkeypatch):
    monkeypatch.setattr(posting, "BATCH", 10)
    proxy.fault = lambda request: (200, {}, b"{}") if b'"Book 7"' in request.body else None
    with pytest.raises(BibmillError, match="holds 50 documents, where 60 belong"):
        library.load(solr=proxy.url)
    assert library.physical is None
