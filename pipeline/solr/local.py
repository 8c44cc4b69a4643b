"""The local Solr: a detached SolrCloud node on loopback, with its data in a home folder."""

import logging
import os
import shlex
import shutil
import subprocess
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

import psutil
from platformdirs import user_data_path

from pipeline.errors import BibmillError, TryLaterError
from pipeline.settings import Settings
from pipeline.solr.connection import Connection
from pipeline.solr.heap import heap_for, usable_memory
from pipeline.solr.ports import choose_port

log = logging.getLogger(__name__)

_HOME = "solr.solr.home"
_PORT_PROPERTY = "-Djetty.port="
_START_SECONDS, _STOP_SECONDS = 180, 60


@dataclass(frozen=True)
class Server:
    process: psutil.Process
    port: int
    home: Path

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}/solr"

    def alive(self) -> bool:
        try:
            return self.process.is_running() and self.process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    def ready(self) -> bool:
        """Whether it is this server that answers on the port, and each of its cores takes writes."""
        connection = Connection(self.url, timeout=10, retries=0)
        try:
            home = connection.admin("info/properties", {"name": _HOME})["system.properties"].get(_HOME)
            connection.admin("info/health", {})
            cores = connection.admin("cores", {"action": "STATUS", "indexInfo": "false"})["status"]
            cluster = connection.admin("collections", {"action": "CLUSTERSTATUS"})["cluster"]
        except BibmillError:
            return False
        return home == str(self.home) and _cores_with_a_leader(cluster).issuperset(cores)


@dataclass(frozen=True)
class LocalSolr:
    home: Path

    @classmethod
    def of(cls, settings: Settings) -> Self:
        return cls(Path(settings.solr_home or _default_home()).expanduser().resolve())

    @property
    def log_file(self) -> Path:
        return self.home / "solr.log"

    def command(self, action: str) -> str:
        """What a user types to start or stop this server."""
        home = "" if self.home == _default_home() else f" --home {shlex.quote(str(self.home))}"
        return f"bibmill solr {action}{home}"

    def running(self) -> Server | None:
        """The process is known by its arguments. With no pid file, none can be stale or missing."""
        for process in psutil.process_iter():
            with suppress(psutil.Error):
                arguments = process.cmdline()
                if self._home_property in arguments:
                    for argument in arguments:
                        if argument.startswith(_PORT_PROPERTY):
                            return Server(process, int(argument.removeprefix(_PORT_PROPERTY)), self.home)
        return None

    def start(self, port: int | None, heap: str = "") -> Server:
        """The running server, started if need be. Without a `heap`, it takes one that suits the machine."""
        if (server := self.running()) and server.ready():
            return server
        from filelock import FileLock

        self.home.mkdir(parents=True, exist_ok=True)
        with FileLock(self.home / "start.lock"):
            server = self.running() or self._launch(port, heap or heap_for(usable_memory()))
        self._wait_for(server)
        log.info(
            "Solr runs at %s, with its data in %s. Stop it with `%s`.", server.url, self.home, self.command("stop")
        )
        return server

    def stop(self) -> bool:
        """False if it was not running."""
        server = self.running()
        if not server:
            return False
        try:
            server.process.terminate()
            deadline = time.monotonic() + _STOP_SECONDS
            while server.alive():
                if time.monotonic() > deadline:
                    server.process.kill()
                time.sleep(0.05)
        except psutil.NoSuchProcess:
            pass
        except psutil.AccessDenied:
            raise BibmillError(f"The Solr of {self.home} was started by another user, who has to stop it.") from None
        return True

    @property
    def _home_property(self) -> str:
        return f"-D{_HOME}={self.home}"

    def _launch(self, wanted_port: int | None, heap: str) -> Server:
        from pipeline.solr.java import SERVER_FILES, server_command

        port = choose_port(wanted_port)
        folders = [self._home_property, f"-Dsolr.install.dir={self.home}", f"-Dsolr.log.dir={self.home}"]
        command = server_command(heap, ["-DzkRun", f"{_PORT_PROPERTY}{port}", *folders])
        for name in ("solr.xml", "zoo.cfg"):
            shutil.copyfile(SERVER_FILES / name, self.home / name)
        if self.log_file.exists():
            self.log_file.replace(self.home / "solr.previous.log")
        log.info("Starting the local Solr on port %d, with a heap of %s.", port, heap)
        # Solr reads these, and ones that are meant for another installation would make it join that one.
        environment = {name: value for name, value in os.environ.items() if not name.startswith(("SOLR_", "ZK_"))}
        with self.log_file.open("wb") as output:
            process = psutil.Popen(
                command,
                cwd=self.home,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )
        return Server(process, port, self.home)

    def _wait_for(self, server: Server) -> None:
        deadline = time.monotonic() + _START_SECONDS
        while not server.ready():
            if not server.alive():
                lines = self.log_file.read_text(errors="replace").splitlines()
                said = "\n".join([line for line in lines if not line.startswith("\t")][-4:])
                raise BibmillError(f"The local Solr ended as it started. From {self.log_file}:\n{said}")
            if time.monotonic() > deadline:
                raise TryLaterError(f"The local Solr is not ready after {_START_SECONDS} s. See {self.log_file}.")
            time.sleep(0.2)


def _cores_with_a_leader(cluster: dict[str, Any]) -> set[str]:
    def leads(replica: dict[str, Any]) -> bool:
        return "leader" in replica and replica["state"] == "active" and replica["node_name"] in cluster["live_nodes"]

    shards = [shard for collection in cluster["collections"].values() for shard in collection["shards"].values()]
    led = [shard for shard in shards if any(map(leads, shard["replicas"].values()))]
    return {replica["core"] for shard in led for replica in shard["replicas"].values()}


def _default_home() -> Path:
    return (user_data_path("bibmill") / "solr").resolve()
