"""Draws joins of editions from the corpus's libraries, and prints their records to be labelled."""

from collections.abc import Container, Iterable, Mapping
from itertools import combinations
from pathlib import Path
from random import Random

import click

from bench.matching.citations import side_by_side
from bench.matching.joins import Join, label_files, read_joins
from bench.matching.libraries import (
    LIBRARIES,
    Pair,
    are_joined,
    editions_of,
    editions_without_numbers,
    groups_of,
    library_records,
)
from mappings.marc_record import MarcRecord


def is_book(record: MarcRecord) -> bool:
    """By the leader, so that the pipeline has no say in it."""
    return record.leader[6:8] == "am"


def one_pair_each(groups: Iterable[list[str]], known: Container[Pair], random: Random) -> list[Pair]:
    """From each group one pair that is not known yet, in random order."""
    choices = ([pair for pair in combinations(group, 2) if pair not in known] for group in groups)
    pairs = [random.choice(choice) for choice in choices if choice]
    random.shuffle(pairs)
    return pairs


def draw(
    titles: Mapping[str, MarcRecord], known: set[Pair], random: Random, *, size: int, quota: int, workers: int | None
) -> list[Join]:
    """Up to `quota` joins that are not of two books, and books for the rest.

    If the quota is not met, it is topped up with joins that appear once the control numbers are removed.
    """
    editions = editions_of(titles, workers)
    books: list[Join] = []
    others: list[Join] = []
    for a, b in one_pair_each(groups_of(editions), known, random):
        if is_book(titles[a]) and is_book(titles[b]):
            books.append(Join(a, b, "book", "kept"))
        else:
            others.append(Join(a, b, "other", "kept"))
    if len(others) < quota:
        rest = {key: record for key, record in titles.items() if not is_book(record)}
        pairs = one_pair_each(groups_of(editions_without_numbers(rest, workers)), known, random)
        others += [Join(a, b, "other", "removed") for a, b in pairs if not are_joined(a, b, editions)]
    return [*others[:quota], *books][:size]


@click.command()
@click.argument("corpus", envvar="BIBMILL_CORPUS", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--to", type=click.Path(dir_okay=False, path_type=Path), required=True, help="The new file of labels.")
@click.option("--seed", type=int, default=1, show_default=True)
@click.option("--pairs", type=click.IntRange(1), default=300, show_default=True)
@click.option("--others", type=click.IntRange(0), default=100, show_default=True, help="How many are not books.")
@click.option("--workers", type=click.IntRange(0), default=0, help="The size of the local cluster; by default, none.")
def main(corpus: Path, to: Path, seed: int, pairs: int, others: int, workers: int) -> None:
    """Print joins that have no label yet, and write a file that lacks only their labels.

    The benchmark scores it once it is bench/matching/joins-NAME.tsv.
    """
    if to.exists():
        raise click.UsageError(f"{to} exists. Name a new file.")
    titles = library_records(corpus, LIBRARIES)
    known = {(join.first, join.second) for path in label_files() for join in read_joins(path)}
    joins = draw(titles, known, Random(seed), size=pairs, quota=others, workers=workers)
    to.write_text("".join("\t".join(join) + "\n" for join in joins), encoding="utf-8")
    for number, join in enumerate(joins, 1):
        print(number, "\n".join(side_by_side(join.first, join.second, titles)))


if __name__ == "__main__":
    main()
