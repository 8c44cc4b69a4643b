"""Times each format of `bibmill export`, and `bibmill match`, against the transform that made the catalogue."""

import csv
import shutil
import tempfile
from itertools import islice
from pathlib import Path

import click

from bench.speed.commands import Measured
from bench.speed.versions import new
from pipeline import api
from pipeline.cli.options import WORKSPACE, with_settings
from pipeline.export.registry import BUILT_IN, RELATIONSHIPS, TABLES
from pipeline.settings import Settings, resolved
from pipeline.workspace.workspace import Workspace

_FORMATS = TABLES, *BUILT_IN, RELATIONSHIPS
_LIST_ROWS = 10_000
_FILTER = "--language", "eng", "--year", "1950.."
_HEAD = "Command", "Seconds", "Share", "Peak MB", "Written MB"


@click.command()
@click.option("--format", "formats", type=click.Choice(_FORMATS), multiple=True, help="Only these. Repeatable.")
@with_settings(*WORKSPACE)
def main(settings: Settings, formats: tuple[str, ...]) -> None:
    """Export a workspace in each format, and as filtered tables. Then match a list.

    `python -m bench.scale sources --keep FOLDER` makes one. The share is of the time that its first run took to produce
    and normalize, and the peak is that of the largest process.
    """
    manifest = Workspace.open(settings.workspace).manifest
    transform = sum(manifest.runs[0].stage_seconds[stage] for stage in ("produce", "normalize"))
    print(f"{manifest.total:,} entities, transformed in {transform:,.0f} s\n")
    _print_line(*_HEAD)
    _print_line(*["---"] * len(_HEAD))

    def report(title: str, measured: Measured, size: int) -> None:
        times = f"{measured.seconds:.0f}", f"{measured.seconds / transform:.0%}"
        _print_line(f"`{title}`", *times, f"{measured.peak_bytes / 1e6:,.0f}", f"{size / 1e6:,.0f}")

    with tempfile.TemporaryDirectory(prefix="bibmill-exports-") as scratch:

        def run(*arguments: object) -> Measured:
            return new().run(Path(scratch), *arguments, "-w", resolved(settings.workspace))

        for name, *filters in [*zip(formats or _FORMATS), *([] if formats else [(TABLES, *_FILTER)])]:
            (folder := Path(scratch, "exported")).mkdir()
            measured = run("export", "--format", name, *filters, "-o", folder / "a.out")
            size = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
            report(" ".join(["export --format", name, *filters]), measured, size)
            shutil.rmtree(folder)

        _write_list(wanted := Path(scratch, "wanted.csv"), settings)
        measured = run("match", wanted, "--json")
        found = [row["match"] for row in measured.summary["rows"]]
        report(f"match, {len(found):,} rows, {found.count('yes'):,} found", measured, 0)


def _write_list(path: Path, settings: Settings) -> None:
    """The first editions by id, which is a hash. Every second row lacks its ISBN, and every tenth its year too."""
    editions = (each for each in api.entities(settings) if each.facts.type == "Edition")
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(["Title", "Author", "Year", "ISBN"])
        for number, edition in enumerate(islice(editions, _LIST_ROWS)):
            authors = "; ".join(link.name for link in edition.relationships if link.type == "author")
            isbns = edition.facts.identifiers.get("isbn", ()) if number % 2 else ()
            writer.writerow([edition.name, authors, edition.year if number % 10 else "", " ".join(isbns)])


def _print_line(*cells: str) -> None:
    print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main()
