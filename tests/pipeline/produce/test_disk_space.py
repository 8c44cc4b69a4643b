import logging
import re
import shutil
from types import SimpleNamespace

import pytest
from msgspec.structs import replace

from pipeline import api
from pipeline.produce import disk_space
from pipeline.produce.disk_space import SAMPLE_BYTES, DiskEstimate
from pipeline.settings import Source
from pipeline.workspace.store import Store
from producers.inputs import Input
from tests.pipeline.mill import book


@pytest.fixture
def free(monkeypatch, caplog):
    caplog.set_level(logging.INFO, disk_space.log.name)
    return lambda count: monkeypatch.setattr(shutil, "disk_usage", lambda path: SimpleNamespace(free=count))


def said(caplog):
    return [(each.levelname, each.getMessage()) for each in caplog.records if each.name == disk_space.log.name]


def test_a_run_warns_when_room_is_short_and_goes_on(mill, free, caplog):
    free(0)
    assert api.produce(mill.settings, mill.write(book(1, "One"))).records.new == 1
    ((level, message),) = said(caplog)
    assert level == "WARNING"
    assert re.search(rf"expects to need .* in {re.escape(mill.settings.workspace)}, .* but only .* are free", message)


def test_a_small_run_says_nothing_of_room(mill, free, caplog):
    free(10**10)
    api.produce(mill.settings, mill.write(book(1, "One")))
    assert said(caplog) == []


DUMP = Input("dump", 1000 * SAMPLE_BYTES)


def large_run(workspace, solr_home=None):
    estimate = DiskEstimate(Store.at(str(workspace)), DUMP.size, solr_home)
    estimate.note(DUMP, SAMPLE_BYTES, 10**7)
    return estimate


def gigabytes(message):
    return float(re.search(r"expects to need ([\d.]+) GB", message)[1])


def test_a_large_run_says_early_and_once_what_it_needs_and_what_there_is(tmp_path, free, caplog):
    free(10**12)
    large_run(tmp_path).note(DUMP, SAMPLE_BYTES, 10**7)
    ((level, message),) = said(caplog)
    assert level == "INFO"
    assert re.search(r"expects to need [\d.]+ GB .* 1.0 TB are free", message)


@pytest.mark.parametrize("denser", [3, 1 / 3])
def test_the_start_of_an_input_of_another_kind_corrects_the_estimate(tmp_path, free, caplog, denser):
    free(10**12)
    estimate, other = DiskEstimate(Store.at(str(tmp_path)), 2 * DUMP.size), Input("other", DUMP.size)
    estimate.note(DUMP, DUMP.size - SAMPLE_BYTES, 999 * 10**7)
    estimate.note(other, SAMPLE_BYTES, round(denser * 10**7))
    estimate.note(DUMP, SAMPLE_BYTES, 10**7)  # From a slow worker.
    first, second = (gigabytes(message) for _, message in said(caplog))
    assert second / first == pytest.approx((1 + denser) / 2, abs=0.01)


def test_the_estimate_is_for_all_sources_of_a_run(mill, monkeypatch):
    totals = []
    monkeypatch.setattr(DiskEstimate, "note", lambda self, *block: totals.append(self.total))
    paths = {"ours": mill.write(book(1, "One"))[0], "theirs": mill.write(book(2, "Two"), book(3, "Three"))[0]}
    sources = tuple(Source(path=str(path), source=name) for name, path in paths.items())
    api.produce(replace(mill.settings, sources=sources))
    assert totals == [sum(path.stat().st_size for path in paths.values())] * 2


def test_a_workspace_and_a_solr_that_each_fit_may_not_fit_one_disk_together(tmp_path, free, caplog):
    free(45 * 10**9)
    large_run(tmp_path)
    large_run("memory://workspace", tmp_path / "not/yet")
    large_run(tmp_path, tmp_path / "not/yet")
    levels, (workspace, remote, solr, both) = zip(*said(caplog), strict=True)
    assert levels == ("INFO", "INFO", "INFO", "WARNING")
    assert gigabytes(both) == pytest.approx(gigabytes(workspace) + gigabytes(solr), abs=0.1)
    assert f"in {tmp_path} and the local Solr's folder {tmp_path}/not/yet," in both
    assert ("Solr" in remote, "free" in remote) == (False, False)


def test_only_a_run_that_loads_a_local_solr_counts_it(mill, solr_url, proxy, collection, free, caplog):
    free(0)
    settings = replace(mill.settings, solr=solr_url, collection=collection, no_load=False)
    api.run(settings, mill.write(book(1, "One")))
    api.run(settings, mill.write(book(2, "Two")), dry_run=True)
    api.run(replace(settings, no_load=True), mill.write(book(3, "Three")))
    api.produce(settings, mill.write(book(4, "Four")))
    api.run(replace(settings, solr=proxy.url), mill.write(book(5, "Five")))
    assert ["the local Solr" in message for _, message in said(caplog)] == [True, False, False, False, False]
