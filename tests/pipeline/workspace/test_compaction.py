import pytest

from pipeline import api
from pipeline.runs import stages
from pipeline.workspace import journal
from pipeline.workspace.tables import ENTITIES, STORED
from tests.pipeline.mill import Mill, book, deletion
from tests.pipeline.workspace.tasks import scratch_files

NIGHTS = 11
"""One more than a table may have layers."""


def tale(number, **options):
    return book(number, f"Tale {number}", author=f"Writer{number}, Ada", **options)


def test_the_nights_after_a_first_load_are_compacted_without_its_large_layers(mill):
    mill.run(*map(tale, range(1, 400)))
    large = {part.path for table in STORED for part in mill.opened().parts(table) if part.rows >= 399}
    for night in range(1, NIGHTS + 1):
        mill.run(book(night, f"Tale {night}, revised", author=f"Writer{night}, Ada", day=2))
    assert len(large) > 3
    assert large <= set(mill.opened().manifest.paths())
    assert len(mill.opened().layers(ENTITIES)) < 5
    assert sum(name.endswith("revised") for name in mill.names("Edition")) == NIGHTS


def test_compaction_waits_for_the_load(mill, monkeypatch):
    order = []
    for stage in "load", "compact":
        monkeypatch.setattr(stages, f"{stage}_stage", lambda job, stage=stage, **options: order.append(stage))
    mill.run(tale(1), no_load=False)
    assert order == ["load", "compact"]


@pytest.mark.parametrize("normalized", [True, False], ids=["after a run", "between produce and normalize"])
def test_vacuum_loses_nothing(tmp_path, normalized):
    vacuumed, untouched = mills = Mill(tmp_path / "vacuumed"), Mill(tmp_path / "untouched")
    for mill in mills:
        mill.run(tale(1), tale(2), tale(3))
        mill.run(tale(4), tale(5, day=9))
        mill.run(book(5, "Undated", day=0))
        api.produce(mill.settings, mill.write(book(1, "Renamed", day=2), deletion(2, day=2), tale(6)))
        if normalized:
            api.normalize(mill.settings, force=True)
    api.vacuum(vacuumed.settings)
    assert vacuumed.export() == untouched.export()
    assert vacuumed.show("loc:3") == untouched.show("loc:3")
    assert api.normalize(vacuumed.settings, force=True) == api.normalize(untouched.settings, force=True)
    # Neither version is newer than the one that the undated record replaced, or than the deletion.
    late = tale(5, day=8), tale(2, year=1951)
    assert vacuumed.run(*late) == untouched.run(*late)
    assert api.backfill(vacuumed.settings) == api.backfill(untouched.settings)
    assert vacuumed.export() == untouched.export()
    assert vacuumed.names("Edition") == ["Renamed", "Tale 3", "Tale 4", "Tale 6", "Undated"]


def test_vacuum_merges_small_parsed_files_and_leaves_no_scratch(mill, monkeypatch):
    monkeypatch.setattr(journal, "FIRST_WRITE_SECONDS", 0)
    monkeypatch.setattr(journal, "_LONGEST_GAP_SECONDS", 0)
    for number in 1, 2, 3:
        mill.run(tale(number), tale(9, day=number))
    for _ in range(2):
        api.vacuum(mill.settings)
        assert [part.rows for part in mill.opened().manifest.parsed] == [4]
        assert len(list(mill.folder.glob("workspace/parsed/*/*/*"))) == 1
        assert scratch_files(mill) == []
