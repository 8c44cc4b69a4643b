"""A first load into a local Solr, a night after it, and the times of searches at that size."""

import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import click
import psutil

from bench.query_times import named_sample, print_times
from bench.scale.printing import print_table
from bench.scratch_solr import wait_until_idle
from bench.speed.commands import Measured, measure
from bench.speed.versions import new
from bench.synthetic import inputs, updates
from pipeline.settings import Settings
from pipeline.solr.local import LocalSolr
from pipeline.solr.processes import Server
from pipeline.workspace.workspace import Workspace

_MILLIONS = {"Open Library": 120, "titles": 37.5, "GND": 10, "LC's authorities": 14.5}
"""Of the real dumps. The generated titles are DNB's and LC's as 27 to 10.5."""
_DUMPS = {
    "Open Library": inputs.open_library_dump,
    "titles": inputs.gzipped_marc_dump,
    "GND": inputs.gnd_dump,
    "LC's authorities": inputs.lc_authorities_dump,
}
_QUERIES = 300
_SAMPLE_SECONDS = 1
_GB = 1e9


def measure_sources(folder: Path, records: int, changes: int, *, only_titles: bool) -> None:
    shares = {"titles": 1.0} if only_titles else _MILLIONS
    sizes = {name: round(records * share / sum(shares.values())) for name, share in shares.items()}
    dumps = [inputs.marc_dump(records)] if only_titles else [_DUMPS[name](size) for name, size in sizes.items()]
    night = inputs.update(min(changes * updates.ONE_IN, sizes["titles"]))
    print_table(
        ["Input", "Records", "GB"],
        (
            [name, f"{sizes[name]:,}", f"{dump.stat().st_size / _GB:.2f}"]
            for name, dump in zip(sizes, dumps, strict=True)
        ),
    )
    local = LocalSolr((folder / "solr").resolve())
    try:
        server = local.start(port=0, heap="")
        settings = Settings(workspace=str((folder / "workspace").resolve()), solr=server.url)
        _measure_run("The first load", settings, server, dumps)
        _measure_run("The night", settings, server, [night])
        print_times(settings, Workspace.open(settings.workspace).manifest.total, named_sample(settings), _QUERIES)
    finally:
        local.stop()


def _measure_run(title: str, settings: Settings, server: Server, dumps: list[Path]) -> None:
    version, folder = new(), Path(settings.workspace).parent
    command = [version.program, "run", *dumps, "-w", settings.workspace, "--solr", settings.solr, "--json"]
    with _watching(folder, server) as (disk, solr_memory):
        measured = measure(folder, command, version.variables, shows_log=True)
    _require_all_taken(measured)
    wait_until_idle(server)
    workspace = Workspace.open(settings.workspace)
    figures = {
        "Records read": f"{measured.summary['records']['read']:,}",
        "Documents posted": f"{measured.summary['solr']['posted']:,}",
        "Entities": f"{workspace.manifest.total:,}",
        "Seconds": f"{measured.seconds:,.0f}",
        **{f"of which {stage}": f"{took:,.0f}" for stage, took in workspace.manifest.runs[-1].stage_seconds.items()},
        "Largest process of bibmill, GB": f"{measured.peak_bytes / _GB:.2f}",
        "Solr's process, without mapped files, GB": f"{max(solr_memory) / _GB:.2f}",
        "Workspace, GB": f"{workspace.size() / _GB:.2f}",
        "Solr's home, GB": f"{sum(path.stat().st_size for path in server.home.rglob('*')) / _GB:.2f}",
        "Most growth of the disk, GB": f"{(max(disk) - disk[0]) / _GB:.2f}",
    }
    print_table([title, ""], figures.items())


def _require_all_taken(measured: Measured) -> None:
    records, solr = measured.summary["records"], measured.summary["solr"]
    if records["rejected"] or records["skipped"] or solr["rejected"]:
        raise click.ClickException(f"All the records are good, but `run` says: {measured.output}")


@contextmanager
def _watching(folder: Path, server: Server) -> Iterator[tuple[list[int], list[int]]]:
    """Gives samples of the bytes in use on the disk, and in Solr's own memory."""
    disk, memory, finished = list[int](), list[int](), threading.Event()

    def sample() -> None:
        disk.append(shutil.disk_usage(folder).used)
        with suppress(psutil.Error):
            used = server.process.memory_info()
            memory.append(used.rss - getattr(used, "shared", 0))

    def watch() -> None:
        while not finished.wait(_SAMPLE_SECONDS):
            sample()

    sample()
    threading.Thread(target=watch, daemon=True).start()
    try:
        yield disk, memory
    finally:
        finished.set()
        sample()
