import json
import os
import pty
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from pipeline.bundled import SAMPLES
from tests.pipeline.mill import BIBMILL, bibmill, book, environment

ROOT = Path(__file__).parents[3]


def test_the_stages_one_by_one_do_what_run_does(mill, samples_export, solr_url, collection):
    mill.command("produce", SAMPLES, "--workers", 0)
    assert mill.command("export").stdout == ""
    total = json.loads(mill.command("normalize", "--workers", 0, "--json").stdout)["entities"]["total"]
    assert mill.command("export").stdout == samples_export
    loaded = mill.command("load", "--workers", 0, "-u", solr_url, "--collection", collection, "--json")
    assert json.loads(loaded.stdout)["solr"] == {"posted": total, "deleted": 0, "rejected": 0}


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["run", "absent.mrc", "--no-load"], 1, "absent.mrc"),
        (["run", SAMPLES, "--workers", "-1"], 2, "workers"),
        (["run", SAMPLES, "--rules", "absent.toml"], 2, "absent.toml"),
        (["export"], 1, "no workspace"),
    ],
)
def test_a_mistake_gets_a_message_and_its_exit_status(mill, arguments, status, message):
    assert message in mill.command(*arguments, status=status).stderr


@pytest.mark.parametrize("arguments", [["--help"], ["show", "loc:1"], ["search", "one"]])
def test_quick_commands_do_not_import_dask(mill, arguments, solr_url):
    mill.run(book(1, "One"))
    env = environment(PYTHONPROFILEIMPORTTIME="1", BIBMILL_SOLR=solr_url)
    imports = subprocess.run([BIBMILL, *arguments], cwd=mill.folder, env=env, capture_output=True, text=True).stderr
    assert " click" in imports
    assert " dask" not in imports


def test_a_terminal_gets_a_progress_bar_and_a_log_gets_plain_lines(mill):
    run = "run", SAMPLES, "--no-load", "--workers", "0"
    assert "\x1b" not in mill.command(*run).stderr

    screen, terminal = pty.openpty()
    shown = b""
    with subprocess.Popen(
        [BIBMILL, *run, "-w", "other"], cwd=mill.folder, stderr=terminal, env=environment(TERM="xterm")
    ):
        os.close(terminal)
        with pytest.raises(OSError, match="Input/output"):  # noqa: PT012
            while True:
                shown += os.read(screen, 65536)
    assert b"Reading" in shown
    assert b"a second" in shown


def test_the_wheel_runs_the_main_job_outside_the_checkout(tmp_path, solr_url, collection):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    site = tmp_path / "site"
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site)
    options = {"cwd": tmp_path, "env": environment(PYTHONPATH=str(site))}
    ask = [sys.executable, "-c", "from pipeline.bundled import SAMPLES; print(SAMPLES, end='')"]
    samples = subprocess.check_output(ask, text=True, **options)
    assert Path(samples).is_relative_to(site)
    assert bibmill("manual", **options).stdout == bibmill("manual").stdout

    bibmill("run", samples, "-u", solr_url, "--collection", collection, **options)
    assert "Tolkien" in bibmill("search", "hobbit", "-u", solr_url, "--collection", collection, **options).stdout
