"""What reading costs on S3, counted against a server on loopback."""

from hashlib import sha256

import pytest
from polars import Binary

from bench.scale.s3 import BUCKET, counted, local_s3
from pipeline.workspace.spans import Span
from pipeline.workspace.store import Store
from pipeline.workspace.table import Table

SCHEMA = {"id": Binary, "body": Binary}
ROWS = sorted((digest[:10], digest * 8) for digest in (sha256(b"%d" % n).digest() for n in range(20_000)))
GROUP_ROWS, ROW_BYTES = 128, 266


@pytest.fixture(scope="module")
def store():
    with local_s3():
        yield Store.at(f"s3://{BUCKET}/traffic")


@pytest.mark.parametrize("count", [3, 1000, 20_000])
def test_a_lookup_fetches_the_footer_once_and_one_row_group(store, count):
    table = Table("stored", SCHEMA, group_rows=GROUP_ROWS)
    part = table.write(store, table.frame(ROWS[:count]), 1)
    group = min(count, GROUP_ROWS) * ROW_BYTES
    with counted() as traffic:
        assert table.find(store, [part], [ROWS[1][0]]).rows() == [ROWS[1]]
        assert group / 2 < traffic.fetched.total() < group + traffic.footers[part.path] + 2500
        assert traffic.requests.total() <= 5
        traffic.fetched.clear(), traffic.requests.clear()

        assert table.find(store, [part], [ROWS[2][0]]).rows() == [ROWS[2]]
        assert traffic.fetched.total() < group + 500
        assert traffic.requests.total() == 2


@pytest.mark.parametrize(("scratch", "tasks"), [(True, 50), (False, 8)])
def test_tasks_that_share_a_file_fetch_it_about_once_between_them(store, scratch, tasks):
    table = Table("shared", SCHEMA, scratch=scratch, group_rows=GROUP_ROWS)
    part = table.write(store, table.frame(ROWS), 1)
    with counted() as traffic:
        assert [row for span in Span().split(tasks) for row in table.read(store, [part], span).rows()] == ROWS
    assert part.size * 0.95 < traffic.fetched.total() < part.size * 1.15
    assert traffic.requests.total() <= 2 * tasks
