import multiprocessing
from pathlib import Path

import pytest

from pipeline.load import id_ranges, sync
from tests.pipeline.load.library import TOO_LATE, bbid
from tests.pipeline.load.test_faults import after_batches

BOOKS = range(1500)
FIRST = min(BOOKS, key=bbid)


def load_in_small_ranges(library, **options):
    """With a checkpoint after each of five ranges."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(id_ranges, "_ROWS_PER_RANGE", 300)
        patch.setattr(sync, "_CHECKPOINT_SECONDS", -1)
        return library.load(**options)


def killed(library, proxy, fault_for, **options):
    options = {"solr": proxy.url, **options}
    run = multiprocessing.get_context("spawn").Process(target=load_in_small_ranges, args=(library,), kwargs=options)
    proxy.fault = fault_for(lambda: run.kill() or "drop")
    run.start()
    run.join()
    assert run.exitcode == -9
    proxy.fault = lambda request: None
    proxy.requests.clear()


def checkpoint(library):
    return Path(library.settings.workspace) / f"checkpoint-{library.settings.collection}.json"


def test_the_manifest_is_left_alone_while_ranges_are_posted(library, proxy):
    manifest, seen = Path(library.put(BOOKS).settings.workspace) / "manifest.json", []
    proxy.fault = lambda request: seen.append(manifest.read_bytes()) if request.has_documents else None

    load_in_small_ranges(library, solr=proxy.url)

    assert len(seen) >= 5
    assert len(set(seen)) == 1
    assert not checkpoint(library).exists()


def test_a_killed_load_keeps_its_finished_ranges_and_what_solr_refused_in_them(library, proxy, caplog):
    library.put(BOOKS).put([FIRST], year=TOO_LATE)
    second, last = sorted(library.names)[1], max(library.names)
    killed(library, proxy, lambda kill: lambda request: kill() if last.encode() in request.body else None)

    assert load_in_small_ranges(library, solr=proxy.url)[2] == 1

    assert not proxy.was_sent(second)
    assert library.in_solr().keys() == library.names.keys() - {bbid(FIRST)}
    assert "mended" not in caplog.text


@pytest.mark.parametrize("damaged", [False, True], ids=["of another load", "damaged"])
def test_a_checkpoint_that_does_not_belong_is_ignored(library, proxy, caplog, damaged):
    killed(library.put(BOOKS), proxy, lambda kill: after_batches(3, kill))
    left_over = checkpoint(library).read_bytes()
    library.load()
    killed(library, proxy, lambda kill: after_batches(0, kill), rebuild=True)
    checkpoint(library).write_bytes(left_over[:20] if damaged else left_over)

    assert load_in_small_ranges(library, rebuild=True) == (len(BOOKS), 0, 0)
    assert library.in_solr() == library.names
    assert "mended" not in caplog.text
