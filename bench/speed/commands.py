"""Runs a whole command, and measures its wall time and memory."""

import json
import os
import shlex
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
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
    """Of the largest process."""
    output: str
    peak_sum_bytes: int = 0
    """Of all processes together."""

    @property
    def summary(self) -> Any:
        return json.loads(self.output)


def measure(
    folder: Path, command: Sequence[object], variables: Mapping[str, str] | None = None, *, shows_log: bool = False
) -> Measured:
    samples, finished = [[0]], threading.Event()
    started = time.perf_counter()
    with _running(folder, command, variables, shows_log) as process:
        threading.Thread(target=_watch, args=(psutil.Process(process.pid), samples, finished), daemon=True).start()
        try:
            output, _ = process.communicate()
        finally:
            finished.set()
    return Measured(time.perf_counter() - started, max(map(max, samples)), output.decode(), max(map(sum, samples)))


@contextmanager
def _running(
    folder: Path, command: Sequence[object], variables: Mapping[str, str] | None, shows_log: bool
) -> Iterator["subprocess.Popen[bytes]"]:
    """Without the caller's settings, and without a PYTHONPATH that would give one version the other's code."""
    words = [str(word) for word in command]
    environment = {name: value for name, value in os.environ.items() if not name.startswith(("BIBMILL_", "PYTHONPATH"))}
    environment.update(variables or {})
    with (
        tempfile.TemporaryFile("w+", errors="replace") as errors,
        subprocess.Popen(
            words, cwd=folder, env=environment, stdout=subprocess.PIPE, stderr=None if shows_log else errors
        ) as process,
    ):
        try:
            yield process
            process.wait()
        finally:
            process.terminate()
        if process.returncode:
            errors.seek(0)
            said = errors.read()[-2000:]
            raise click.ClickException(f"`{shlex.join(words)}` ended with status {process.returncode}:\n{said}")


def _watch(parent: psutil.Process, samples: list[list[int]], finished: threading.Event) -> None:
    while not finished.wait(_SAMPLE_SECONDS):
        with suppress(psutil.Error):
            samples.append([process.memory_info().rss for process in (parent, *parent.children(recursive=True))])
