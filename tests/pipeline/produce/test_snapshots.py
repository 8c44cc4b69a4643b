import gzip
import json
import os

import pytest

from pipeline import api
from pipeline.errors import BibmillError, RefusedError
from pipeline.settings import Source
from pipeline.workspace.summary import SnapshotCounts
from tests.pipeline.mill import book, harvested, open_library


def snapshot_of(mill, *paths, **settings):
    return mill.with_sources(*(Source(path=str(path), snapshot=True) for path in paths), **settings)


@pytest.mark.parametrize("day", [0, 1], ids=["undated", "of the same day"])
@pytest.mark.parametrize("change", ["touched", "packed and reordered", "given with --snapshot"])
def test_the_same_content_is_never_a_new_snapshot(mill, change, day):
    records = book(1, "One", day=day), book(2, "Two", day=day)
    (full,) = mill.write(*records)
    api.run(snapshot_of(mill, full))
    mill.run(book(3, "Added since", day=day))
    if change == "touched":
        os.utime(full, (1, 1))
    elif change == "packed and reordered":
        full.write_bytes(gzip.compress(b"".join(records[::-1])))
    summary = api.run(snapshot_of(mill, full, snapshot=change == "given with --snapshot"))
    assert mill.names("Edition") == ["Added since", "One", "Two"]
    assert summary.snapshot == SnapshotCounts()


def test_a_snapshot_that_format_1_applied_is_known_without_its_digest(mill):
    (full,) = mill.write(book(1, "One"))
    api.run(snapshot_of(mill, full))
    path = mill.folder / "workspace" / "manifest.json"
    manifest = json.loads(path.read_text())
    inputs = {name: read[:3] for name, read in manifest["inputs"].items()}
    path.write_text(json.dumps(manifest | {"inputs": inputs, "snapshots": {}, "source_states": {}}))
    mill.run(book(2, "Added since"))
    for time in 1, 2:
        os.utime(full, (time, time))
        api.run(snapshot_of(mill, full))
    assert mill.names("Edition") == ["Added since", "One"]


def test_a_new_dump_of_one_source_does_not_apply_anothers_again(mill):
    ours, theirs = *mill.write(book(1, "Ours")), *mill.write(book(1, "Theirs", agency="XY"))
    api.run(snapshot_of(mill, ours, theirs))
    mill.run(book(2, "Added since"))
    theirs.write_bytes(book(2, "Their next", agency="XY"))
    api.run(snapshot_of(mill, ours, theirs))
    assert mill.names("Edition") == ["Added since", "Ours", "Their next"]


def test_a_snapshot_keeps_what_is_newer_than_its_own_newest_record(mill):
    mill.run(book(1, "In the dump", day=5), book(2, "Dropped", day=4), book(3, "Added later", day=6))
    mill.run(book(1, "In the dump, revised later", day=20))
    mill.run(harvested(("oai:x:4", 1, book(4, "Sent later", day=1))))
    summary = mill.run(book(1, "In the dump", day=5), snapshot=True)
    assert mill.names("Edition") == ["Added later", "In the dump, revised later", "Sent later"]
    assert summary.snapshot == SnapshotCounts(deleted=1, kept=2)


def test_a_date_in_the_future_does_not_make_a_dump_new(mill):
    mill.run(book(3, "Added later", day=6))
    mill.run(book(1, "Sound", day=5), book(2, "Odd", "005 29990101120000.0", day=0), snapshot=True)
    assert "Added later" in mill.names("Edition")


def test_open_librarys_records_are_dated_to_the_second(mill):
    def author(number, time):
        return open_library(f"OL{number}A", name=f"Writer {time}").replace(b"T00:00", f"T{time}".encode())

    mill.run(author(1, "08:00"), author(2, "20:00"))
    mill.run(author(3, "12:00"), snapshot=True)
    assert mill.names("Author") == ["Writer 12:00", "Writer 20:00"]


def test_the_summary_shows_what_a_snapshot_deleted_and_restored(mill):
    both, one = mill.write(book(1, "One"), book(2, "Two")), mill.write(book(1, "One"))
    api.run(mill.settings, both)
    run = "run", "--snapshot", "--no-load"
    assert "Snapshot 1 deleted, 0 restored" in mill.command(*run, *one).stdout
    assert json.loads(mill.command(*run, *both, "--json").stdout)["snapshot"] == {
        "deleted": 0,
        "restored": 1,
        "kept": 0,
    }


def test_a_snapshot_keeps_a_record_of_which_only_the_number_can_be_read(mill):
    mill.run(book(1, "One"), book(2, "Two"))
    page = harvested(("a", 1, book(1, "One")), ("b", 1, book(2, "Two"))).replace(b">Two<", b">&entity;<")
    assert mill.run(page, snapshot=True).records.rejected == 1
    assert mill.names("Edition") == ["One", "Two"]


@pytest.mark.parametrize("fault", ["missing", "cut off"])
def test_a_snapshot_with_a_missing_part_deletes_nothing_until_that_is_back(mill, fault):
    first, second = *mill.write(book(1, "One"), book(2, "Dropped")), *mill.write(book(3, "Three"))
    (other,) = mill.write(book(1, "Theirs", agency="XY"), book(2, "Dropped by them", agency="XY"))
    settings = snapshot_of(mill, first, second, other)
    api.run(settings)
    away = second.rename(mill.folder / "away")
    if fault == "cut off":
        second.write_bytes(gzip.compress(book(3, "Three"))[:-20])
    first.write_bytes(book(1, "One"))
    other.write_bytes(book(1, "Theirs", agency="XY"))
    with pytest.raises(BibmillError, match=second.name):
        api.run(settings)
    assert mill.names("Edition") == ["Dropped", "One", "Theirs", "Three"]
    away.replace(second)
    api.run(settings)
    assert mill.names("Edition") == ["One", "Theirs", "Three"]


def test_a_folder_with_fewer_parts_than_the_last_snapshot_needs_force(mill):
    parts = [*mill.write(book(1, "One")), *mill.write(book(2, "Two"))]
    settings = snapshot_of(mill, mill.folder / "dump*")
    api.run(settings)
    parts[1].unlink()
    with pytest.raises(RefusedError, match="had 2 files of records, and now has 1"):
        api.run(settings)
    assert mill.names("Edition") == ["One", "Two"]
    api.run(settings, force=True)
    assert mill.names("Edition") == ["One"]
