import gzip
import socket

import pytest

from pipeline import api
from pipeline.errors import BibmillError, RefusedError, TryLaterError, UsageError
from pipeline.report import metrics, status
from pipeline.settings import Source
from tests.pipeline.mill import book, marc


@pytest.fixture
def healthy(mill):
    return Source(name="healthy", path=str(*mill.write(book(1, "Published"))))


@pytest.mark.parametrize("pattern", ["drop", "drop/*.mrc", "drop/*/*.mrc"])
@pytest.mark.parametrize("snapshot", [False, True])
def test_an_empty_folder_or_glob_in_the_config_means_nothing_new(mill, healthy, pattern, snapshot):
    (mill.folder / "drop").mkdir()
    api.run(mill.with_sources(Source(path=str(mill.folder / pattern), snapshot=snapshot), healthy))
    assert mill.names("Edition") == ["Published"]
    with pytest.raises(BibmillError, match="no file is there"):
        api.run(mill.settings, mill.folder / pattern)


@pytest.mark.parametrize(
    ("content", "kind", "message"),
    [
        (None, BibmillError, "no file is there"),
        (gzip.compress(b"".join(book(n, f"Cut {n}") for n in range(2, 200)))[:-40], BibmillError, "ends early"),
        (book(2, "Sound") + b"".join(marc(n, "500 ## $aNo title.") for n in range(3, 20)), RefusedError, "17 of 18"),
    ],
    ids=["not mounted", "cut off", "over the budget"],
)
def test_a_source_that_fails_is_named_and_the_others_are_published(mill, healthy, content, kind, message, monkeypatch):
    monkeypatch.setattr("pipeline.produce.reading.BLOCK_BYTES", 2000)
    folder = mill.folder / "a-share"
    if content:
        folder.mkdir()
        (folder / "today.mrc").write_bytes(content)
    settings = mill.with_sources(Source(name="branch", path=str(folder / "*.mrc")), healthy)
    with pytest.raises(kind, match=f"The source branch failed: .*{message}") as caught:
        api.run(settings)
    assert caught.value.exit_status == kind.exit_status
    assert mill.names("Edition") == ["Published"]

    folder.mkdir(exist_ok=True)
    (folder / "today.mrc").write_bytes(book(2, "Mended"))
    api.run(settings)
    assert mill.names("Edition") == ["Mended", "Published"]


def test_a_source_that_is_away_means_try_later_and_each_source_has_its_last_success(mill, healthy, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        away = Source(name="away", oai=f"http://127.0.0.1:{deaf.getsockname()[1]}/oai")
        settings = mill.with_sources(away, healthy, retries=0)
        with pytest.raises(TryLaterError, match="The source away failed"):
            api.run(settings)
    found = status(settings)
    assert (found.sources["away"], found.runs[0].outcome, found.runs[0].summary.records.new) == (0, "postponed", 1)
    assert found.sources["healthy"] == pytest.approx(found.runs[0].end_time, abs=60)
    assert 'bibmill_source_last_success_timestamp_seconds{collection="bibmill",source="away"} 0' in metrics(found)


def test_only_takes_one_source_and_deletes_nothing_of_another_part(mill, healthy):
    parts = [Source(name=name, path=str(*mill.write(book(name, name))), snapshot=True) for name in ("north", "south")]
    settings = mill.with_sources(healthy, *parts)
    for name in "north", "south":
        api.run(settings, only=name)
    assert mill.names("Edition") == ["north", "south"]
    with pytest.raises(UsageError, match=r"no source named 'helthy'\. Did you mean `healthy`"):
        api.run(settings, only="helthy")


def test_many_small_sources_do_not_each_get_the_few_rejects_that_any_input_is_allowed(mill, healthy):
    def branch(number):
        untitled = (marc(number + each, "500 ## $aNo title.") for each in (1, 2, 3))
        return Source(name=f"branch{number}", path=str(*mill.write(book(number, "Sound"), *untitled)))

    with pytest.raises(RefusedError, match="The source branch10 failed: 3 of 4"):
        api.run(mill.with_sources(branch(10), branch(20), healthy))
    assert mill.names("Edition") == ["Published"]
    assert api.run(mill.with_sources(branch(30), healthy)).records.rejected == 3
