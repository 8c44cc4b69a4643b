"""Signals go to the whole process group, as a terminal and systemd send them."""

import os
import pty
import signal
import subprocess
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest

from pipeline.bundled import SAMPLES
from pipeline.report import status
from tests.pipeline.mill import BIBMILL, book, environment
from tests.pipeline.whole.conftest import has_ended, running, wait_until

PATIENCE = 60
"""Far less than the work that is cut short would take."""
SLOW = """
import pathlib, time

def slowly(value):
    pathlib.Path(__file__).with_name("busy").touch()
    time.sleep(900)
"""


@contextmanager
def stopped(mill, number, *arguments, **options):
    """Runs the command, and signals it when the block ends. Nothing of it may be left then."""
    temporary = mill.folder / "tmp"
    temporary.mkdir()
    env = environment(TMPDIR=str(temporary), TERM="xterm")
    command = BIBMILL, "run", *arguments, "-w", mill.settings.workspace
    with running(*command, env=env, start_new_session=True, **options) as process:
        yield process
        children = psutil.Process(process.pid).children(recursive=True)
        os.killpg(process.pid, number)
        assert process.wait(PATIENCE) == 128 + number
    wait_until(lambda: all(map(has_ended, children)), PATIENCE)
    assert list(temporary.iterdir()) == []
    last = status(mill.settings).runs[0]
    assert (last.outcome, last.exit_status) == ("interrupted", 128 + number)


@pytest.fixture
def slow_run(mill):
    (mill.folder / "slow.py").write_text(SLOW)
    (mill.folder / "slow.toml").write_text('[edition]\nnote = { from = "245a", then = ["slow.py:slowly"] }\n')
    return *mill.write(book(1, "One")), "--rules", mill.folder / "slow.toml", "--no-load", "--workers", 2


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_run_with_busy_workers_ends_with_one_line(mill, slow_run, number):
    log = mill.folder / "log"
    with log.open("wb") as errors, stopped(mill, number, *slow_run, stderr=errors):
        wait_until((mill.folder / "busy").exists)
    (line,) = log.read_text().splitlines()
    assert "error: Interrupted." in line


def test_a_run_whose_cluster_is_starting_leaves_no_worker(mill, slow_run):
    with stopped(mill, signal.SIGINT, *slow_run) as process:
        wait_until(lambda: len(psutil.Process(process.pid).children()) > 1)


def test_a_run_that_waits_for_its_input_gives_the_terminal_its_cursor_back(mill):
    screen, terminal = pty.openpty()
    shown = b""
    with stopped(mill, signal.SIGINT, "-", "--no-load", stdin=subprocess.PIPE, stderr=terminal):
        wait_until(Path(mill.settings.workspace, "manifest.previous.json").exists)
        while shown.count(b"\r") < 3:
            shown += os.read(screen, 65536)
    os.set_blocking(screen, False)
    shown += os.read(screen, 65536)
    assert shown.rfind(b"\x1b[?25h") > shown.rfind(b"\x1b[?25l") >= 0


def test_a_load_that_waits_for_solr_ends_too(mill, proxy, collection):
    proxy.fault = lambda request: "hang" if request.has_documents else None
    with stopped(mill, signal.SIGTERM, SAMPLES, "-u", proxy.url, "--collection", collection):
        wait_until(lambda: any(request.has_documents for request in proxy.requests))
