import pytest

from pipeline import api
from pipeline.bundled import SAMPLES
from tests.pipeline.solr.names import unused_name
from tests.pipeline.web.records import INVENTED
from tests.pipeline.web.serving import Library


@pytest.fixture(scope="session")
def library(tmp_path_factory, solr_url):
    """The samples and some invented records, served without accounts. No test changes it."""
    with unused_name(solr_url) as name:
        library = Library(tmp_path_factory.mktemp("library"), solr=solr_url, collection=name, title="Harbour Library")
        api.run(library.settings, [SAMPLES / source for source in ("loc", "dnb", "openlibrary")])
        library.run(*INVENTED)
        with library.serving():
            yield library


@pytest.fixture(scope="module")
def desk(tmp_path_factory, solr_url, library):
    """A copy of the library for one module to change, with the editors ann and bob."""
    with unused_name(solr_url) as name:
        desk = Library(tmp_path_factory.mktemp("desk"), solr=solr_url, collection=name).copy_of(library)
        api.load(desk.settings)
        desk.add_editor("ann")
        desk.add_editor("bob")
        with desk.serving():
            yield desk


@pytest.fixture
def reader(library):
    return library.client()
