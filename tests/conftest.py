import gc
import inspect
import os
from functools import cache
from pathlib import Path

import pytest
from hypothesis import settings

from pipeline.solr.local import LocalSolr
from tests.pipeline.solr.names import unused_name
from tests.pipeline.solr.proxy import FaultProxy

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")

# Tests are small and share the cores, so a JVM's slow optimizer costs more than it gives.
os.environ.setdefault("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1")
# As the command does. With every test and module in memory, each search for cycles takes long.
gc.set_threshold(100_000)

_SLOW_FIXTURES = {"solr_url", "standalone", "browser", "scheduler", "dask", "corpus"}
_SLOW_PLACES = {
    *("bench", "bookbrainz", "lookup", "produce", "recovery", "report", "review", "whole", "workspace"),
    *("test_histories", "test_works_of_editions"),
}
"""Folders and files where nearly every test runs the pipeline, and most of them several times."""
_STARTS_A_PROCESS = {"subprocess", "command", "local_s3", "LocalSolr", "start_local_cluster"}
"""Names in the body of a test or a fixture. `command` is the mill's."""


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Marks the slow tests, and puts the longest first, so that no core is left idle at the end."""
    for item in filter(_is_slow, items):
        item.add_marker("slow")
    items.sort(key=lambda item: item.path.parent.name not in ("whole", "load"))


def _is_slow(item):
    """Whether a test lies in a slow place, or needs a server, a cluster, the corpus or a process of its own."""
    if not isinstance(item, pytest.Function):
        return False
    if _SLOW_PLACES & {item.path.parent.name, item.path.stem}:
        return True
    fixtures = [each.func for definitions in item._fixtureinfo.name2fixturedefs.values() for each in definitions]
    return bool(_SLOW_FIXTURES & set(item.fixturenames)) or any(map(_starts_a_process, [item.function, *fixtures]))


@cache
def _starts_a_process(function):
    """Whether a function of the tests does, or one of their functions that it names."""
    if not (inspect.isfunction(function := inspect.unwrap(function)) and function.__module__.startswith("tests.")):
        return False
    names = set(function.__code__.co_names)
    called = filter(inspect.isfunction, map(function.__globals__.get, names - {function.__name__}))
    return bool(_STARTS_A_PROCESS & names) or any(map(_starts_a_process, called))


@pytest.fixture(scope="session")
def corpus():
    folder = os.environ.get("BIBMILL_CORPUS")
    if not folder:
        pytest.skip("BIBMILL_CORPUS does not name the folder of real records")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def solr_url(tmp_path_factory):
    """A real SolrCloud. BIBMILL_TEST_SOLR names one that is already running, which saves the start."""
    if url := os.environ.get("BIBMILL_TEST_SOLR"):
        yield url.rstrip("/")
        return
    local = LocalSolr(tmp_path_factory.mktemp("solr").resolve())
    try:
        yield local.start(port=0, heap="768m").url
    finally:
        # Its data is not wanted, and Solr's own shutdown now and then hangs for all the time that `stop` allows.
        if server := local.running():
            server.process.kill()


@pytest.fixture
def collection(solr_url):
    with unused_name(solr_url) as name:
        yield name


@pytest.fixture
def proxy(solr_url):
    with FaultProxy(solr_url) as proxy:
        yield proxy
