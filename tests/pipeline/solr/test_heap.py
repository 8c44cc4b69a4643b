import psutil
import pytest

from pipeline.solr.heap import usable_memory

LIMIT = 300 * 2**20


@pytest.mark.parametrize(
    ("membership", "limits"),
    [
        ("0::/", {"memory.max": LIMIT}),
        ("0::/jobs/night", {"jobs/night/memory.max": "max", "jobs/memory.max": LIMIT}),
        ("0::/jobs/night", {"jobs/night/memory.max": LIMIT, "jobs/memory.max": 2 * LIMIT}),
        ("5:cpu,cpuacct:/other\n4:memory:/docker/1f", {"memory/memory.limit_in_bytes": LIMIT}),
    ],
    ids=["container", "group above", "own group", "version 1"],
)
def test_the_tightest_limit_of_the_control_groups_counts(tmp_path, membership, limits):
    files = {"proc/self/cgroup": membership} | {f"sys/fs/cgroup/{path}": limit for path, limit in limits.items()}
    for path, content in files.items():
        (tmp_path / path).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / path).write_text(f"{content}\n")
    assert usable_memory(tmp_path) == LIMIT


def test_without_control_groups_the_whole_machine_counts(tmp_path):
    assert usable_memory(tmp_path) == psutil.virtual_memory().total
