import pytest

from tests.pipeline.mill import Mill


@pytest.fixture
def mill(tmp_path):
    return Mill(tmp_path)
