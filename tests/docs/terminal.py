"""Types the manual's lines as a reader would."""

import os
import re
import subprocess
import sys
from pathlib import Path

import requests
from click.testing import CliRunner

from pipeline.cli.main import bibmill
from tests.docs.pages import ROOT, words

_INSTALLING = "python3 -m venv .venv", ".venv/bin/pip install .", "git pull"
"""These need the network. The bibmill under test stands in for what they install."""
_PASSWORD = "a password that is long enough\n"


def type_in(line):
    """Run a line, and give what it printed. A plain `bibmill` runs in this process, which saves its start."""
    if line in _INSTALLING:
        return ""
    match words(line):
        case ["make", target]:
            assert re.search(rf"^{target}:", (ROOT / "Makefile").read_text(), re.M), line
            return ""
        case ["cd", folder]:
            os.chdir(os.path.expanduser(folder))
            return ""
        case ["bibmill", "serve", *_] as command:
            return _first_page(command)
        case ["bibmill", *arguments, ">", file]:
            Path(file).write_text(_bibmill(arguments), encoding="utf-8")
            return ""
        case ["bibmill", *arguments]:
            return _bibmill(arguments)
    done = subprocess.run(["bash", "-ec", line], capture_output=True, text=True)
    assert done.returncode == 0, f"{line}\n{done.stderr}"
    return done.stdout


def _bibmill(arguments):
    done = CliRunner().invoke(bibmill, arguments, input=_PASSWORD, catch_exceptions=False, standalone_mode=False)
    assert (done.return_value or done.exit_code) == 0, f"{arguments}\n{done.output}"
    return done.stdout


def _first_page(command):
    with subprocess.Popen([sys.executable, "-m", *command], stdout=subprocess.PIPE, text=True) as server:
        try:
            announced = re.search(r"http://\S+", server.stdout.readline())
            assert announced, f"{command} did not start"
            page = requests.get(announced[0], timeout=60)
            page.raise_for_status()
            return page.text
        finally:
            server.terminate()
