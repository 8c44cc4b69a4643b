"""Scores persons, works and editions on the corpus's real records, through the ordinary pipeline."""

from collections.abc import Iterator
from pathlib import Path

import click

from bench.matching.across import measure_across
from bench.matching.editions import measure_editions
from bench.matching.joins import label_files, measure_joins, read_joins
from bench.matching.labelled import measure_labelled, read_labels
from bench.matching.libraries import LIBRARIES, UNION, library_records
from bench.matching.linked import measure_linked
from bench.matching.persons import measure_persons
from bench.matching.records import marc_records, titles_by_key
from bench.matching.scores import SCORE_COLUMNS, Result
from bench.matching.union import measure_union

ROWS = ("persons", "undated", "linked", "works", "editions", "joins", "union", "across")


def measure(row: str, corpus: Path, workers: int, *, whole: bool, misses: bool) -> Iterator[Result]:
    if row == "editions":
        yield from measure_editions(corpus, workers, with_misses=misses)
    elif row == "joins":
        samples = {path.stem: read_joins(path) for path in label_files()}
        yield from measure_joins(library_records(corpus, LIBRARIES), samples, workers, whole=whole)
    elif row == "union":
        yield measure_union(library_records(corpus, UNION), workers)
    elif row == "across":
        yield measure_across(corpus, workers)
    elif row == "works":
        yield measure_labelled(corpus, read_labels(), workers, whole=whole)
    else:
        titles = titles_by_key(marc_records([corpus / "dumps/dnb"]))
        if row == "linked":
            yield measure_linked(titles, read_labels(), workers)
        else:
            yield measure_persons(titles, workers, keep_dates=row == "persons")


@click.command()
@click.argument("corpus", envvar="BIBMILL_CORPUS", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "--only",
    type=click.Choice([*ROWS, *(str(number) for number, _ in enumerate(ROWS, 1))]),
    multiple=True,
    help="A row, by name or number. Can be repeated.",
)
@click.option("--misses", is_flag=True, help="List the misses and false joins, on standard error.")
@click.option("--whole", is_flag=True, help="Score the labelled works and joins among all their sources' records.")
@click.option("--workers", type=click.IntRange(0), default=0, help="The size of the local cluster; by default, none.")
def main(corpus: Path, only: tuple[str, ...], misses: bool, whole: bool, workers: int) -> None:
    """Print pairwise precision and recall beside their targets. CORPUS is $BIBMILL_CORPUS if it is not given."""
    if absent := [name for name in ("dumps", "catalogues", "pairs", "union") if not (corpus / name).is_dir()]:
        raise click.UsageError(f"The benchmark needs the folder {corpus / absent[0]}.")
    print(f"| Row | {SCORE_COLUMNS} | Target | Note |\n|---|---:|---:|---:|---:|---:|---|---|")
    for number, row in enumerate(ROWS, 1):
        if not only or row in only or str(number) in only:
            for result in measure(row, corpus, workers, whole=whole, misses=misses):
                print(result.row(), flush=True)
                for line in result.misses if misses else ():
                    click.echo(line, err=True)


if __name__ == "__main__":
    main()
