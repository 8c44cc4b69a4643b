"""A scheduler and workers as separate processes, each in a working folder of its own."""

import json
import socket
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest
from distributed import Client

from bench.scale.s3 import local_s3
from pipeline.bundled import SAMPLES
from tests.pipeline.mill import bibmill, book, environment, solr_content
from tests.pipeline.whole.conftest import free_port, running

BIN = Path(sys.executable).parent


@pytest.fixture(scope="module")
def s3():
    """A local S3 server with one bucket, as the environment that reaches it."""
    with local_s3():
        yield environment()


@pytest.fixture(scope="module")
def scheduler(tmp_path_factory, s3):
    port = free_port()
    address = f"tcp://127.0.0.1:{port}"
    local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
    commands = [("scheduler", "--port", port), *[("worker", address, "--nthreads", 1, "--no-nanny")] * 2]
    with ExitStack() as processes:
        for command in commands:
            folder = tmp_path_factory.mktemp(command[0])
            env = s3 | {"XDG_CACHE_HOME": str(folder)}
            processes.enter_context(running(BIN / "dask", *command, *local, cwd=folder, env=env))
        with Client(address, timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
        yield address


@pytest.mark.parametrize("workspace", ["shared", "s3://books/workspace"])
def test_all_stages_run_on_a_cluster(workspace, scheduler, s3, solr_url, collection, samples_export, tmp_path):
    def command(*arguments, **options):
        return bibmill(*arguments, "-w", workspace, cwd=tmp_path, env=s3, **options).stdout

    run = "run", "--scheduler", scheduler, "-u", solr_url, "--collection", collection, "--json"
    command(*run, SAMPLES)
    assert command("export") == samples_export
    assert len(solr_content(solr_url, collection)) == len(samples_export.splitlines())

    (tmp_path / "own.toml").write_text('[edition.extra]\nnote = { from = "590a", then = ["own.py:shout"] }\n')
    (tmp_path / "own.py").write_text("def shout(text):\n    return text.upper()\n")
    update = (SAMPLES / "loc" / "books.mrc").read_bytes() + book(1, "The glass orchard", "590 ## $aSigned")
    summary = json.loads(command(*run, "--rules", "own.toml", "-", input=update))
    assert summary["records"]["new"] == summary["records"]["read"] - summary["records"]["unchanged"] == 1
    assert json.loads(command("show", "loc:1", "--json"))["extra"] == {"note": ["SIGNED"]}


def test_a_scheduler_that_is_away_means_try_later(mill):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        assert "no Dask scheduler" in mill.command("run", SAMPLES, "--scheduler", address, status=75).stderr
