import json
from itertools import groupby
from pathlib import Path

import pytest

from pipeline.errors import BibmillError, TryLaterError
from pipeline.load import by_work, id_ranges, posting
from pipeline.load.collection import Collection
from tests.pipeline.load.library import TOO_LATE, bbid
from tests.pipeline.load.test_faults import after_batches, documents_sent


@pytest.fixture
def library(library, monkeypatch):
    """Sixty books on their own, and ten works with 24 editions each. One book is gone."""
    monkeypatch.setattr(by_work, "FEWEST_DOCUMENTS", 100)
    monkeypatch.setattr(id_ranges, "_ROWS_PER_RANGE", 150)
    monkeypatch.setattr(posting, "BATCH", 50)
    for work in range(10):
        library.put(range(100 + work, 340, 10), work=bbid(f"work {work}"))
    return library.put([60]).remove([60])


def test_the_editions_of_a_work_are_posted_together(library, proxy):
    assert library.load(solr=proxy.url) == (300, 0, 0)

    posted = [one for request in proxy.requests if request.has_documents for one in json.loads(request.body)]
    assert len(list(groupby(one["work_number"] for one in posted))) == 70
    assert library.in_solr() == library.names
    assert not list(Path(library.settings.workspace, "scratch").rglob("*.*"))
    assert library.put([1], "Revised").load() == (1, 0, 0)


def test_searchers_see_nothing_of_what_is_flushed_before_the_commit(library, monkeypatch):
    monkeypatch.setattr(id_ranges, "_ROWS_WORTH_A_RANGE", 50)
    monkeypatch.setattr(id_ranges, "_ROWS_PER_RANGE", 50)
    flush, seen = Collection.flush, []
    monkeypatch.setattr(Collection, "flush", lambda self: (flush(self), seen.append(self.count())))

    assert library.load(shards=2) == (300, 0, 0)
    assert (seen, library.in_solr()) == ([0], library.names)


def test_after_an_outage_only_the_rest_and_what_changed_since_is_posted(library, proxy, caplog):
    proxy.fault = after_batches(3, lambda: 503)
    with pytest.raises(TryLaterError):
        library.load(solr=proxy.url)
    taken = documents_sent(proxy) - len(json.loads(proxy.requests[-1].body))
    first, second = (one["bbid"] for one in json.loads(next(r for r in proxy.requests if r.has_documents).body)[:2])
    numbers = {bbid(number): number for number in range(340)}

    assert library.put([numbers[first]], "Revised").remove([numbers[second]]).load() == (300 - taken + 1, 1, 0)
    assert (library.in_solr(), "mended" in caplog.text) == (library.names, False)


def test_workers_tell_of_refused_documents_and_too_many_end_the_load(library):
    assert library.put([5], "Bad", year=TOO_LATE).load(workers=1) == (299, 0, 1)
    assert library.put([5], "Mended").load() == (1, 0, 0)
    with pytest.raises(BibmillError, match="does not fit"):
        library.put(range(100, 340), year=TOO_LATE).load(rebuild=True)
    assert library.in_solr()[bbid(5)] == "Mended 5"
