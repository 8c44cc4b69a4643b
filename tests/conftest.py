import os
import uuid
from pathlib import Path

import pytest
from hypothesis import settings

from pipeline.solr import admin
from pipeline.solr.connection import Connection
from pipeline.solr.local import LocalSolr
from tests.pipeline.solr.proxy import FaultProxy

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")

# Tests are small and share the cores, so a JVM's slow optimizer costs more than it gives.
os.environ.setdefault("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1")


def pytest_collection_modifyitems(items):
    """The longest tests go first, so that no core is left idle at the end."""
    items.sort(key=lambda item: item.path.parent.name not in ("whole", "load"))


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
        local.stop()


@pytest.fixture
def collection(solr_url):
    """An unused name. Aliases and collections that begin with it are deleted afterwards."""
    name = f"test{uuid.uuid4().hex[:12]}"
    yield name
    connection = Connection(solr_url)
    for alias in admin.aliases(connection):
        if alias.startswith(name):
            admin.delete_alias(connection, alias)
    for physical in admin.collections(connection):
        if physical.startswith(name):
            admin.delete_collection(connection, physical)


@pytest.fixture
def proxy(solr_url):
    with FaultProxy(solr_url) as proxy:
        yield proxy
