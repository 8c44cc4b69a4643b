import socket
import subprocess
import time
from contextlib import contextmanager

import psutil
import pytest

from pipeline import api
from pipeline.bundled import SAMPLES
from tests.pipeline.mill import Mill


@pytest.fixture(scope="session")
def samples_export(tmp_path_factory):
    """What an undisturbed run makes of the samples."""
    mill = Mill(tmp_path_factory.mktemp("undisturbed"))
    api.run(mill.settings, [SAMPLES])
    return mill.command("export").stdout


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.005)


@contextmanager
def running(*command, **options):
    options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL} | options
    with subprocess.Popen(list(map(str, command)), **options) as process:
        try:
            yield process
        finally:
            process.kill()


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
