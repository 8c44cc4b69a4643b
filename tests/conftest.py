import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def corpus():
    folder = os.environ.get("BIBMILL_CORPUS")
    if not folder:
        pytest.skip("BIBMILL_CORPUS does not name the folder of real records")
    return Path(folder).resolve()
