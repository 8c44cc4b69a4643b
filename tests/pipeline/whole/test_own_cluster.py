"""A cluster whose workers come late, never, or with another bibmill or Python."""

import shutil
import subprocess
import sys
import threading
import tracemalloc
from contextlib import closing
from pathlib import Path

import pytest
from distributed import LocalCluster

from pipeline import api
from pipeline.errors import TryLaterError, UsageError
from pipeline.tasks import cluster as clusters
from pipeline.tasks.cluster import Cluster
from tests.pipeline.mill import book, environment
from tests.pipeline.whole.conftest import running

ROOT = Path(__file__).parents[3]
MEETING = threading.Barrier(3)


@pytest.fixture
def dask():
    """Its workers are threads of this process."""
    options = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=0, threads_per_worker=1, processes=False, **options) as cluster:
        yield cluster


def meet(number):
    MEETING.wait(60)
    return number


def test_workers_that_join_late_get_tasks(dask, mill, caplog):
    threading.Timer(0.5, dask.scale, [3]).start()
    with closing(Cluster(mill.with_sources(scheduler=dask.scheduler_address))) as cluster:
        assert sorted(result for _, result in cluster.map(meet, range(3))) == [0, 1, 2]
    assert "has no workers. Waiting 60 s" in caplog.text


def test_a_command_does_not_keep_the_tasks_that_are_done(mill):
    tasks = [bytes(200_000)] * 100
    with closing(Cluster(mill.with_sources(workers=1))) as cluster:
        list(cluster.map(len, tasks[:1]))
        tracemalloc.start()
        done = sum(size for _, size in cluster.map(len, tasks))
        kept, _ = tracemalloc.get_traced_memory()
        tracemalloc.stop()
    assert kept < done / 2


def test_a_program_that_has_not_imported_dask_can_start_one_cluster_after_another():
    program = """
from contextlib import closing
from pipeline.settings import Settings
from pipeline.tasks.cluster import Cluster

for word in "one", "three":
    with closing(Cluster(Settings(workers=1))) as cluster:
        print(*(size for _, size in cluster.map(len, [word])))
"""
    assert subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True) == "3\n5\n"


def test_a_cluster_without_workers_means_try_later(dask, mill):
    with pytest.raises(TryLaterError, match="no workers for 0 s"):
        mill.run(book(1, "One"), scheduler=dask.scheduler_address, worker_timeout=0)


OURS = f"this command runs Python {sys.version_info.major}.{sys.version_info.minor}"


def claim_python_3_9(node):
    """Have a node answer as one on that Python does."""
    versions = node.versions()
    node.handlers["versions"] = lambda packages=None: versions | {"host": {"python": "3.9.2.final.0"}}


@pytest.mark.parametrize("role", ["scheduler", "worker"])
def test_a_node_on_another_python_is_named_before_any_code_is_sent(dask, mill, role):
    dask.scale(1)
    dask.wait_for_workers(1)
    node = dask.scheduler if role == "scheduler" else dask.workers[0]
    claim_python_3_9(node)
    with pytest.raises(UsageError, match=f"The {role} {node.address} runs Python 3.9, and {OURS}"):
        mill.run(book(1, "One"), scheduler=dask.scheduler_address)
    assert dask.scheduler.n_tasks == 0


def test_a_worker_on_another_python_that_joins_later_opens_no_task(dask, mill, monkeypatch):
    with closing(Cluster(mill.with_sources(scheduler=dask.scheduler_address))) as cluster:
        assert cluster.size == 1
        monkeypatch.setattr(clusters, "_PYTHON", (3, 9))
        dask.scale(1)
        with pytest.raises(
            UsageError, match=r"The worker tcp://\S+ runs Python 3.\d\d, and this command runs Python 3.9"
        ):
            list(cluster.map(Path.touch, [mill.folder / "done"]))
    assert not (mill.folder / "done").exists()


def test_a_worker_with_another_bibmill_is_named_before_it_does_any_work(dask, mill):
    other = mill.folder / "other"
    for package in "mappings", "producers", "pipeline":
        shutil.copytree(ROOT / package, other / package)
    (other / "pipeline" / "newer.py").write_text("# Another version.\n")
    command = Path(sys.executable).with_name("dask"), "worker", dask.scheduler_address, "--nthreads", 1, "--no-nanny"
    local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
    with (
        running(*command, *local, cwd=other, env=environment(PYTHONPATH=str(other))),
        pytest.raises(UsageError, match=r"worker tcp://127\.0\.0\.1:\d+ has another version of bibmill"),
    ):
        api.run(mill.with_sources(scheduler=dask.scheduler_address), mill.write(book(1, "One")))
    assert mill.export() == []
