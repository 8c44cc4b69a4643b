import sys

import pytest

from pipeline.cli.main import _run
from pipeline.export import workers


@pytest.fixture(autouse=True)
def small_tasks(monkeypatch, tmp_path):
    """An export of a few books takes several tasks, and writes to the test's folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(workers, "ROWS_PER_TASK", 4)


@pytest.fixture
def command(mill, monkeypatch, capsys):
    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["bibmill", "export", *arguments, "-w", mill.settings.workspace])
        return _run(), *capsys.readouterr()

    return call
