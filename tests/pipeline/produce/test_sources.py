import gzip
import os

import pytest
from msgspec.structs import replace

from pipeline import api
from pipeline.errors import BibmillError, UsageError
from pipeline.settings import Source
from tests.pipeline.mill import book, marc


def test_a_run_without_inputs_takes_what_is_new_and_does_not_open_the_rest(mill):
    settings = mill.with_sources(Source(path=str(mill.folder / "dump*")))
    (first,) = mill.write(book(1, "Monday"))
    api.run(settings)

    times = first.stat()
    first.write_bytes(b"?" * times.st_size)
    os.utime(first, ns=(times.st_atime_ns, times.st_mtime_ns))
    mill.write(book(2, "Tuesday"))
    records = api.run(settings).records
    assert (records.read, records.new, records.unchanged) == (2, 1, 1)


def test_an_unchanged_snapshot_does_not_delete_the_updates_that_followed_it(mill):
    (full,), (update,) = mill.write(book(1, "In the dump")), mill.write(book(2, "In the update"))
    settings = mill.with_sources(Source(path=str(update)), Source(path=str(full), snapshot=True))
    api.run(settings)
    api.run(settings)
    assert mill.names("Edition") == ["In the dump", "In the update"]


def test_when_one_part_of_a_snapshot_changes_the_others_still_count(mill):
    parts = [*mill.write(book(1, "One")), *mill.write(book(2, "Two"), book(3, "Three"))]
    settings = mill.with_sources(*(Source(path=str(part), snapshot=True) for part in parts))
    api.run(settings)
    parts[1].write_bytes(book(2, "Two"))
    api.run(settings)
    assert mill.names("Edition") == ["One", "Two"]


def test_a_truncated_file_publishes_nothing_not_even_its_neighbours(mill):
    cut = mill.folder / "cut.mrc.gz"
    cut.write_bytes(gzip.compress(b"".join(book(n, f"Title {n}") for n in range(2, 200)))[:-40])
    with pytest.raises(BibmillError, match=r"cut\.mrc\.gz.*Nothing was published"):
        api.run(mill.settings, [*mill.write(book(1, "Whole")), cut])
    assert mill.export() == []
    assert not list((mill.folder / "workspace").rglob("*.parquet"))


def test_a_first_run_with_nothing_to_read_says_what_to_give(mill):
    with pytest.raises(UsageError, match=r"\[\[sources\]\]"):
        api.run(mill.settings)


def test_a_snapshot_is_not_applied_again_when_its_path_is_spelled_otherwise(mill, monkeypatch):
    (full,), (update,) = mill.write(book(1, "In the dump")), mill.write(book(2, "In the update"))
    monkeypatch.chdir(mill.folder)
    for path in full.name, str(full):
        api.run(mill.with_sources(Source(path=str(update)), Source(path=path, snapshot=True)))
    assert mill.names("Edition") == ["In the dump", "In the update"]


def test_a_snapshot_is_not_applied_again_when_the_glob_of_the_updates_matches_it_too(mill):
    (full,), _ = mill.write(book(1, "In the dump")), mill.write(book(2, "In the update"))
    settings = mill.with_sources(Source(path=str(mill.folder / "dump*")), Source(path=str(full), snapshot=True))
    api.run(settings)
    api.run(settings)
    assert mill.names("Edition") == ["In the dump", "In the update"]


def test_new_rules_get_a_snapshots_rejects_without_its_being_applied_again(mill):
    (full,), (update,) = mill.write(book(1, "Dump"), marc(3, "500 ## $aNote")), mill.write(book(2, "Update"))
    settings = mill.with_sources(Source(path=str(update)), Source(path=str(full), snapshot=True))
    api.run(settings)
    (mill.folder / "own.toml").write_text('[edition]\ntitle = { from = ["245a", "500a"] }\n')
    api.run(replace(settings, rules=(str(mill.folder / "own.toml"),)))
    assert mill.names("Edition") == ["Dump", "Note", "Update"]


def test_a_file_rewritten_with_the_same_size_in_the_same_second_is_read_again(mill):
    path = mill.folder / "today.mrc"
    for record in book(1, "One"), book(2, "Two"):
        path.write_bytes(record)
        os.utime(path, (1_700_000_000, 1_700_000_000))
        api.run(mill.settings, [path])
    assert mill.names("Edition") == ["One", "Two"]


def test_a_folder_of_inputs_may_hold_the_workspace(mill):
    mill.write(book(1, "One"))
    api.run(mill.settings, [mill.folder])
    mill.write(book(2, "Two"))
    assert api.run(mill.settings, [mill.folder]).records.read == 2


def test_a_lone_path_is_one_input(mill, monkeypatch):
    monkeypatch.chdir(mill.folder)
    assert api.run(mill.settings, mill.write(book(1, "One"))[0].name).records.new == 1


def test_an_empty_argument_is_wrong_usage(mill):
    with pytest.raises(UsageError, match="empty string"):
        api.run(mill.settings, [""])


def test_inputs_without_a_record_get_a_warning(mill, caplog):
    (mill.folder / "README").write_text("The dumps are elsewhere.")
    api.run(mill.settings, [mill.folder])
    assert f"There are no records in {mill.folder}/README" in caplog.text


def test_a_rebuild_without_a_load_is_wrong_usage(mill):
    with pytest.raises(UsageError, match="--no-load"):
        api.run(mill.settings, mill.write(book(1, "One")), rebuild=True)


@pytest.mark.parametrize("place", ["", "dump*", "dump1"])
def test_naming_a_file_of_a_configured_source_without_its_source_gives_a_warning(mill, caplog, place):
    (path,) = mill.write(book(1, "One"))
    api.run(mill.with_sources(Source(path=str(mill.folder / place), source="local")), [path])
    assert f"The records of {path} go under `loc`, but the config puts that file's under `local`" in caplog.text
    assert "--source local" in caplog.text


@pytest.mark.parametrize(
    ("place", "configured", "given"),
    [("dump1", "local", "local"), ("dump1", "local", "branch"), ("dump1", "loc", ""), ("dump", "local", "")],
)
def test_a_named_file_whose_source_is_not_in_doubt_gives_no_warning(mill, caplog, place, configured, given):
    settings = mill.with_sources(Source(path=str(mill.folder / place), source=configured), source=given)
    assert api.run(settings, mill.write(book(1, "One"))).records.new == 1
    assert "stored twice" not in caplog.text
