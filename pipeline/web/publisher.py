"""Publishes editors' decisions in the background, in a process of its own, whenever the workspace is free."""

import logging
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from threading import Event, Lock, Thread

import msgspec
from msgspec.structs import replace

from pipeline.decisions.backlog import unpublished
from pipeline.errors import BibmillError
from pipeline.load.pending import pending
from pipeline.settings import Settings
from pipeline.tasks.job import PUBLISHING
from pipeline.workspace.journal import journalled_paths
from pipeline.workspace.lock import is_locked
from pipeline.workspace.workspace import Workspace

log = logging.getLogger(__name__)

_LOOK_SECONDS = 1
_LONGEST_PAUSE = 300
_SECONDS_TO_FINISH = 10


@dataclass
class _Backlog:
    settings: Settings
    is_due: bool = True
    has_tried: bool = False
    failures: int = 0
    not_before: float = 0


class Publisher:
    def __init__(self, solr_timeout: float) -> None:
        self._solr_timeout = solr_timeout
        self._backlogs: dict[str, _Backlog] = {}
        self._woken, self._stopped, self._starting = Event(), Event(), Lock()
        self._process: subprocess.Popen[bytes] | None = None
        self._thread = Thread(target=self._work, name="publisher", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def wake(self, settings: Settings) -> None:
        """Say that this catalogue's log may have new decisions."""
        self._backlogs.setdefault(settings.tenant, _Backlog(settings)).is_due = True
        self._woken.set()

    def stop(self) -> None:
        """What is left stays in the log, for the next start or the next run."""
        with self._starting:
            self._stopped.set()
        self._woken.set()
        self._thread.join(_SECONDS_TO_FINISH)
        if self._process:
            self._process.terminate()

    def _work(self) -> None:
        while not self._stopped.is_set():
            self._woken.clear()
            for backlog in [each for each in list(self._backlogs.values()) if each.is_due]:
                if time.monotonic() >= backlog.not_before:
                    self._settle(backlog)
            self._woken.wait(_LOOK_SECONDS)

    def _settle(self, backlog: _Backlog) -> None:
        backlog.is_due = False
        try:
            workspace = Workspace.open(backlog.settings.workspace)
            if not unpublished(backlog.settings, workspace.manifest):
                state = pending(workspace, backlog.settings).state if backlog.has_tried else "current"
                if state in ("current", "unreachable"):
                    backlog.has_tried = state == "unreachable"
                    backlog.is_due |= backlog.has_tried
                    return
            if _is_taken(workspace):
                backlog.is_due = True
            elif self._publish(backlog.settings):
                backlog.has_tried, backlog.failures = False, 0
            else:
                backlog.has_tried = not backlog.settings.no_load
                _pause(backlog)
        except Exception as error:  # The thread must outlive whatever goes wrong with one workspace.
            log.warning("Decisions cannot be published: %s", error, exc_info=not isinstance(error, BibmillError))
            _pause(backlog)

    def _publish(self, settings: Settings) -> bool:
        with self._starting:
            if self._stopped.is_set():
                return False
            command = [sys.executable, "-P", "-m", "pipeline.cli.publishing"]
            self._process = subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True)
        with suppress(BrokenPipeError):
            self._process.communicate(msgspec.json.encode(replace(settings, solr_timeout=self._solr_timeout)))
        return self._process.wait() == 0


def _is_taken(workspace: Workspace) -> bool:
    """By a run under way, or by one that has left work for the next, which a publish would finish or spoil."""
    manifest = workspace.manifest
    if is_locked(workspace.store) or workspace.needs_normalize or manifest.damaged:
        return True
    has_failed = any(run.command != PUBLISHING and run.exit_status for run in manifest.runs[-1:])
    return has_failed and bool(journalled_paths(workspace.store, manifest))


def _pause(backlog: _Backlog) -> None:
    backlog.is_due, backlog.not_before = True, time.monotonic() + min(2**backlog.failures, _LONGEST_PAUSE)
    backlog.failures += 1
