import uuid

import pytest

from pipeline import api
from pipeline.bundled import SAMPLES
from tests.pipeline.web.records import INVENTED
from tests.pipeline.web.serving import Library, drop_collections


@pytest.fixture(scope="session")
def library(tmp_path_factory, solr_url):
    """The samples and some invented records, served without accounts. No test changes it."""
    name = f"test{uuid.uuid4().hex[:12]}"
    library = Library(tmp_path_factory.mktemp("library"), solr=solr_url, collection=name, title="Harbour Library")
    try:
        api.run(library.settings, [SAMPLES / source for source in ("loc", "dnb", "openlibrary")])
        library.run(*INVENTED)
        with library.serving():
            yield library
    finally:
        drop_collections(solr_url, name)


@pytest.fixture(scope="module")
def desk(tmp_path_factory, solr_url, library):
    """A copy of the library for one module to change, with the editors ann and bob."""
    name = f"test{uuid.uuid4().hex[:12]}"
    desk = Library(tmp_path_factory.mktemp("desk"), solr=solr_url, collection=name).copy_of(library)
    try:
        api.load(desk.settings)
        desk.add_editor("ann")
        desk.add_editor("bob")
        with desk.serving():
            yield desk
    finally:
        drop_collections(solr_url, name)


@pytest.fixture
def reader(library):
    return library.client()
