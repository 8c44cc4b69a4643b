"""Chooses the rows, and prints each as soon as it is measured, as a line of a Markdown table."""

import os
import platform
import signal
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

import click
import psutil

from bench.speed.catalogue import CORES
from bench.speed.rows import AT_ONE_SIZE, AT_TEN_TIMES, Row
from bench.speed.runs import Runs
from bench.synthetic import seeds
from bench.synthetic.inputs import cache_folder

_ROWS = AT_ONE_SIZE | AT_TEN_TIMES
_SIZE = click.IntRange(min=100)
_WIDTHS = (30, 15, 9, 6, 5)


@click.command()
@click.option("--records", type=_SIZE, default=300_000, show_default=True, help="The size of the input.")
@click.option("--only", metavar="ROW,...", default="", help=f"Measure only these: {', '.join(_ROWS)}.")
@click.option("--scale", is_flag=True, help="Also measure ten times the size.")
@click.option("--scale-base", type=_SIZE, help="The size to take ten times.  [default: --records]")
@click.option("--no-load", is_flag=True, help="Leave Solr out of every row.")
def main(records: int, only: str, scale: bool, scale_base: int | None, no_load: bool) -> None:
    """Time whole bibmill commands on two cores, each against a baseline in the same run.

    The input is modelled on the folder that BIBMILL_CORPUS names, or else on the samples.
    """
    names = only.split(",") if only else list(AT_ONE_SIZE)
    if unknown := set(names) - set(_ROWS):
        raise click.UsageError(f"There is no row {min(unknown)!r}. See --help.")
    if scale or (scale_base and not only):
        names += AT_TEN_TIMES
    chosen = {name for name in names if not (no_load and _ROWS[name].needs_solr)}
    if not chosen:
        raise click.UsageError("These rows need Solr. Leave --no-load out.")
    base, without = scale_base or records, ", no Solr" if no_load else ""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(143))  # So that Solr is stopped.
    print(f"{platform.platform()}, Python {platform.python_version()}, {_keep_to_cores()} cores, {_memory()}.")
    print(f"Input modelled on {seeds.folder()}, kept in {cache_folder()}.")
    with tempfile.TemporaryDirectory(prefix="bibmill-speed-") as scratch, ExitStack() as cleanup:
        runs = Runs(records, base, not no_load, Path(scratch), cleanup)
        for title, rows in {f"At {records:,}": AT_ONE_SIZE, f"At 10 × {base:,}": AT_TEN_TIMES}.items():
            _print_table(f"{title} records{without}", [row for name, row in rows.items() if name in chosen], runs)


def _keep_to_cores() -> int:
    """The commands and Solr inherit the limit. Where the system has no such limit, they get all cores."""
    if not hasattr(os, "sched_setaffinity"):
        return os.cpu_count() or 1
    os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:CORES])
    return len(os.sched_getaffinity(0))


def _memory() -> str:
    return f"{psutil.virtual_memory().total / 2**30:.0f} GiB"


def _print_table(title: str, rows: list[Row], runs: Runs) -> None:
    if not rows:
        return
    print()
    _print_line(title, "Target", "Measured", "", "From")
    _print_line(*("-" * width for width in _WIDTHS))
    for row in rows:
        target, figure, met, basis = row.measure(runs)
        _print_line(row.title, target, figure, "met" if met else "missed", basis)


def _print_line(*cells: str) -> None:
    print("| " + " | ".join(map(str.ljust, cells, _WIDTHS)) + " |", flush=True)


if __name__ == "__main__":
    main()
