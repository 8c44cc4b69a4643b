import os

import pytest


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Each test starts in an empty folder, and without the settings of whoever runs it."""
    for name in [name for name in os.environ if name.startswith("BIBMILL_") and name != "BIBMILL_TEST_SOLR"]:
        monkeypatch.delenv(name)
    monkeypatch.chdir(tmp_path)
    return tmp_path
