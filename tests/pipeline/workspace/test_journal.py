"""A killed stage goes on from the tasks that it finished."""

from dataclasses import dataclass
from pathlib import Path

import pytest

from pipeline import api
from pipeline.workspace import journal
from pipeline.workspace.rejects import read_rejects
from pipeline.workspace.summary import Summary
from pipeline.workspace.workspace import Workspace
from tests.pipeline.mill import Mill, book, isbn, open_library, work
from tests.pipeline.workspace.tasks import copy_of, scratch_files, shrink_tasks, watching

BROKEN = b"/type/work\t/works/OL9W\t1\t2024-01-01T00:00:00\t{not JSON\n"
RECORDS = [
    *(book(n, f"Tale {n % 8}", f"020 ## $a{isbn(n)}", year=1950 + n) for n in range(1, 17)),
    *(open_library(f"OL{n}M", title=f"Tale {n}", isbn_13=[isbn(n)]) for n in range(1, 4)),
    BROKEN,
    open_library("OL1A", name="Bo Reed"),
    work("OL1W", "Reeds", "OL1A"),
]


@dataclass
class Undisturbed:
    mill: Mill
    inputs: list[Path]
    summary: Summary
    tasks: list
    produce_tasks: int

    def killed_in(self, task, folder):
        return copy_of(Mill(self.mill.folder / f"task-{task}"), folder)

    def tasks_to_finish(self, mill):
        """Run again, check the result, and count the tasks."""
        with watching() as again:
            records = api.produce(mill.settings, self.inputs).records
            entities = api.normalize(mill.settings).entities
        assert mill.export() == self.mill.export()
        assert entities == self.summary.entities
        assert (records == self.summary.records) or (records.unchanged == records.read)
        assert rejects(mill) == rejects(self.mill) == [BROKEN.strip()]
        assert scratch_files(mill) == []
        return len(again)


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    mill = Mill(tmp_path_factory.mktemp("undisturbed"))
    inputs = mill.write(*RECORDS)
    with pytest.MonkeyPatch.context() as patch:
        shrink_tasks(patch)
        with watching(lambda number: copy_of(mill, mill.folder / f"task-{number}")) as tasks:
            records, produce_tasks = api.produce(mill.settings, inputs).records, len(tasks)
            entities = api.normalize(mill.settings).entities
        yield Undisturbed(mill, inputs, Summary(records, entities), tasks, produce_tasks)


def rejects(mill):
    workspace = Workspace.open(mill.settings.workspace)
    return [reject.raw.strip() for _, reject in read_rejects(workspace.store, workspace.manifest)]


def merging(tasks):
    """The places of the merge rounds' tasks. No other reads one of these tables alone."""
    alone = {"arrivals"}, {"drafts"}, {"resolved-links"}
    return [n for n, task in enumerate(tasks) if getattr(task, "parts", {}).keys() in alone]


def test_a_stage_killed_at_any_point_runs_only_the_unfinished_tasks(first, tmp_path):
    total, merges = len(first.tasks), merging(first.tasks)
    assert merges[1] < first.produce_tasks < merges[-2]
    for task in {*range(0, total, total // 9), merges[1], merges[-2], first.produce_tasks - 1, total - 1}:
        assert first.tasks_to_finish(first.killed_in(task, tmp_path / str(task))) == total - task


def test_a_run_that_goes_on_can_be_killed_again(first, tmp_path):
    once, twice = first.killed_in(first.produce_tasks + 10, tmp_path / "once"), tmp_path / "twice"
    with watching(lambda number: number == 15 and copy_of(once, twice)):
        api.normalize(once.settings)
    assert first.tasks_to_finish(Mill(twice)) == len(first.tasks) - first.produce_tasks - 25


def test_other_inputs_start_over(first, tmp_path):
    mill, fresh = first.killed_in(first.produce_tasks - 1, tmp_path / "killed"), Mill(tmp_path / "fresh")
    assert mill.run(book(1, "Another")) == fresh.run(book(1, "Another"))
    assert (mill.export(), rejects(mill), scratch_files(mill)) == (fresh.export(), [], [])


def test_another_priority_starts_normalize_over(first, tmp_path):
    late, early = (first.killed_in(n, tmp_path / str(n)) for n in (len(first.tasks) - 1, first.produce_tasks))
    assert late.run(priority=("openlibrary", "*")) == early.run(priority=("openlibrary", "*"))
    assert late.export() == early.export() != first.mill.export()


@pytest.mark.parametrize(
    "damage",
    [Path.unlink, lambda path: path.write_bytes(b""), lambda path: path.write_bytes(bytes(path.stat().st_size))],
    ids=["lost", "cut short", "zeroed"],
)
@pytest.mark.parametrize("folder", ["drafts", "journal"])
def test_work_whose_files_a_power_cut_damaged_is_done_again(first, tmp_path, damage, folder):
    task = first.produce_tasks + 20
    mill = first.killed_in(task, tmp_path)
    files = [path for path in scratch_files(mill) if path.parent.name == folder]
    damage(min(files, key=lambda path: path.stat().st_mtime_ns))
    assert first.tasks_to_finish(mill) > len(first.tasks) - task


def test_the_tasks_since_the_last_page_of_the_journal_run_again(first, tmp_path, monkeypatch):
    mill, killed = first.killed_in(first.produce_tasks, tmp_path / "running"), tmp_path / "killed"

    def after(number):
        if number == 10:
            monkeypatch.setattr(journal, "_LONGEST_GAP_SECONDS", 1000)
            monkeypatch.setattr(journal, "FIRST_WRITE_SECONDS", 1000)
        if number == 25:
            copy_of(mill, killed)

    with watching(after):
        api.normalize(mill.settings)
    assert first.tasks_to_finish(Mill(killed)) == len(first.tasks) - first.produce_tasks - 10


def test_the_rejects_of_an_interrupted_run_outlast_its_journal(first, mill):
    def interrupt(number):
        if number == first.produce_tasks - 1:
            raise KeyboardInterrupt

    with watching(interrupt), pytest.raises(KeyboardInterrupt):
        api.produce(mill.settings, first.inputs)
    mill.run(book(1, "Another"))
    assert rejects(mill) == [BROKEN.strip()]


def test_a_dry_run_leaves_the_journal_alone(first, tmp_path):
    task = first.produce_tasks + 20
    mill = first.killed_in(task, tmp_path)
    mill.run(book(99, "Another"), dry_run=True)
    assert first.tasks_to_finish(mill) == len(first.tasks) - task
