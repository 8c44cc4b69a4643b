from concurrent.futures import ThreadPoolExecutor
from threading import Event

import pytest

from pipeline.errors import TryLaterError
from pipeline.workspace import lock
from pipeline.workspace.lock import locked
from pipeline.workspace.store import Store
from tests.pipeline.mill import book


def test_a_run_waits_for_a_publish_of_decisions(mill, monkeypatch):
    mill.run(book(1, "One"))
    refused, in_use = Event(), lock._in_use
    monkeypatch.setattr(lock, "_in_use", lambda store: (refused.set(), in_use(store))[1])
    with ThreadPoolExecutor(1) as pool:
        with locked(Store.at(mill.settings.workspace), brief=True):
            night = pool.submit(mill.run, book(2, "Two"))
            assert refused.wait(60)
        assert night.result().records.new == 1


@pytest.mark.parametrize("place", ["{}", "memory:/{}"])
@pytest.mark.parametrize("brief", [False, True])
def test_nobody_waits_for_a_run(tmp_path, place, brief):
    store = Store.at(place.format(tmp_path))
    with locked(store), pytest.raises(TryLaterError), locked(store, brief=brief):
        pass
