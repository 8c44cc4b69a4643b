import json
import shutil
from pathlib import Path

import pyarrow.parquet as pq
import pytest

from pipeline import api, review
from pipeline.errors import BibmillError, DamagedFileError, RefusedError
from pipeline.lookup.entities import NotFoundError
from pipeline.lookup.inverse import inverse_relationships
from pipeline.report import status
from pipeline.settings import Source
from pipeline.workspace.tables import STORED
from pipeline.workspace.workspace import Workspace
from tests.pipeline.mill import Mill, book, deletion, harvested, isbn, open_library, redirect, solr_content, work
from tests.pipeline.workspace.tasks import copy_of

TWIN, PAIR = f"020 ## $a{isbn(1)}", f"020 ## $a{isbn(2)}"
FOLDERS = sorted({table.folder or f"index/{table.name}" for table in STORED} - {"index/crowded"})


@pytest.fixture(scope="module")
def history(tmp_path_factory):
    """Its ids are not those that its records would get at once. Gives it, and every id that it has had."""
    mill, ids = Mill(tmp_path_factory.mktemp("history")), set()
    authors = (
        open_library("OL1A", name="Cy Marsh"),
        open_library("OL2A", name="C. Marsh"),
        work("OL1W", "Reeds", "OL2A"),
    )
    nights = [
        (book(1, "Twin", TWIN, agency="XY"), book(2, "Pair", PAIR), book(2, "Pair", PAIR, agency="XY"), *authors),
        (book(1, "Twin", TWIN), book(3, "Doomed"), book(4, "Accepted"), book(5, "Twin", year=1990), book(6, "Junk")),
        (book(2, "Parted", agency="XY", day=2), deletion(3, day=2), redirect("OL2A", "OL1A")),
        (book(8, "Salt ferries"), book(9, "Salt ferries", author="Quill, Ada", year=1970)),
        (book(10, "Late orchard", author="Quill, Ada", year=2015),),
        (harvested(("KOHA-OAI:1", 1, book(7, "Harvested", author="Quill, Ada"))),),
    ]
    for records in nights:
        mill.run(*records)
        ids |= {entity["bbid"] for entity in mill.export()}
    review.accept(mill.settings, "loc:4", by="ann")
    for editor in "ann", "bob":
        review.discard(mill.settings, "loc:6", by=editor)
    mill.run(book(4, "Accepted, revised", day=2))
    return mill, ids


def observed(mill, ids):
    """All that readers see, now and after a night that touches every kind of past."""

    def fate(bbid):
        try:
            entity = mill.show(bbid)
        except NotFoundError as error:
            return "discarded" in str(error), "deleted" in str(error)
        return entity.bbid, inverse_relationships(Workspace.open(mill.settings.workspace), entity)

    now = mill.export(), {bbid: fate(bbid) for bbid in ids}, list(review.updates(mill.settings))
    now += (review.duplicates(mill.settings),)
    mill.run(harvested(("KOHA-OAI:1", 2, None)))
    summary = mill.run(book(3, "Back", day=3), book(2, "Pair", PAIR, agency="XY", day=3), deletion(1, day=3))
    return now, summary, mill.export()


@pytest.fixture(scope="module")
def undamaged(history, tmp_path_factory):
    return observed(copy_of(history[0], tmp_path_factory.mktemp("undamaged")), history[1])


@pytest.fixture
def mill(history, tmp_path):
    return copy_of(history[0], tmp_path)


def files(mill, folder):
    workspace = Workspace.open(mill.settings.workspace)
    return [Path(workspace.store.url(part.path)) for part in workspace.manifest.parts() if part.path.startswith(folder)]


def flip(path):
    """The last byte of the first column, which is data."""
    content, column = bytearray(path.read_bytes()), pq.read_metadata(path).row_group(0).column(0)
    content[len(b"PAR1") + column.total_compressed_size - 1] ^= 0x01
    path.write_bytes(content)


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_damaged_file_of_any_table_is_rebuilt_with_the_same_ids(mill, history, undamaged, folder):
    flip(path := files(mill, folder)[-2:][0])
    assert [fault.path for fault in api.check(mill.settings).faults] == [f"{folder}/{path.name}"]
    assert api.check(mill.settings, repair=True).repaired
    assert not api.check(mill.settings).faults
    assert observed(mill, history[1]) == undamaged


