"""What a reader finds at each step of an export that replaces another, which is also what a kill there leaves."""

import shutil
from io import BytesIO
from pathlib import Path

import duckdb
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from s3fs import S3FileSystem

import bibmill
from bench.scale.s3 import BUCKET, local_s3
from pipeline.export import parquet, remote_folder
from pipeline.workspace.remote import Remote
from pipeline.workspace.store import Store
from tests.pipeline.export.tables import read_tables
from tests.pipeline.mill import book

FOLDER = f"s3://{BUCKET}/tables"


@pytest.fixture(scope="module")
def s3():
    with local_s3():
        yield S3FileSystem(use_listings_cache=False)


@pytest.fixture
def replaced(mill, monkeypatch):
    """Gives a function that exports one edition to a folder, and makes five of the catalogue."""

    def prepare(folder):
        mill.run(book(1, "Almanac 1"))
        bibmill.export(mill.settings, folder, format="parquet")
        mill.run(*(book(number, f"Almanac {number}") for number in range(2, 6)))
        monkeypatch.setattr(parquet, "ROWS_PER_FILE", 8)

    return prepare


def test_an_export_that_dies_between_its_renames_leaves_none_and_the_next_one_tidies_up(mill, replaced, monkeypatch):
    def rename(path, target):
        if path.name == "new":
            shutil.copytree(path.parent, "left-by-the-kill")
            assert not Path("tables").exists()
            raise KeyboardInterrupt
        return path.replace(target)

    replaced("tables")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", rename)
        with pytest.raises(KeyboardInterrupt):
            bibmill.export(mill.settings, "tables", format="parquet")
    assert len(read_tables("tables")["editions"]) == 1
    shutil.rmtree("tables")
    Path("left-by-the-kill").rename(".tables.bibmill")
    bibmill.export(mill.settings, "tables", format="parquet")
    assert (len(read_tables("tables")["editions"]), Path(".tables.bibmill").exists()) == (5, False)


def test_on_s3_every_moment_has_whole_tables_of_one_export_or_an_error(mill, s3, replaced, monkeypatch):
    ask, listings, moments = Remote.ask, [], []

    def rows(files):
        try:
            return sum(pq.read_metadata(BytesIO(s3.cat_file(file))).num_rows for file in files)
        except pa.ArrowInvalid:
            return None

    def watched(remote, request):
        result, files = ask(remote, request), s3.find(FOLDER)
        listing = [[file for file in files if f"/tables/{name}/" in file] for name in ("editions", "records")]
        if listing not in listings:
            listings.append(listing)
            moments.append(tuple(map(rows, listing)))
        return result

    replaced(FOLDER)
    monkeypatch.setattr(remote_folder, "_COPIES_AT_ONCE", 1)
    monkeypatch.setattr(Remote, "ask", watched)
    bibmill.export(mill.settings, FOLDER, format="parquet")
    assert (moments[0], moments[-1], len(listings[-1][0]) > 1) == ((1, 1), (5, 5), True)
    assert (None, None) in moments
    assert all(set(moment) - {None} in ({1}, {5}, set()) for moment in moments)
    assert s3.find(f"{FOLDER}/.bibmill") == []


def test_on_s3_an_export_that_stops_halfway_fails_every_reader_until_the_next(mill, s3, monkeypatch):
    import pandas

    folder, remove = f"s3://{BUCKET}/stopped", Store.remove

    def refusing(store, paths):
        remove(store, [path for path in paths if "incomplete" not in path])

    mill.run(book(1, "Almanac"))
    with monkeypatch.context() as patch:
        patch.setattr(Store, "remove", refusing)
        with pytest.raises(bibmill.BibmillError, match="could not be written or deleted"):
            bibmill.export(mill.settings, folder, format="parquet")
    s3.get(f"{folder}/editions", "copy", recursive=True)
    for error, read in (
        (duckdb.Error, lambda: duckdb.connect().sql("FROM 'copy/*.parquet' LIMIT 1").fetchall()),
        (pl.exceptions.PolarsError, lambda: pl.read_parquet("copy/*.parquet", n_rows=1)),
        (pa.ArrowInvalid, lambda: pandas.read_parquet("copy")),
    ):
        with pytest.raises(error):
            read()
    s3.pipe_file(f"{folder}/.bibmill/drafts/of-a-killed-export", b"half")
    bibmill.export(mill.settings, folder, format="parquet")
    editions = pandas.read_parquet(f"{BUCKET}/stopped/editions", filesystem=s3)
    assert (list(editions["name"]), len(s3.find(folder))) == (["Almanac"], 12)


def test_on_s3_no_other_folder_and_no_file_is_replaced(mill, s3):
    mill.run(book(1, "Almanac"))
    s3.pipe_file(file := f"{BUCKET}/mine/editions/part-0.parquet", b"mine")
    for name in f"{BUCKET}/mine", file:
        with pytest.raises(bibmill.RefusedError, match=r"part-0\.parquet"):
            bibmill.export(mill.settings, f"s3://{name}", format="parquet")
    assert s3.find(f"{BUCKET}/mine") == [file]
    with pytest.raises(bibmill.BibmillError, match="no-such-bucket"):
        bibmill.export(mill.settings, "s3://no-such-bucket/tables", format="parquet")
