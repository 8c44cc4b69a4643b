import pytest

from tests.pipeline.search.bookshelf import BOOKSHELF
from tests.pipeline.search.catalogue import loaded
from tests.pipeline.search.crowd import crowd
from tests.pipeline.search.library import LIBRARY


@pytest.fixture(scope="package", params=[1, 2], ids=["one shard", "two shards"])
def library(request, solr_url):
    """Settings for a collection of LIBRARY. Tests leave it as it is."""
    with loaded(solr_url, LIBRARY, request.param) as settings:
        yield settings


@pytest.fixture(scope="package")
def bookshelf(solr_url):
    """Settings for a collection of BOOKSHELF on two shards. Tests leave it as it is."""
    with loaded(solr_url, BOOKSHELF, shards=2) as settings:
        yield settings


@pytest.fixture(scope="package", params=[1, 2], ids=["one shard", "two shards"])
def crowded(request, solr_url):
    """Settings for a collection of the crowd. Tests leave it as it is."""
    with loaded(solr_url, list(crowd()), request.param) as settings:
        yield settings
