"""On several shards, a document is where its work is."""

import pytest

from pipeline.load.verify import verify
from pipeline.search import search
from pipeline.solr import admin, configset
from pipeline.solr.discovery import connect
from tests.pipeline.load.library import bbid


def shard_counts(library):
    connection = connect(library.settings)
    params = {"q": "*:*", "rows": 0}
    shards = admin.collections(connection)[library.physical].shards_by_work
    answers = (connection.query(library.physical, "select", params | {"shards": shard}) for shard in shards)
    return sorted(answer["response"]["numFound"] for answer in answers)


def test_an_edition_follows_its_work_to_another_shard_and_leaves_no_copy(library, caplog):
    library.load(shards=2)
    assert min(shard_counts(library)) > 0

    assert library.put(range(60), work=bbid("one work")).load() == (60, 0, 0)
    assert shard_counts(library) == [0, 60]
    assert search(library.settings, "book", by_work=True).total == 1

    assert library.put(range(30)).remove(range(30, 50)).load() == (30, 20, 0)
    assert sum(shard_counts(library)) == 40
    assert "mended" not in caplog.text


def test_a_repair_removes_a_stale_copy_from_another_shard(library):
    library.load(shards=2)
    strays = [{"bbid": bbid(number), "type": "Edition", "work_group": "elsewhere"} for number in range(20)]
    library.tamper(strays)
    assert sum(shard_counts(library)) > 60
    with library.job() as job:
        assert verify(job, repair=True).ok
    assert library.in_solr() == library.names
    assert sum(shard_counts(library)) == 60


@pytest.mark.parametrize("router", [{}, {"router.field": "work_group"}], ids=["by id", "by work"])
def test_a_users_own_collection_is_warned_of_unless_it_is_routed_by_work(library, router, caplog):
    connection, name = connect(library.settings), library.settings.collection
    connection.admin("configs", {"action": "UPLOAD", "name": configset.name(), "overwrite": "true"}, configset.zipped())
    layout = {"numShards": 2, "collection.configName": configset.name(), "waitForFinalState": "true"}
    connection.admin("collections", {"action": "CREATE", "name": name, **layout, **router})
    library.put(range(60), work=bbid("one work")).load()
    assert ("router.field=work_group" in caplog.text) == (not router)
    assert len(search(library.settings, "book", by_work=True).results) == 1
