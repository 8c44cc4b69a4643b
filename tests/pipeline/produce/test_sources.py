import gzip
import os

import pytest
from msgspec.structs import replace

from pipeline import api
from pipeline.errors import BibmillError, UsageError
from pipeline.settings import Source
from tests.pipeline.mill import book


def configured(mill, *sources):
    return replace(mill.settings, sources=sources)


def test_a_run_without_inputs_takes_what_is_new_and_does_not_open_the_rest(mill):
    settings = configured(mill, Source(path=str(mill.folder / "dump*")))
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
    settings = configured(mill, Source(path=str(update)), Source(path=str(full), snapshot=True))
    api.run(settings)
    api.run(settings)
    assert mill.names("Edition") == ["In the dump", "In the update"]


def test_when_one_part_of_a_snapshot_changes_the_others_still_count(mill):
    parts = [*mill.write(book(1, "One")), *mill.write(book(2, "Two"), book(3, "Three"))]
    settings = configured(mill, *(Source(path=str(part), snapshot=True) for part in parts))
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
