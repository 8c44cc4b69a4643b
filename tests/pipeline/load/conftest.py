import shutil

import pytest

from pipeline.settings import Settings
from pipeline.solr import configset
from tests.pipeline.load.library import Library


@pytest.fixture
def library(tmp_path, solr_url, collection):
    """Sixty books, not yet loaded."""
    settings = Settings(workspace=str(tmp_path / "ours"), solr=solr_url, collection=collection, workers=0, retries=0)
    return Library(settings).put(range(60))


@pytest.fixture
def loaded(library):
    library.load()
    return library


@pytest.fixture
def neighbour(tmp_path, solr_url, collection):
    """An empty workspace that loads to the same name."""
    return Library(Settings(workspace=str(tmp_path / "theirs"), solr=solr_url, collection=collection, workers=0))


@pytest.fixture
def edit_schema(tmp_path, monkeypatch):
    """Replaces text in the schema that bibmill ships, for this test."""

    def edit(old, new):
        schema = shutil.copytree(configset.FOLDER, tmp_path / "configset") / "schema.xml"
        schema.write_text(schema.read_text().replace(old, new))
        monkeypatch.setattr(configset, "FOLDER", schema.parent)

    return edit
