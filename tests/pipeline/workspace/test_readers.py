"""Those who hold no lock, beside runs that replace the files which they read."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest

from bench.scale.s3 import BUCKET, local_s3
from pipeline import api, review
from pipeline.errors import DamagedFileError, RefusedError, TryLaterError
from pipeline.lookup.entities import find_entities
from pipeline.review.actions import verdicts
from pipeline.review.cases.finding import find_case
from pipeline.runs import stages
from pipeline.runs.compaction import compact
from pipeline.workspace.manifest import write_manifest
from pipeline.workspace.tables import CLAIMS, ENTITIES, STORED
from tests.pipeline.mill import Mill, book, deletion


@pytest.fixture
def mill(tmp_path):
    """With several layers, some of them an editor's."""
    mill = Mill(tmp_path)
    for number in 1, 2, 3:
        mill.run(book(number, f"Almanac {number}"))
    review.accept(mill.settings, "loc:3", by="ann")
    review.publish(mill.settings)
    return mill


def content(reader):
    return sorted(repr(row) for table in STORED for rows in reader.scan(table) for row in rows.rows())


def publish_until_replaced(mill, reader):
    """Publish edits until compaction has replaced the reader's newest file, which no undo needs, and once more."""
    path = reader.parts(CLAIMS)[-1].path
    for pages in range(1, 20):
        is_replaced = path not in mill.opened().manifest.paths()
        review.edit(mill.settings, "loc:1", {"pages": pages}, by="ann")
        review.publish(mill.settings)
        if is_replaced:
            return Path(mill.settings.workspace, path)
    pytest.fail("Nothing was compacted.")


def test_a_reader_keeps_its_files_however_often_editors_publish(mill):
    reader = mill.opened()
    before = content(reader)
    replaced = publish_until_replaced(mill, reader)
    assert content(reader) == before
    mill.run(book(4, "Almanac 4"))
    assert not replaced.exists()


def test_a_reader_that_began_between_normalize_and_compaction_keeps_its_files(mill, monkeypatch):
    def watched(job):
        reader = mill.opened()
        readers.append((reader, content(reader)))
        compact(job, fully=True)

    readers = []
    monkeypatch.setattr(stages, "compact", watched)
    mill.run(book(4, "Almanac 4"))
    ((reader, before),) = readers
    assert content(reader) == before


def test_the_records_of_a_refused_run_are_removed_at_once(mill):
    mill.run(*(book(number, f"Almanac {number}") for number in range(4, 30)))
    before = set(Path(mill.settings.workspace).glob("parsed/**/*.parquet"))
    with pytest.raises(RefusedError):
        mill.run(*(deletion(number, day=2) for number in range(1, 30)))
    assert set(Path(mill.settings.workspace).glob("parsed/**/*.parquet")) == before


@pytest.mark.parametrize(("hours", "is_kept"), [(5, True), (7, False)])
def test_without_other_runs_the_first_publish_after_six_quiet_hours_removes_them(mill, hours, is_kept):
    replaced, workspace = publish_until_replaced(mill, mill.opened()), mill.opened()
    workspace.manifest.runs[-1].started = (datetime.now(UTC) - timedelta(hours=hours)).isoformat()
    write_manifest(workspace.store, workspace.manifest)
    review.publish(mill.settings)
    assert replaced.exists() == is_kept


def test_a_reader_whose_files_a_vacuum_has_removed_is_told_to_try_again(mill):
    reader = mill.opened()
    api.vacuum(mill.settings)
    with pytest.raises(TryLaterError, match="removed files"):
        find_entities(reader, "loc:1")


def test_a_reader_on_s3_is_told_so_too(tmp_path):
    with local_s3():
        mill = Mill(tmp_path, workspace=f"s3://{BUCKET}/workspace")
        for number in 1, 2:
            mill.run(book(number, f"Almanac {number}"))
        reader = mill.opened()
        find_entities(reader, "loc:1")  # It has the footers now, and so misses the file only in reading its rows.
        api.vacuum(mill.settings)
        with pytest.raises(TryLaterError, match="removed files"):
            find_entities(reader, "loc:1")


def test_an_editor_is_told_so_too_and_nothing_is_recorded(mill, monkeypatch):
    def overtaken(session, reference):
        if reference == "loc:2":
            api.vacuum(mill.settings)
        return find_case(session, reference)

    monkeypatch.setattr(verdicts, "find_case", overtaken)
    with pytest.raises(TryLaterError, match="removed files"):
        review.discard(mill.settings, "loc:1", "loc:2", by="ann")
    assert review.history(mill.settings, "loc:1") == []


def test_a_missing_file_that_the_manifest_still_lists_is_damage(mill):
    Path(mill.settings.workspace, mill.opened().parts(ENTITIES)[0].path).unlink()
    with pytest.raises(DamagedFileError, match=r"is missing.*check --repair"):
        mill.export()
