import shutil
import sys

import pytest

from pipeline import api
from pipeline.cli.main import _run
from pipeline.settings import Settings
from tests.pipeline.review.catalogue import Catalogue
from tests.pipeline.review.records import SAMPLES


@pytest.fixture(scope="session")
def sample_workspace(tmp_path_factory):
    folder = tmp_path_factory.mktemp("review") / "workspace"
    api.run(Settings(workspace=str(folder), workers=0, no_load=True), [SAMPLES])
    return folder


@pytest.fixture
def settings(sample_workspace, tmp_path):
    return Settings(workspace=str(shutil.copytree(sample_workspace, tmp_path / "workspace")), workers=0, no_load=True)


@pytest.fixture
def catalogue(settings, tmp_path):
    return Catalogue(settings, tmp_path)


@pytest.fixture
def bibmill(settings, tmp_path, monkeypatch, capsys):
    """Runs a command line in this process, and gives its exit status, output and errors."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("BIBMILL_WORKERS", "0")
    monkeypatch.delenv("BIBMILL_BY", raising=False)

    def call(*arguments):
        monkeypatch.setattr(sys, "argv", ["bibmill", *arguments, "-w", settings.workspace])
        return _run(), *capsys.readouterr()

    return call
