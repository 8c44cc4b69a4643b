import pytest

from pipeline.errors import RefusedError
from pipeline.load import collection as collection_module
from pipeline.load.id_ranges import Difference
from pipeline.load.verify import verify
from pipeline.workspace.summary import SolrCounts
from tests.pipeline.load.library import TOO_LATE, bbid


def verdict(library, repair=False, **settings):
    with library.job(**settings) as job:
        return verify(job, repair=repair)


def test_verify_names_what_is_missing_stale_and_extra_and_repair_mends_just_that(library):
    library.put(range(60, 4100)).load(shards=2)
    assert verdict(library).ok
    strangers = ["-first", "8 with, a blank", "zebra"]
    library.tamper({"delete": [bbid(1)]})
    library.tamper([{"bbid": key, "type": "Edition"} for key in (bbid(2), *strangers)])
    damaged = library.in_solr()

    found = verdict(library, workers=2)
    assert not found.ok
    assert found.difference == Difference(1, 1, 3, {"missing": [bbid(1)], "stale": [bbid(2)], "extra": strangers})
    assert library.in_solr() == damaged

    repaired = verdict(library, repair=True)
    assert (repaired.ok, repaired.repaired) == (True, SolrCounts(2, 3))
    assert library.in_solr() == library.names
    assert verdict(library).ok


def test_verify_reads_solr_page_by_page(loaded, monkeypatch):
    monkeypatch.setattr(collection_module, "_IDS_AT_ONCE", 7)
    loaded.put(range(30), "Revised").remove(range(30, 50))
    difference = verdict(loaded, repair=True).difference
    assert (difference.missing, difference.stale, difference.extra) == (0, 30, 20)
    assert loaded.load() == (0, 0, 0)


def test_a_document_that_solr_refuses_is_told_apart_from_a_missing_one(library):
    library.put([5], year=TOO_LATE).load()
    found = verdict(library)
    assert (found.ok, found.rejected) == (True, 1)


def test_without_a_collection_everything_is_missing_and_repair_creates_it(library):
    assert verdict(library).difference.missing == 60
    assert library.physical is None
    assert verdict(library, repair=True).repaired == SolrCounts(60)


def test_another_workspaces_collection_is_compared_but_not_repaired(loaded, neighbour):
    neighbour.put(range(50, 70))
    difference = verdict(neighbour).difference
    assert (difference.missing, difference.extra) == (10, 50)
    with pytest.raises(RefusedError):
        verdict(neighbour, repair=True)
    assert loaded.in_solr() == loaded.names
