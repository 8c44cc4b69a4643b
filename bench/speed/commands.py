"""Runs a whole command, and measures its wall time and the memory of its largest process."""

import json
import os
import shlex
import subprocess
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click
import psutil

_SAMPLE_SECONDS = 0.1


@dataclass(frozen=True)
class Measured:
    seconds: float
    peak_bytes: int
    output: str

    @property
    def summary(self) -> Any:
        return json.loads(self.output)


def bibmill(folder: Path, *arguments: object) -> Measured:
    return measure(folder, [Path(sys.executable).with_name("bibmill"), *arguments])


def module(name: str, *arguments: object) -> Measured:
    return measure(Path(__file__).parents[2], [sys.executable, "-m", name, *arguments])


def measure(folder: Path, command: Sequence[object]) -> Measured:
    words = [str(word) for word in command]
    environment = {name: value for name, value in os.environ.items() if not name.startswith("BIBMILL_")}
    pipe, samples, finished = subprocess.PIPE, [0], threading.Event()
    started = time.perf_counter()
    with subprocess.Popen(words, cwd=folder, env=environment, stdout=pipe, stderr=pipe, text=True) as process:
        threading.Thread(target=_watch, args=(psutil.Process(process.pid), samples, finished), daemon=True).start()
        try:
            output, errors = process.communicate()
        finally:
            finished.set()
            process.terminate()
    seconds = time.perf_counter() - started
    if process.returncode:
        said = (errors or output)[-2000:]
        raise click.ClickException(f"`{shlex.join(words)}` ended with status {process.returncode}:\n{said}")
    return Measured(seconds, max(samples), output)


def _watch(parent: psutil.Process, samples: list[int], finished: threading.Event) -> None:
    while not finished.wait(_SAMPLE_SECONDS):
        with suppress(psutil.Error):
            samples += [process.memory_info().rss for process in (parent, *parent.children(recursive=True))]
