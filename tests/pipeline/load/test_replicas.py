import pytest

from pipeline.errors import BibmillError
from pipeline.solr import admin, configset
from pipeline.solr.discovery import connect


@pytest.mark.parametrize("shards", [1, 2])
def test_a_load_is_checked_against_the_leaders_and_not_their_followers(library, shards, caplog):
    connection, name = connect(library.settings), library.settings.collection
    admin.create_collection(connection, f"{name}_uploads_the_configset")
    replicas = {"numShards": shards, "nrtReplicas": 0, "tlogReplicas": 2, "pullReplicas": 1}
    config = {"collection.configName": configset.name(), "waitForFinalState": "true"}
    connection.admin("collections", {"action": "CREATE", "name": name, **replicas, **config})
    assert library.load() == (60, 0, 0)
    for night in range(3):
        assert library.put([100 + night]).remove([night]).load() == (1, 1, 0)
        assert library.pending().state == "current"
    assert "mended" not in caplog.text


@pytest.mark.parametrize("answer", [b'{"status": "ok"}', b"[]", b'{"responseHeader": {}}'])
def test_an_address_that_answers_json_is_not_taken_for_solr(library, proxy, answer):
    proxy.fault = lambda request: (200, {}, answer)
    with pytest.raises(BibmillError, match="does not answer as Solr does"):
        library.load(solr=proxy.url)
