"""One workspace, and its collection if there is a Solr, that commands are measured on."""

import tempfile
from pathlib import Path

import click

from bench.scratch_solr import wait_until_idle
from bench.speed.commands import Measured, bibmill
from pipeline.solr.local import Server

CORES = 2


class Catalogue:
    def __init__(self, scratch: Path, solr: Server | None = None) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="bench", dir=scratch))
        self.workspace = self.folder / "workspace"
        self.solr = solr

    def produce(self, path: Path, count: int, workers: int = CORES) -> Measured:
        return self._ingest("produce", path, count, "--workers", workers)

    def run(self, path: Path, count: int, *, load: bool = True) -> Measured:
        target = self._target() if load and self.solr else ["--no-load"]
        return self._ingest("run", path, count, "--workers", CORES, *target)

    def load(self) -> Measured:
        return bibmill(self.folder, "load", "--json", "--workers", CORES, *self._target())

    def search(self, query: str) -> Measured:
        return bibmill(self.folder, "search", query, *self._target())

    def show(self, key: str) -> Measured:
        return bibmill(self.folder, "show", key)

    def _target(self) -> list[str]:
        assert self.solr
        wait_until_idle(self.solr)
        return ["--solr", self.solr.url, "--collection", self.folder.name]

    def _ingest(self, command: str, path: Path, count: int, *options: object) -> Measured:
        """A time counts only if the command took every record."""
        measured = bibmill(self.folder, command, cached(path), "--json", *options)
        records, solr = measured.summary["records"], measured.summary.get("solr") or {}
        if records["read"] != count or records["rejected"] or records["skipped"] or solr.get("rejected"):
            raise click.ClickException(f"{path} has {count:,} good records, but `{command}` says: {measured.output}")
        return measured


def cached(path: Path) -> Path:
    """Reads the file, so that the first command to want it does not alone wait for the disk."""
    with path.open("rb") as file:
        while file.read(1 << 24):
            pass
    return path
