"""Precision and recall of edition matching on labelled pairs of records, through the ordinary pipeline."""

import csv
from collections import Counter
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from bench.matching.scores import Score
from mappings.keys import record_key
from pipeline import api
from pipeline.settings import Settings

SOURCE = "hathi"
RECORDS, LABELS = "pairs/goldfinch.jsonl.gz", "pairs/goldfinch-labels.csv"

Pair = tuple[str, str, bool]
"""Two record keys, and whether they are labelled as one book."""


def read_pairs(labels: Path) -> list[Pair]:
    with labels.open(newline="", encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    return [(record_key(SOURCE, row["id1"]), record_key(SOURCE, row["id2"]), row["label"] == "1") for row in rows]


def entity_of_each_record(records: Path, workers: int | None) -> dict[str, str]:
    """Run the records into a new workspace, as `bibmill run --no-load --source hathi` does."""
    with TemporaryDirectory() as workspace:
        settings = Settings(workspace=workspace, source=SOURCE, no_load=True, workers=workers)
        api.run(settings, [records])
        return {key: entity.bbid for entity in api.entities(settings) for key in entity.sources}


def are_joined(a: str, b: str, entities: dict[str, str]) -> bool:
    """A record that made no entity, such as a deletion, is joined with nothing."""
    return a in entities and entities[a] == entities.get(b)


def score(pairs: list[Pair], entities: dict[str, str]) -> Score:
    counts = Counter((same, are_joined(a, b, entities)) for a, b, same in pairs)
    return Score(right=counts[True, True], false=counts[False, True], missed=counts[True, False])


def misses_of_odd_rows(pairs: list[Pair], entities: dict[str, str]) -> list[Pair]:
    """The even rows stay unseen, as a check on rules that were fitted to the odd ones."""
    return [(a, b, same) for a, b, same in pairs[::2] if are_joined(a, b, entities) != same]


@click.command()
@click.argument("corpus", envvar="BIBMILL_CORPUS", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--workers", type=click.IntRange(0), help="The size of the local cluster.")
@click.option("--misses", is_flag=True, help="List the odd rows that did not end as labelled, on standard error.")
def main(corpus: Path, workers: int | None, misses: bool) -> None:
    """Score the pairs in CORPUS/pairs. CORPUS is $BIBMILL_CORPUS if it is not given."""
    records, labels = corpus / RECORDS, corpus / LABELS
    if not (records.exists() and labels.exists()):
        raise click.UsageError(f"The benchmark needs {records} and {labels}.")
    pairs = read_pairs(labels)
    entities = entity_of_each_record(records, workers)
    print("| Pairs | Count | Precision | Recall |\n|---|---:|---:|---:|")
    for name, chosen in ("all", pairs), ("odd rows", pairs[::2]), ("even rows", pairs[1::2]):
        result = score(chosen, entities)
        print(f"| {name} | {len(chosen):,} | {result.precision or 0:.4f} | {result.recall or 0:.4f} |")
    for a, b, same in misses_of_odd_rows(pairs, entities) if misses else ():
        click.echo(f"{'not joined' if same else 'wrongly joined'}: {a} {b}", err=True)


if __name__ == "__main__":
    main()