def test_the_index_and_the_entities_can_both_be_lost(mill, history, undamaged):
    for folder in "index", "entities":
        shutil.rmtree(Path(mill.settings.workspace, folder))
    api.check(mill.settings, repair=True)
    assert observed(mill, history[1]) == undamaged


def test_solr_needs_no_mending_after_a_repair(tmp_path, solr_url, collection, caplog):
    mill = Mill(tmp_path, no_load=False, solr=solr_url, collection=collection)
    mill.run(book(1, "One"))
    before = solr_content(solr_url, collection)
    files(mill, "entities")[0].unlink()
    api.check(mill.settings, repair=True)
    api.load(mill.settings)
    assert (solr_content(solr_url, collection), "mended" in caplog.text) == (before, False)


@pytest.mark.parametrize("harm", [Path.unlink, lambda path: path.write_bytes(path.read_bytes()[:100])])
def test_a_missing_or_truncated_file_is_named_in_one_line_and_by_status(mill, harm):
    harm(path := files(mill, "entities")[0])
    (line,) = mill.command("export", status=1).stderr.splitlines()
    assert str(path) in line
    assert str(path) in status(mill.settings).advice[0]
    assert json.loads(mill.command("check", "--json", status=1).stdout)["ok"] is False
    assert "all is repaired" in mill.command("check", "--repair").stdout


def test_a_changed_byte_is_never_read_as_data(mill):
    flip(files(mill, "entities")[0])
    with pytest.raises(DamagedFileError, match="damaged"):
        mill.export()


def test_what_is_lost_twice_is_not_guessed(mill):
    for folder in "index/members", "spare/ids":
        files(mill, folder)[0].unlink()
    with pytest.raises(RefusedError, match="other ids"):
        api.check(mill.settings, repair=True)
    (head := files(mill, "index/heads")[0]).unlink()
    Path(mill.settings.workspace, "spare", head.name).unlink()
    with pytest.raises(BibmillError, match="Restore one from a backup"):
        api.check(mill.settings, repair=True, force=True)


@pytest.fixture
def lost(tmp_path):
    """Of two dumps, the parsed file of the first is gone. Gives the mill, that dump and the export."""
    mill = Mill(tmp_path)
    first = mill.write(book(1, "One"), book(2, "Two"))
    api.run(mill.with_sources(source="town"), first)
    mill.run(book(2, "Two, revised", day=2), source="town")
    export = mill.export()
    files(mill, "parsed")[0].unlink()
    return mill, *first, export


@pytest.mark.parametrize("configured", [False, True])
def test_a_damaged_parsed_file_names_its_dump_and_reading_that_mends_it(lost, configured):
    mill, dump, export = lost
    said = mill.command("check", "--repair", status=1).stderr
    assert (f"{dump} --source town" in said, "dump2" in said, mill.export()) == (True, False, export)
    with pytest.raises(DamagedFileError, match="1 record of a damaged parsed file"):
        api.normalize(mill.settings, force=True)
    api.run(mill.with_sources(Source(path=str(dump)), source="town"), [] if configured else dump)
    assert (mill.export(), api.check(mill.settings).faults) == (export, [])
    assert api.backfill(mill.settings).records.unchanged == 2


def test_records_whose_dump_is_gone_are_dropped_only_with_force_and_can_return(lost):
    mill, dump, export = lost
    assert api.check(mill.settings, repair=True, force=True).ok
    assert mill.names("Edition") == ["Two, revised"]
    api.run(mill.with_sources(source="town"), dump)
    assert mill.export() == export


@pytest.mark.parametrize("harm", [Path.unlink, lambda path: path.write_text('{"format": 2, "tab')])
def test_the_previous_manifest_takes_the_place_of_a_damaged_one(mill, harm):
    export = mill.export()
    harm(Path(mill.settings.workspace, "manifest.json"))
    with pytest.raises(DamagedFileError, match="check --repair"):
        mill.run(book(9, "Nine"))
    assert api.check(mill.settings, repair=True).repaired
    assert mill.export() == export


def test_a_copy_of_the_folder_is_a_backup(mill, tmp_path, history, undamaged):
    backup = copy_of(mill, tmp_path / "backup")
    shutil.rmtree(mill.settings.workspace)
    assert api.check(backup.settings).ok
    assert observed(backup, history[1]) == undamaged
