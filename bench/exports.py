"""Times each format of `bibmill export`, and `bibmill match`, against the transform that made the catalogue."""

import csv
import os
import shutil
import tempfile
from collections.abc import Callable
from functools import partial
from itertools import islice
from pathlib import Path

import click

from bench.speed.catalogue import Catalogue
from bench.speed.commands import Measured
from bench.speed.dumps import DUMPS
from bench.speed.versions import new
from pipeline import api
from pipeline.export.registry import BUILT_IN, TABLES
from pipeline.settings import Settings

_FORMATS = TABLES, *BUILT_IN
_TARGETS = {TABLES: 1 / 4, "marc": 1 / 2, "marcxml": 1 / 2}
"""The most that a format may take of the transform's time."""
_LIST_ROWS = 10_000
_FILTER = "--language", "eng", "--year", "1950.."
_HEAD = "Command", "Seconds", "Share", "CPU seconds", "Share", "Target", "Peak MB", "Written MB"


@click.command()
@click.option("--records", type=click.IntRange(300), default=1_000_000, show_default=True, help="The input's size.")
@click.option("--dump", type=click.Choice(list(DUMPS)), default="iso", show_default=True, help="The input's kind.")
@click.option("--format", "formats", type=click.Choice(_FORMATS), multiple=True, help="Only these. Repeatable.")
@click.option("--workers", type=click.IntRange(0), help="For all commands.  [default: theirs]")
@click.option("--keep", type=click.Path(path_type=Path), help="Leave the workspace in this new folder.")
def main(records: int, dump: str, formats: tuple[str, ...], workers: int | None, keep: Path | None) -> None:
    """Transform generated records, and export them in each format, and as filtered tables. Then match a list.

    The peak is that of the largest process.
    """
    source, options = DUMPS[dump].of(records), [] if workers is None else ["--workers", workers]
    with (
        tempfile.TemporaryDirectory(prefix="bibmill-exports-") as scratch,
        Catalogue(new(), Path(scratch)) as catalogue,
    ):
        run = partial(catalogue.version.run, catalogue.folder)
        transform, whole = _with_cpu(partial(run, "run", source.path, "--no-load", "--json", *options))
        print(f"{records:,} records, {transform.summary['entities']['total']:,} entities\n")
        _print_line(*_HEAD)
        _print_line(*["---"] * len(_HEAD))

        def report(title: str, measured: Measured, cpu: float, target: float | None, size: int) -> None:
            share = measured.seconds / transform.seconds
            verdict = f"{target:.0%}, {'met' if share <= target else 'missed'}" if target else ""
            times = f"{measured.seconds:.1f}", f"{share:.0%}", f"{cpu:.1f}", f"{cpu / whole:.0%}"
            _print_line(f"`{title}`", *times, verdict, f"{measured.peak_bytes / 1e6:,.0f}", f"{size / 1e6:,.0f}")

        report("run --no-load", transform, whole, None, catalogue.stored_bytes())
        for name, *filters in [*zip(formats or _FORMATS), *([] if formats else [(TABLES, *_FILTER)])]:
            (folder := Path(scratch, "exported")).mkdir()
            measured, cpu = _with_cpu(
                partial(run, "export", "--format", name, *filters, "-o", folder / "a.out", *options)
            )
            size = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
            report(" ".join(["export --format", name, *filters]), measured, cpu, _TARGETS.get(name), size)
            shutil.rmtree(folder)

        _write_list(wanted := Path(scratch, "wanted.csv"), catalogue.folder / "workspace", records)
        measured, cpu = _with_cpu(partial(run, "match", wanted, "--json", *options))
        found = [row["match"] for row in measured.summary["rows"]]
        report(f"match, {len(found):,} rows, {found.count('yes'):,} found", measured, cpu, None, 0)
        if keep:
            shutil.move(catalogue.folder / "workspace", keep)


def _write_list(path: Path, workspace: Path, records: int) -> None:
    """Editions from all over the catalogue. Every second row lacks its ISBN, and every tenth its year too."""
    editions = (each for each in api.entities(Settings(workspace=str(workspace))) if each.facts.type == "Edition")
    step = max(1, records // _LIST_ROWS - 1)
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["Title", "Author", "Year", "ISBN"])
        for number, edition in enumerate(islice(editions, 0, step * _LIST_ROWS, step)):
            authors = "; ".join(link.name for link in edition.relationships if link.type == "author")
            isbns = edition.facts.identifiers.get("isbn", ()) if number % 2 else ()
            writer.writerow([edition.name, authors, edition.year if number % 10 else "", " ".join(isbns)])


def _with_cpu(command: Callable[[], Measured]) -> tuple[Measured, float]:
    """The CPU seconds are those of the command and of all processes that it has waited for."""
    before, measured, after = os.times(), command(), os.times()
    return measured, after.children_user + after.children_system - before.children_user - before.children_system


def _print_line(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
