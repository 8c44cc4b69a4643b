import json
import socket
from pathlib import Path

import pytest

from pipeline import api
from pipeline.bundled import SAMPLES
from pipeline.errors import BibmillError, RefusedError, TryLaterError, UsageError
from pipeline.tasks import steps
from pipeline.tasks.job import open_job
from pipeline.workspace.rejects import read_rejects
from pipeline.workspace.tables import STORED
from pipeline.workspace.workspace import Workspace
from tests.pipeline.mill import Mill, book, deletion, marc, without_ids


def test_a_newer_format_is_refused(mill):
    mill.run(book(1, "One"))
    Path(mill.settings.workspace, "manifest.json").write_text(json.dumps({"format": 99, "tables": "unknown"}))
    with pytest.raises(BibmillError, match=r"format 99.*Upgrade bibmill"):
        mill.export()


def test_a_second_run_is_told_to_try_later_while_readers_go_on(mill):
    mill.run(book(1, "One"))
    with open_job(mill.settings, "run"):
        with pytest.raises(TryLaterError, match="another run"):
            mill.run(book(2, "Two"))
        assert mill.names("Edition") == ["One"]


def test_a_folder_with_someone_elses_files_is_not_taken_for_a_workspace(mill):
    own = Path(mill.settings.workspace, "index", "thesis.txt")
    own.parent.mkdir(parents=True)
    own.write_text("years of work")
    with pytest.raises(UsageError, match="Choose another"):
        mill.run(book(1, "One"))
    assert own.exists()


def test_a_workspace_can_be_moved(mill, tmp_path):
    mill.run(book(1, "One"))
    moved = Mill(tmp_path / "elsewhere")
    Path(mill.settings.workspace).rename(moved.settings.workspace)
    moved.run(book(2, "Two"))
    assert moved.names("Edition") == ["One", "Two"]


def test_many_nights_leave_few_layers_and_a_vacuum_one(mill, tmp_path):
    for day in range(1, 16):
        mill.run(book(1, f"Edit {day}", day=day), book(day + 1, f"New {day}"), deletion(day, day=28, agency="XY"))
    layers = Workspace.open(mill.settings.workspace).manifest.tables
    assert max(map(len, layers.values())) <= 10

    api.vacuum(mill.settings)
    workspace = Workspace.open(mill.settings.workspace)
    assert {len(workspace.layers(table)) for table in STORED} <= {0, 1}
    assert api.backfill(mill.settings).entities.updated == 0
    fresh = Mill(tmp_path / "fresh")
    fresh.run(book(1, "Edit 15"), *(book(day + 1, f"New {day}") for day in range(1, 16)))
    assert without_ids(mill.export()) == without_ids(fresh.export())


def test_the_number_of_buckets_changes_nothing(tmp_path, monkeypatch):
    whole, split = Mill(tmp_path / "whole"), Mill(tmp_path / "split")
    api.run(whole.settings, [SAMPLES])
    for name, value in ("BYTES_PER_TASK", 40_000), ("BYTES_WORTH_A_TASK", 10_000), ("FAN_IN", 3):
        monkeypatch.setattr(steps, name, value)
    api.run(split.settings, [SAMPLES])
    assert len(Workspace.open(split.settings.workspace).manifest.tables["entities"][0]) > 3
    assert split.export() == whole.export()


def test_no_run_removes_a_file_that_the_user_put_in_the_workspace(mill):
    mill.run(book(1, "One"))
    own = [Path(mill.settings.workspace, name) for name in ("downloads/new/a.mrc", "cache/a.npy", "rejects/a.mrc")]
    for path in own:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(book(2, "Two"))
    api.run(mill.settings, own[:1])
    api.vacuum(mill.settings)
    assert all(path.exists() for path in own)


def test_a_reject_that_two_runs_met_is_kept_once(mill):
    paths = mill.write(*(marc(number, "500 ## $aNo title.") for number in (1, 2)))
    for _ in range(2):
        with pytest.raises(RefusedError):
            api.run(mill.settings, paths)
    workspace = Workspace.open(mill.settings.workspace)
    found = read_rejects(workspace.store, workspace.manifest)
    assert [(run, reject.key) for run, reject in found] == [(2, "loc:1"), (2, "loc:2")]


def test_a_password_in_the_workspaces_address_is_not_shown():
    with pytest.raises(UsageError, match=r"^nosuch://localhost/books: "):
        Workspace.open("nosuch://ann:secret@localhost/books")


def test_a_file_is_no_workspace(mill):
    Path(mill.settings.workspace).write_text("a dump")
    with pytest.raises(UsageError, match="a workspace is a folder"):
        mill.run(book(1, "One"))


def test_a_workspace_on_a_server_that_is_away_is_worth_another_try():
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        with pytest.raises(TryLaterError, match="cannot be reached"):
            Workspace.open(f"ftp://127.0.0.1:{silent.getsockname()[1]}/books")
