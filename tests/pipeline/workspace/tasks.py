"""Watches the tasks of a command, and keeps what a kill at any of them would leave."""

import shutil
from contextlib import contextmanager
from pathlib import Path

import pytest

from pipeline.produce import reading
from pipeline.tasks import steps
from pipeline.tasks.cluster import Cluster
from pipeline.workspace import journal
from tests.pipeline.mill import Mill


def shrink_tasks(patch):
    """A few records then make many tasks and merge rounds, and each task is in the journal at once."""
    patch.setattr(steps, "BYTES_PER_TASK", 15_000)
    patch.setattr(steps, "BYTES_WORTH_A_TASK", 1)
    patch.setattr(steps, "FAN_IN", 2)
    patch.setattr(reading, "BLOCK_BYTES", 1000)
    patch.setattr(journal, "_LONGEST_GAP_SECONDS", 0)


@contextmanager
def watching(after_task=lambda number: None):
    """Gives a list that gets each task that runs. `after_task` is called before the task is on record."""
    ran, real = [], Cluster.map

    def map_(*arguments, **options):
        for task, report in real(*arguments, **options):
            after_task(len(ran))
            ran.append(task)
            yield task, report

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Cluster, "map", map_)
        yield ran


def copy_of(mill, folder):
    """A process that is killed tidies nothing, so it leaves what a copy of its workspace has at that moment."""
    copy = Mill(folder)
    shutil.copytree(mill.settings.workspace, copy.settings.workspace)
    return copy


def scratch_files(mill):
    return [path for path in Path(mill.settings.workspace, "scratch").rglob("*") if path.is_file()]
